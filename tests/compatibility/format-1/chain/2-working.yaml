title: 1 kg working standard
measurand: {name: Conventional mass correction, symbol: C_W, unit: mg}
components:
  reference: {from: 1-reference.yaml}
  difference: {description: Working standard less reference, value: -0.310, s: 0.022, dof: 30, n: 4}
