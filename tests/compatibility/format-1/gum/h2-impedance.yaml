# JCGM 100:2008, H.2. It prints 127.732 Ω, 219.847 Ω and 254.260 Ω, with u_c 0.071 Ω, 0.295 Ω and 0.236 Ω.
title: Resistance and reactance, measured at the same time
measurand:
  - {name: Resistance, symbol: R, unit: Ω}
  - {name: Reactance, symbol: X, unit: Ω}
  - {name: Impedance, symbol: Z, unit: Ω}
model: |
  Z = V / I
  R = Z * cos(phi)
  X = Z * sin(phi)
components:
  V: {description: Voltage, unit: V, readings: [5.007, 4.994, 5.005, 4.990, 4.999]}
  I: {description: Current, unit: mA, readings: [19.663, 19.639, 19.640, 19.685, 19.678]}
  phi: {description: Phase, unit: rad, readings: [1.0456, 1.0438, 1.0468, 1.0428, 1.0433]}
correlations:
  - {between: [V, I, phi], r: readings}
