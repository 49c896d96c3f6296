# The inputs of JCGM 100:2008, H.5.
title: 10 V Zener standard, five readings on each of ten days
description: The days differ at the 5 % level, so the check fails and the budget rests on the daily means.
measurand: {name: Output voltage, symbol: V_S, unit: V}
components:
  daily:
    description: Daily means
    readings: [
      10.000172, 10.000116, 10.000013, 10.000144, 10.000106,
      10.000031, 10.000060, 10.000125, 10.000163, 10.000041]
checks:
  days:
    test: anova
    samples:
      - {mean: 10.000172, s: 60 µV, n: 5}
      - {mean: 10.000116, s: 77 µV, n: 5}
      - {mean: 10.000013, s: 111 µV, n: 5}
      - {mean: 10.000144, s: 101 µV, n: 5}
      - {mean: 10.000106, s: 67 µV, n: 5}
      - {mean: 10.000031, s: 93 µV, n: 5}
      - {mean: 10.000060, s: 80 µV, n: 5}
      - {mean: 10.000125, s: 73 µV, n: 5}
      - {mean: 10.000163, s: 88 µV, n: 5}
      - {mean: 10.000041, s: 86 µV, n: 5}
