extends: ../procedures/_weight.yaml
components: {difference: {readings: [0.158, 0.171]}}
checks: {stability: {observed: 0.071}}
certificate:
  id: M-2026-0503
  calibrated: 2026-05-06
  issued: 2026-05-07
  customer: {name: Fictional Pharmaceuticals Ltd, address: "20 Placebo Park, Nowhere Vale", city: Nowhere Vale, country: GB}
  item: {description: 100 g stainless steel weight, serial: "00871"}
  environment: {Temperature: 20.2 °C ± 0.3 °C}
