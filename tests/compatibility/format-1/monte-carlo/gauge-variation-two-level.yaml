# The same readings, when the one s behind all five rests on 3 degrees of freedom.
extends: gauge-variation.yaml
title: Variation in length of a 10 mm gauge block, with 3 degrees of freedom
coverage: null
components: {l1: {dof: 3}, l2: {dof: 3}, l3: {dof: 3}, l4: {dof: 3}, l5: {dof: 3}}
correlations:
  - {between: [l1, l2, l3, l4, l5], r: 0, shared_s: true}
monte_carlo: {method: two-level, outer: 10000, trials: 4000000}
waive:
  not-validated: This report shows how far first order is out; its ± is not for issue.
