# The inputs of EA-4/02 M:2022, S7.
title: 30 dB step of a coaxial attenuator at 10 GHz
measurand: {name: Incremental attenuation, symbol: L_x, unit: dB}
coverage: {k: 2}
model: |
  L_x = L_s + dL_s + dL_d + dL_m + dL_k + dL_ib - dL_ia + dL_0b - dL_0a
components:
  L_s:
    description: Change in the reference attenuator setting
    unit: dB
    readings: [30.033, 30.058, 30.018, 30.052]
  dL_s: {description: Correction to the reference, value: 0.003 dB, U: 0.005 dB, k: 2}
  dL_d: {description: Drift of the reference, value: 0 dB, half_width: 0.002 dB}
  dL_m: {description: Mismatch, value: 0 dB, u: 0.0198 dB, distribution: U-shaped}
  dL_k: {description: Leakage, value: 0 dB, half_width: 0.003 dB}
  dL_ia: {description: Readout at the 0 dB setting, value: 0 dB, resolution: 0.001 dB}
  dL_ib: {description: Readout at the 30 dB setting, value: 0 dB, resolution: 0.001 dB}
  dL_0a: {description: Null detector at the 0 dB setting, value: 0 dB, u: 0.002 dB}
  dL_0b: {description: Null detector at the 30 dB setting, value: 0 dB, u: 0.002 dB}
