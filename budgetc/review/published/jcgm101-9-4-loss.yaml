# The inputs of JCGM 101:2008, 9.4.2, table 8, x₁ = 0.
title: Comparison loss of a matched power meter, where first order gives no uncertainty
measurand: {name: Comparison loss, symbol: dY}
confidence: 95 %
model: dY = x_1^2 + x_2^2
components:
  x_1: {description: Real part of the reflection coefficient, value: 0, u: 0.005}
  x_2: {description: Imaginary part of the reflection coefficient, value: 0, u: 0.005}
monte_carlo: {trials: 1000000, seed: 1, interval: shortest}
