"""How large an input may be. Beyond these, budgetc refuses rather than runs out of time or memory."""

BUDGET_BYTES = 5_000_000
DEPTH = 100
NODES = 1_000_000
TEXT_NODE = 50
"""So many characters of a long text count as one more node."""
MODEL_TOKENS = 200_000
COMPONENTS = 5_000
CORRELATED = 1_000
POINTS = 10_000
ROWS = 500_000
"""The rows of all budget tables: components times measurands times points."""
REPEATED = 5_000_000
"""What is worked through afresh at every point, times the points."""
CHAIN = 50
DATA_BYTES = 100_000_000
TRIALS = 100_000_000
ADAPTIVE_TRIALS = 10_000_000
