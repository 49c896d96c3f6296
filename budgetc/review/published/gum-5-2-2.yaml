# The inputs of JCGM 100:2008, 5.2.2, note 1.
title: Ten resistors in series, all calibrated against one standard
measurand: {name: Series resistance, symbol: R_ref, unit: Ω}
model: R_ref = R_1 + R_2 + R_3 + R_4 + R_5 + R_6 + R_7 + R_8 + R_9 + R_10
components:
  R_1: {value: 1000 Ω, u: 100 mΩ}
  R_2: {value: 1000 Ω, u: 100 mΩ}
  R_3: {value: 1000 Ω, u: 100 mΩ}
  R_4: {value: 1000 Ω, u: 100 mΩ}
  R_5: {value: 1000 Ω, u: 100 mΩ}
  R_6: {value: 1000 Ω, u: 100 mΩ}
  R_7: {value: 1000 Ω, u: 100 mΩ}
  R_8: {value: 1000 Ω, u: 100 mΩ}
  R_9: {value: 1000 Ω, u: 100 mΩ}
  R_10: {value: 1000 Ω, u: 100 mΩ}
correlations:
  - {between: [R_1, R_2, R_3, R_4, R_5, R_6, R_7, R_8, R_9, R_10], r: 1}
