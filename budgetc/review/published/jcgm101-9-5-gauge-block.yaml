# The inputs of JCGM 101:2008, 9.5, table 11.
title: 50 mm gauge block with t, arcsine and curvilinear inputs
description: The four normal inputs with finite dof are drawn as Student's t. The curvilinear ones keep their shape.
measurand: {name: Length less the nominal length, symbol: dL, unit: nm}
confidence: 99 %
constants: {L_nom: 50 mm}
model: dL = L_s + D + d_1 + d_2 - L_s * (d_alpha * (theta_0 + Delta) + alpha_s * d_theta) - L_nom
components:
  L_s: {description: Length of the standard, value: 50000623 nm, u: 25 nm, dof: 18}
  D: {description: Mean indicated difference, value: 215 nm, u: 6 nm, dof: 24}
  d_1: {description: Comparator scatter, value: 0 nm, u: 4 nm, dof: 5}
  d_2: {description: Comparator bias, value: 0 nm, u: 7 nm, dof: 8}
  alpha_s: {description: Expansion coefficient of the standard, unit: 1/K, limits: [9.5e-6, 13.5e-6]}
  theta_0: {description: Mean bed temperature less 20 °C, value: -0.1 K, u: 0.2 K}
  Delta: {description: Thermostat cycle, unit: K, limits: [-0.5, 0.5], distribution: arcsine}
  d_alpha:
    description: Difference of the expansion coefficients
    unit: 1/K
    limits: [-1.0e-6, 1.0e-6]
    distribution: curvilinear
    limit_uncertainty: 0.1e-6
    dof: 50
  d_theta:
    description: Temperature difference of the two blocks
    unit: K
    limits: [-0.050, 0.050]
    distribution: curvilinear
    limit_uncertainty: 0.025
    dof: 2
monte_carlo: {trials: 1000000, seed: 1, interval: shortest}
