# A report without a certificate: the budget of a volume transfer, with a pooled s_p.
title: 100 L prover by volume transfer
measurand: {name: Volume delivered at 15 °C, symbol: V, unit: L, uncertainty_unit: mL}
components:
  standard: {description: Five drops from the 20 L standard, value: 100.0031, U: 6.0 mL, k: 2, dof: 60}
  s_p:
    description: Process, from four earlier series
    value: -12.4 mL
    pooled:
      - {s: 3.1 mL, n: 6}
      - {s: 3.8 mL, n: 8}
      - {s: 2.7 mL, n: 6}
      - {s: 3.4 mL, n: 10}
    n: 2
  meniscus: {description: Reading the meniscus, half_width: 2.5 mL, distribution: triangular}
  temperature: {description: Water temperature in the prover, half_width: 0.1 K, sensitivity: 16 mL/K}
  expansion: {description: Expansion coefficient of the steel, half_width: 1.2 mL}
checks:
  process: {test: F, observed: {s: 4.2 mL, dof: 1}, accepted: s_p}
