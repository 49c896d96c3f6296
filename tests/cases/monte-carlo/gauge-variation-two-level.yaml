# The variation in length of a gauge block, with one s of 3 dof behind all five readings.
# expect: results.0.monte_carlo.low = 14.5 +- 0.25
# expect: results.0.monte_carlo.high = 71.5 +- 1.2
# expect: results.0.monte_carlo.v_eff = 4.0 +- 0.35
title: Variation in length of a 10 mm gauge block
measurand: {symbol: v, unit: nm}
confidence: 90 %
model: max(l1, l2, l3, l4, l5) - min(l1, l2, l3, l4, l5)
components:
  l1: {value: 0, u: 14.9, dof: 3}
  l2: {value: 10, u: 14.9, dof: 3}
  l3: {value: 10, u: 14.9, dof: 3}
  l4: {value: 20, u: 14.9, dof: 3}
  l5: {value: 10, u: 14.9, dof: 3}
correlations: [{between: [l1, l2, l3, l4, l5], r: 0, shared_s: true}]
monte_carlo: {method: two-level, outer: 20000, trials: 10000000}
