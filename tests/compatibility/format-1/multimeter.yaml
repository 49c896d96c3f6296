# A voltage read on a multimeter, with the uncertainty that its data sheet gives.
title: 5 V source on a 6½-digit multimeter
measurand: {name: Output voltage, symbol: V, unit: V, uncertainty_unit: µV}
constants: {range: 10 V}
components:
  reading:
    description: Repeated readings
    readings: [5.00012, 5.00015, 5.00011, 5.00014, 5.00013, 5.00016]
  accuracy:
    description: One-year specification
    half_width: 0.0035 % of reading + 0.0005 % of range
  display: {description: Last digit, resolution: 10 µV}
  thermal: {description: Thermal voltages in the leads, half_width: 2 µV}
coverage: {method: rectangular}
