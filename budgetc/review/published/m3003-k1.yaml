# The inputs of UKAS M3003 edition 6, K.1.
title: 10 kΩ resistor by comparing voltages
measurand: {name: Relative deviation from 10 kΩ, symbol: d_x, unit: ppm}
coverage: {k: 2}
components:
  R_s: {description: Reference resistor, U: 0.5 ppm, k: 2}
  dR_d: {description: Drift of the reference, half_width: 0.5 ppm}
  dt: {description: Oil bath temperature, unit: K, half_width: 0.1 K, sensitivity: 2.5 ppm/K}
  V_s: {description: Voltmeter across the reference, half_width: 0.2 ppm, sensitivity: -1}
  V_x: {description: Voltmeter across the unknown, half_width: 0.2 ppm}
  ratio:
    description: Departure of the voltage ratio from one
    readings: [10.4, 10.7, 10.6, 10.3, 10.5]
