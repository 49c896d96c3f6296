# A weight calibrated by double substitution, with all three routine checks.
title: 1 kg weight by double substitution
measurand: {name: Conventional mass correction, symbol: C_x, unit: mg, value: 0.412}
confidence: 95.45 %
components:
  u_s: {description: Reference standard, U: 0.030, k: 2, dof: 120}
  s_p:
    description: Process, pooled from three runs
    pooled: [{s: 0.021, n: 5}, {s: 0.018, n: 5}, {s: 0.025, n: 5}]
    n: 2
  u_b: {description: Air buoyancy, half_width: 12 µg}
checks:
  process: {test: F, observed: {s: 0.027, dof: 2}, accepted: s_p}
  stability: {test: t, observed: 0.231, accepted: {mean: 0.210, s: 0.0215}}
  reference:
    test: En
    observed: {mean: 0.210, s: 0.0215, n: 15}
    components: [u_s]
    reference: {value: 0.195, U: 0.040}
certificate:
  id: M-2026-0412
  received: 2026-02-23
  calibrated: 2026-03-02
  issued: 2026-03-04
  laboratory:
    name: Exampleton Mass Laboratory
    address: 1 Sample Street, Exampleton
    city: Exampleton
    country: GB
  customer:
    name: Fictional Pharmaceuticals Ltd
    address: 20 Placebo Park, Nowhere Vale
    city: Nowhere Vale
    country: GB
  item: {description: 1 kg stainless steel weight, serial: "0012345", condition: Clean and unmarked}
  method: Double substitution against a reference weight, with a check standard
  environment:
    Temperature: 20.1 °C ± 0.3 °C
    Relative humidity: 47 % ± 3 %
    Air pressure: 1008 hPa ± 2 hPa
  traceability: The reference weight is traceable to the SI through a national metrology institute.
  standards:
    - {id: W-1, description: 1 kg reference weight, certificate: NMI-2025-118, due: 2027-01-31}
  approved_by: {name: Head of the mass laboratory, role: Authorised signatory}
