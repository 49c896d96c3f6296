# The inputs of EA-4/02 M:2022, S9.
title: Hand-held multimeter at 100 V DC
measurand: {name: Error of indication, symbol: E_x, unit: V}
confidence: 95 %
coverage: {method: rectangular}
rounding: {digits: 1}
components:
  V_ix: {description: Meter reading, value: 100.1 V, resolution: 0.1 V}
  V_s: {description: Calibrator output, value: 100.0 V, U: 0.002 V, k: 2, sensitivity: -1}
  dV_s: {description: Calibrator specification, half_width: 0.01 % of V_s + 1 mV, sensitivity: -1}
