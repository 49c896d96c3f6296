# The inputs of Eurachem/CITAC Guide CG 4 (QUAM:2012), A2.
title: Sodium hydroxide standardised against potassium hydrogen phthalate
measurand: {name: Concentration of NaOH, symbol: c_NaOH, unit: mol/L}
coverage: {k: 2}
rounding: {digits: 1}
model: |
  M_KHP = 8 * A_C + 5 * A_H + 4 * A_O + A_K
  c_NaOH = rep * m_KHP * P_KHP / (M_KHP * V_T)
components:
  rep: {description: Repeatability of the whole procedure, value: 1, u: 0.0005}
  m_KHP:
    description: Mass by difference
    value: 0.3888 g
    components:
      gross: {description: Balance linearity, half_width: 0.15 mg}
      tare: {description: Balance linearity, half_width: 0.15 mg}
  P_KHP: {description: Purity, value: 1, half_width: 0.0005}
  A_C: {description: Carbon, value: 12.0107 g/mol, half_width: 0.0008 g/mol}
  A_H: {description: Hydrogen, value: 1.00794 g/mol, half_width: 0.00007 g/mol}
  A_O: {description: Oxygen, value: 15.9994 g/mol, half_width: 0.0003 g/mol}
  A_K: {description: Potassium, value: 39.0983 g/mol, half_width: 0.0001 g/mol}
  V_T:
    description: Titre
    value: 18.64 mL
    components:
      calibration: {description: Burette tolerance, half_width: 0.03 mL, distribution: triangular}
      temperature: {description: 3 K on 19 mL at 2.1e-4 per kelvin, U: 0.01197 mL, confidence: 95 %}
