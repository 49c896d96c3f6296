# The end gauge for Suncal, which always adds Monte Carlo.
- mode: uncertainty
  name: end gauge
  seed: 1
  samples: 1000000
  inputs:
    - {name: l_s, mean: 50000623, uncerts: [{name: u_ls, dist: normal, std: 25, degf: 18}]}
    - {name: d, mean: 215, uncerts: [{name: u_d, dist: normal, std: 5.8, degf: 24}]}
    - {name: d1, mean: 0, uncerts: [{name: u_d1, dist: normal, std: 3.9, degf: 5}]}
    - {name: d2, mean: 0, uncerts: [{name: u_d2, dist: normal, std: 6.7, degf: 8}]}
    - {name: alpha, mean: 0.0000115, uncerts: [{name: u_alpha, dist: uniform, a: 0.000002}]}
    - {name: theta, mean: -0.1, uncerts: [{name: u_theta, dist: normal, std: 0.2}]}
    - {name: cyc, mean: 0, uncerts: [{name: u_cyc, dist: arcsine, a: 0.5}]}
    - {name: da, mean: 0, uncerts: [{name: u_da, dist: uniform, a: 0.000001, degf: 50}]}
    - {name: dtheta, mean: 0, uncerts: [{name: u_dtheta, dist: uniform, a: 0.05, degf: 2}]}
  functions:
    - {name: l, expr: l_s + d + d1 + d2 - l_s*(da*(theta + cyc) + alpha*dtheta)}
