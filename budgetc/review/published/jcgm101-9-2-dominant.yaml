# The inputs of JCGM 101:2008, 9.2.4, table 4.
title: Sum of four rectangular inputs, one of them dominant
measurand: {symbol: y}
confidence: 95 %
model: y = x_1 + x_2 + x_3 + x_4
components:
  x_1: {value: 0, u: 1, distribution: rectangular}
  x_2: {value: 0, u: 1, distribution: rectangular}
  x_3: {value: 0, u: 1, distribution: rectangular}
  x_4: {value: 0, u: 10, distribution: rectangular}
monte_carlo: {trials: 1000000, seed: 1, interval: symmetric}
