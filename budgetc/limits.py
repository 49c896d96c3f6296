"""How large an input may be. Beyond these, budgetc refuses rather than runs out of time or memory."""

BUDGET_BYTES = 5_000_000
DEPTH = 100
NODES = 1_000_000
COMPONENTS = 5_000
POINTS = 10_000
CHAIN = 50
DATA_BYTES = 100_000_000
TRIALS = 100_000_000
