# The inputs of JCGM 100:2008, H.3.4.
title: Thermometer correction at 30 °C from a calibration line
description: The uncertainty is that of the line itself, without the scatter of a further reading.
measurand: {name: Correction at 30 °C, symbol: b, unit: K}
fits:
  line:
    x: [21.521, 22.012, 22.512, 23.003, 23.507, 23.999, 24.513, 25.002, 25.503, 26.010, 26.511]
    y: [-0.171, -0.169, -0.166, -0.159, -0.164, -0.165, -0.156, -0.157, -0.159, -0.161, -0.160]
    x_unit: °C
    y_unit: K
components:
  b_30: {description: The line at 30 °C, fit: line, at: 30 °C}
