# JCGM 100:2008, H.1, in nanometres and with bare numbers, as the peers beside it have it.
measurand: {symbol: l, unit: nm}
confidence: 99 %
model: l_s + d + d1 + d2 - l_s*(da*(theta + cyc) + alpha*dtheta)
components:
  l_s: {value: 50000623, u: 25, dof: 18}
  d: {value: 215, u: 5.8, dof: 24}
  d1: {u: 3.9, dof: 5}
  d2: {u: 6.7, dof: 8}
  alpha: {value: 11.5e-6, half_width: 2e-6}
  theta: {value: -0.1, u: 0.2}
  cyc: {half_width: 0.5, distribution: arcsine}
  da: {half_width: 1e-6, dof: 50}
  dtheta: {half_width: 0.05, dof: 2}
