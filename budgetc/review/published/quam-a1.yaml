# The inputs of Eurachem/CITAC Guide CG 4 (QUAM:2012), A1.
title: Cadmium calibration solution
measurand: {name: Mass concentration of cadmium, symbol: c_Cd, unit: mg/L}
coverage: {k: 2}
model: |
  V = V_flask + dV_fill + V_nominal * gamma * dt
  c_Cd = m * P / V
constants:
  V_nominal: 100 mL
  gamma: 2.1e-4 1/K
components:
  m: {description: Mass of metal, value: 100.28 mg, u: 0.05 mg}
  P: {description: Purity, value: 0.9999, half_width: 0.0001}
  V_flask: {description: Flask tolerance, value: 100 mL, half_width: 0.1 mL, distribution: triangular}
  dV_fill: {description: Filling to the mark, value: 0 mL, u: 0.02 mL}
  dt: {description: Laboratory temperature less 20 °C, value: 0 K, half_width: 4 K}
