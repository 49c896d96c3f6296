# JCGM 101:2008, 9.3. It prints u = 0.0539 mg to first order, and 0.0754 mg by Monte Carlo.
title: 100 g weight, with the buoyancy that first order misses
measurand: {name: Conventional mass less the nominal mass, symbol: δm, unit: mg}
confidence: 95 %
coverage: {method: monte-carlo}
constants: {rho_a0: 1.2 kg/m³, m_nom: 100 g}
model: δm = (m_R + δm_R) * (1 + (rho_a - rho_a0) * (1 / rho_W - 1 / rho_R)) - m_nom
components:
  m_R: {description: The reference weight, value: 100000 mg, u: 0.050 mg}
  δm_R: {description: The weight added to balance, value: 1.234 mg, u: 0.020 mg}
  rho_a: {description: Density of the air, unit: kg/m³, limits: [1.10, 1.30]}
  rho_W: {description: Density of the weight, unit: kg/m³, limits: [7000, 9000]}
  rho_R: {description: Density of the reference, unit: kg/m³, limits: [7950, 8050]}
monte_carlo: {trials: 1000000, seed: 1, interval: shortest}
