# Both standards rest on one certificate, so they are correlated, though no line says so.
title: 2 kg weight against both standards together
measurand: {name: Conventional mass correction, symbol: C_x, unit: mg}
components:
  reference: {from: 1-reference.yaml}
  working: {from: 2-working.yaml}
  difference: {description: Weight less both standards, value: 1.42, s: 0.06, dof: 24, n: 3}
  buoyancy: {description: Air buoyancy, half_width: 0.03}
