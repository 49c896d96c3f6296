# The inputs of JCGM 101:2008, 9.3, table 6.
title: 100 g weight with air buoyancy
description: All three densities have zero sensitivity at the estimates, so first order misses the buoyancy.
measurand: {name: Conventional mass less the nominal mass, symbol: dm, unit: mg}
confidence: 95 %
constants: {rho_a0: 1.2 kg/m^3, m_nom: 100 g}
model: dm = (m_R + dm_R) * (1 + (rho_a - rho_a0) * (1 / rho_W - 1 / rho_R)) - m_nom
components:
  m_R: {description: Reference weight, value: 100000.000 mg, u: 0.050 mg}
  dm_R: {description: Small weight added for balance, value: 1.234 mg, u: 0.020 mg}
  rho_a: {description: Air density, unit: kg/m^3, limits: [1.10, 1.30]}
  rho_W: {description: Density of the weight, unit: kg/m^3, limits: [7000, 9000]}
  rho_R: {description: Density of the reference, unit: kg/m^3, limits: [7950, 8050]}
monte_carlo: {trials: 1000000, seed: 1, interval: shortest}
