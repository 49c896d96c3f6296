# The inputs of EA-4/02 M:2022, S2.
title: 10 kg weight against a reference weight
measurand: {name: Conventional mass, symbol: m_x, unit: g}
coverage: {k: 2}
constants: {nominal: 10 kg}
components:
  m_s: {description: Reference weight, value: 10000.005 g, U: 45 mg, k: 2}
  dm_d: {description: Drift of the reference, half_width: 15 mg}
  dm:
    description: Three ABBA differences, with the scatter known from earlier work
    readings: [0.010, 0.030, 0.020]
    s: 25 mg
    dof: inf
  dm_c: {description: Off-centre loading and magnetism, half_width: 10 mg}
  dm_b: {description: Air buoyancy, half_width: 1 ppm of nominal}
