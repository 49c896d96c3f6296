# JCGM 100:2008, H.1. It prints u_c = 32 nm, 16 degrees of freedom and k = 2.92.
title: End gauge of 50 mm, compared with a standard
measurand: {name: Length at 20 °C, symbol: l, unit: mm, uncertainty_unit: nm}
confidence: 99 %
model: l = l_s + d - l_s * (δα * theta + alpha_s * δθ)
components:
  l_s: {description: The standard's length, value: 50.000623 mm, U: 0.075 µm, k: 3, dof: 18}
  d:
    description: Measured difference in length
    value: 215 nm
    components:
      repeatability: {s: 13 nm, n: 5, dof: 24}
      random: {description: The comparator's random effects, U: 0.01 µm, confidence: 95 %, dof: 5}
      systematic: {description: The comparator's systematic effects, U: 0.02 µm, k: 3, reliability: 25 %}
  alpha_s: {description: The standard's expansion coefficient, unit: 1/K, value: 11.5e-6, half_width: 2e-6}
  theta:
    description: Departure from 20 °C
    value: -0.1 K
    components:
      mean: {u: 0.2 K}
      cycle: {half_width: 0.5 K, distribution: arcsine}
  δα: {description: Difference in expansion coefficient, unit: 1/K, value: 0, half_width: 1e-6, reliability: 10 %}
  δθ: {description: Difference in temperature, value: 0 K, half_width: 0.05 K, reliability: 50 %}
waive:
  nonlinear: The GUM states this result to first order, and gives the second-order terms in H.1.7.
