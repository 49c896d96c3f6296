# The inputs of NISTIR 6969, 8.9.1.
title: Limit of the F test for two samples of ten
components:
  a: {u: 1}
checks:
  f: {test: F-two-sample, samples: [{s: 1, dof: 9}, {s: 2, dof: 9}]}
