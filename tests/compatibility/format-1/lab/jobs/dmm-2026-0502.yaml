extends: ../procedures/_dc-voltage.yaml
points: {file: dmm-2026-0502.csv}
certificate:
  id: E-2026-0502
  received: 2026-05-04
  calibrated: 2026-05-06
  issued: 2026-05-07
  customer: {name: Make-Believe Instruments Ltd, address: "7 Pretend Way, Nowhere Vale", city: Nowhere Vale, country: GB}
  item: {description: 6½-digit multimeter, manufacturer: Acme, model: DM-65, serial: A0041877, condition: Working}
  environment: {Temperature: 23.1 °C ± 0.5 °C, Relative humidity: 44 % ± 5 %}
  remarks: The 10 V range was adjusted between the two series.
