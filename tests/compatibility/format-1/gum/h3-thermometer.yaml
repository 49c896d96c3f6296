# JCGM 100:2008, H.3. It prints a correction of −0.1494 °C with u_c = 0.0041 °C and 9 degrees of freedom.
title: A thermometer's correction, from its calibration line
measurand: {name: Correction at 30 °C, symbol: b, unit: K}
fits:
  corrections:
    x: [21.521, 22.012, 22.512, 23.003, 23.507, 23.999, 24.513, 25.002, 25.503, 26.010, 26.511]
    y: [-0.171, -0.169, -0.166, -0.159, -0.164, -0.165, -0.156, -0.157, -0.159, -0.161, -0.160]
    x_unit: °C
    y_unit: K
components:
  b_30: {fit: corrections, at: 30 °C}
waive:
  extrapolation: The GUM's example goes beyond the calibrated range on purpose.
