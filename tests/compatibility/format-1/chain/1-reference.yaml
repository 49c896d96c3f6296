# The top of the chain. Change it after a recalibration, and the other two follow.
title: 1 kg reference weight
measurand: {name: Conventional mass correction, symbol: C_R, unit: mg}
components:
  certificate: {description: Certificate of the national institute, value: 0.195, U: 0.040, k: 2}
  drift: {description: Drift since then, half_width: 0.015}
