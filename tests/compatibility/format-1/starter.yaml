# An uncertainty budget. Put your own figures in place of these, then run
#   budgetc eval FILE     to see the budget, the result and the checks
#   budgetc build FILE    to write the documents into build/

title: 100 g weight by substitution

# What was measured. A bare number anywhere below is in this unit.
measurand:
  name: Conventional mass correction
  symbol: C_x
  unit: mg
  value: 0.184

confidence: 95.45 %

# Each component states its uncertainty in one way: u, U with k, half_width,
# limits, resolution, readings, s, pooled, duplicates, ranges or counts.
components:
  u_s:
    description: Reference standard, from its certificate
    U: 0.016
    k: 2
  s_p:
    description: Weighing process, from earlier runs
    s: 0.012
    dof: 40             # the degrees of freedom of that s
    n: 2                # how many readings today's value is the mean of
  u_b:
    description: Air buoyancy, not corrected
    half_width: 8 µg    # rectangular, unless `distribution` says otherwise

# A failed check stops the certificate.
checks:
  process:
    test: F
    observed: {s: 0.014, dof: 1}
    accepted: s_p
  stability:
    test: t
    observed: 0.071     # today's value of the check standard
    accepted: {mean: 0.062, s: 0.012}

# With this block the document is a calibration certificate, and without it a report.
certificate:
  id: 2026-0001
  calibrated: 2026-03-02
  issued: 2026-03-04
  laboratory: {name: Example Calibration Laboratory, address: "1 Sample Street, Exampleton"}
  customer: {name: Example Customer Ltd, address: "2 Specimen Road, Exampleton"}
  item: {description: 100 g stainless steel weight, serial: "0001"}
  method: Substitution weighing against a reference weight
  environment:
    Temperature: 20.1 °C ± 0.3 °C
  traceability: The reference weight is traceable to the SI through a national metrology institute.
  approved_by: {name: Authorised signatory, role: Technical manager}
