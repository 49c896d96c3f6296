# Procedure E-1: the DC voltage ranges of a multimeter, against a calibrator.
extends: ../_laboratory.yaml
title: Digital multimeter, DC voltage
measurand: {name: Error, symbol: E, unit: V, uncertainty_unit: µV}
constants: {range: 1 V}
components:
  indicated: {description: Indication of the multimeter, readings: [1, 1]}
  display: {description: Its last digit, resolution: 1 ppm of range}
  applied: {description: Output of the calibrator, value: 1, sensitivity: -1, U: 5 ppm + 1 µV, k: 2}
cmc: 6 ppm of applied + 1 µV
conformity:
  specification: The maker's one-year accuracy, 0.0035 % of the value + 0.0005 % of the range
  tolerance: 0.0035 % of applied + 0.0005 % of range
  rule: non-binary
certificate:
  method: Procedure E-1, direct comparison with a multifunction calibrator
  columns: [applied, indicated]
  standards:
    - {id: CAL-1, description: Multifunction calibrator, certificate: NMI-2025-731, due: 2026-11-30}
