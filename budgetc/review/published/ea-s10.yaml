# The inputs of EA-4/02 M:2022, S10.
title: Vernier calliper at 150 mm
measurand: {name: Error of indication, symbol: E_x, unit: mm}
confidence: 95 %
coverage: {method: trapezoidal}
rounding: {digits: 1}
components:
  l_ix: {description: Calliper reading, value: 150.10 mm, resolution: 0.05 mm}
  l_s: {description: Gauge block, value: 150.00 mm, half_width: 0.8 µm, sensitivity: -1}
  dt:
    description: Calliper warmer or cooler than the block; 150 mm of steel at 11.5e-6 per kelvin
    unit: K
    half_width: 2 K
    sensitivity: 1.725 µm/K
  dl_m: {description: Measuring force and jaw geometry, half_width: 50 µm}
