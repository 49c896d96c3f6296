# The variation in length of a gauge block.
# expect: results.0.value = 20
# expect: results.0.monte_carlo.mean = 38.45 +- 0.08
# expect: results.0.monte_carlo.u = 14.12 +- 0.06
# expect: results.0.monte_carlo.low = 17.15 +- 0.12
# expect: results.0.monte_carlo.high = 63.4 +- 0.2
# expect: results.0.monte_carlo.agrees = false
title: Variation in length of a 10 mm gauge block
measurand: {symbol: v, unit: nm}
confidence: 90 %
model: max(l1, l2, l3, l4, l5) - min(l1, l2, l3, l4, l5)
components:
  l1: {value: 0, u: 14.9}
  l2: {value: 10, u: 14.9}
  l3: {value: 10, u: 14.9}
  l4: {value: 20, u: 14.9}
  l5: {value: 10, u: 14.9}
monte_carlo: {trials: 1000000}
