# The inputs of EA-4/02 M:2022, S4.
title: 50 mm gauge block by comparison
measurand: {name: Length at 20 °C, symbol: l_x, unit: mm}
coverage: {k: 2}
order: 2
model: |
  l_x = l_s + dl_d + dl + dl_c - L * (alpha * dt + d_alpha * theta) - dl_v
constants:
  L: 50 mm
  alpha: 11.5e-6 1/K
components:
  l_s: {description: Reference block, value: 50.00002 mm, U: 30 nm, k: 2}
  dl_d: {description: Drift of the reference, value: 0 nm, half_width: 30 nm, distribution: triangular}
  dl:
    description: Mean of five differences, with the scatter known from earlier work
    value: -94 nm
    s: 12 nm
    n: 5
    dof: inf
  dl_c: {description: Comparator offset and linearity, value: 0 nm, half_width: 32 nm}
  dt: {description: Temperature difference between the blocks, value: 0 K, half_width: 0.05 K}
  d_alpha:
    description: Difference between the expansion coefficients
    value: 0 1/K
    half_width: 2e-6 1/K
    distribution: triangular
  theta: {description: Mean temperature less 20 °C, value: 0 K, half_width: 0.5 K}
  dl_v: {description: Contact away from the centre, value: 0 nm, half_width: 6.7 nm}
