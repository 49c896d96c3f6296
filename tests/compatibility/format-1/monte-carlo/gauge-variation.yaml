# The largest less the smallest of five readings is far from linear, so the simulated interval is stated.
title: Variation in length of a 10 mm gauge block
measurand: {name: Variation in length, symbol: v, unit: nm}
confidence: 90 %
coverage: {method: monte-carlo}
model: v = max(l1, l2, l3, l4, l5) - min(l1, l2, l3, l4, l5)
components:
  l1: {description: Centre, value: 0, u: 14.9}
  l2: {description: First corner, value: 10, u: 14.9}
  l3: {description: Second corner, value: 10, u: 14.9}
  l4: {description: Third corner, value: 20, u: 14.9}
  l5: {description: Fourth corner, value: 10, u: 14.9}
monte_carlo: {trials: 1000000, seed: 1}
