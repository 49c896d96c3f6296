# The inputs of JCGM 101:2008, 9.4.3, table 9, x₁ = 0.010.
title: Comparison loss of a power meter, with correlated parts
measurand: {name: Comparison loss, symbol: dY}
confidence: 95 %
model: dY = x_1^2 + x_2^2
components:
  x_1: {description: Real part of the reflection coefficient, value: 0.010, u: 0.005}
  x_2: {description: Imaginary part of the reflection coefficient, value: 0, u: 0.005}
correlations:
  - {between: [x_1, x_2], r: 0.9}
monte_carlo: {trials: 1000000, seed: 1, interval: shortest}
