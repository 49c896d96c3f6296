# The inputs of JCGM 100:2008, H.1.
title: 50 mm end gauge by comparison
measurand: {name: Length of the end gauge at 20 °C, symbol: l, unit: nm}
confidence: 99 %
model: l = l_s + d - l_s * (d_alpha * theta + alpha_s * d_theta)
components:
  l_s: {description: Length of the standard, value: 50.000623 mm, U: 0.075 µm, k: 3, dof: 18}
  d:
    description: Length of the gauge less that of the standard
    value: 215 nm
    components:
      repeatability: {description: Mean of five with an earlier s, s: 13 nm, n: 5, dof: 24}
      random: {description: Comparator scatter, U: 0.01 µm, confidence: 95 %, dof: 5}
      systematic: {description: Comparator bias, U: 0.02 µm, k: 3, reliability: 0.25}
  alpha_s: {description: Expansion coefficient of the standard, unit: 1/K, value: 11.5e-6, half_width: 2e-6}
  theta:
    description: Bed temperature less 20 °C
    value: -0.1 K
    components:
      average: {description: Mean temperature, u: 0.2 K}
      cycling: {description: Thermostat cycle, half_width: 0.5 K, distribution: arcsine}
  d_alpha: {description: Difference of the expansion coefficients, unit: 1/K, value: 0, half_width: 1e-6, reliability: 0.1}
  d_theta: {description: Temperature difference of the two gauges, value: 0 K, half_width: 0.05 K, reliability: 0.5}
