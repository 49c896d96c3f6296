# The inputs of JCGM 100:2008, H.2, table H.3.
title: Resistance, reactance and impedance from five simultaneous sets of readings
measurand:
  - {name: Resistance, symbol: R, unit: Ω}
  - {name: Reactance, symbol: X, unit: Ω}
  - {name: Magnitude of the impedance, symbol: Z, unit: Ω}
model: |
  R = V / I * cos(phi)
  X = V / I * sin(phi)
  Z = V / I
components:
  V: {description: Voltage amplitude, unit: V, readings: [5.007, 4.994, 5.005, 4.990, 4.999]}
  I: {description: Current amplitude, unit: mA, readings: [19.663, 19.639, 19.640, 19.685, 19.678]}
  phi: {description: Phase angle, unit: rad, readings: [1.0456, 1.0438, 1.0468, 1.0428, 1.0433]}
correlations:
  - {between: [V, I, phi], r: readings}
