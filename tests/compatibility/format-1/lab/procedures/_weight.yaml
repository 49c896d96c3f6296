# Procedure M-1: a 100 g weight by substitution. The check standard's history gives s_p and the control chart.
extends: ../_laboratory.yaml
title: 100 g weight by substitution
measurand: {name: Conventional mass correction, symbol: C_x, unit: mg}
components:
  u_s: {description: Correction of the reference weight, value: 0.021, U: 0.016, k: 2}
  difference:
    description: Weight less reference
    pooled:
      - readings: {file: ../data/check-standard.csv, column: Correction}
  u_b: {description: Air buoyancy, half_width: 0.008}
checks:
  stability:
    test: t
    accepted:
      readings: {file: ../data/check-standard.csv, column: Correction}
conformity: {specification: Class F1 of OIML R 111, tolerance: 0.5, rule: guard-band}
certificate:
  method: Procedure M-1, substitution weighing with a check standard
  standards:
    - {id: W-100, description: 100 g reference weight, certificate: NMI-2025-119, due: 2027-01-31}
