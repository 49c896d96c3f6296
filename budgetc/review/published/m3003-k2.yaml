# The inputs of UKAS M3003 edition 6, K.2.
title: Coaxial power sensor at 18 GHz
description: Every term is in percentage points of the calibration factor.
measurand: {name: Calibration factor, symbol: K_x, unit: "%"}
coverage: {k: 2}
components:
  K_obs:
    description: Four separate connections
    readings: [93.45, 92.20, 93.95, 93.02]
  K_s: {description: Reference sensor, U: 1.1 %, k: 2}
  drift: {description: Drift of the reference, half_width: 0.2 %}
  linearity: {description: Instrument linearity, U: 0.1 %, k: 2}
  source: {description: Stability of the 50 MHz source, half_width: 0.2 %}
  M_s50: {description: Mismatch of the reference at 50 MHz, half_width: 0.08 %, distribution: U-shaped}
  M_x50: {description: Mismatch of the unknown at 50 MHz, half_width: 0.08 %, distribution: U-shaped}
  M_s18: {description: Mismatch of the reference at 18 GHz, half_width: 1.40 %, distribution: U-shaped}
  M_x18: {description: Mismatch of the unknown at 18 GHz, half_width: 1.68 %, distribution: U-shaped}
