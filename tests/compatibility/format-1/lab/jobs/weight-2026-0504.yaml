extends: ../procedures/_weight.yaml
components: {difference: {readings: [-0.302, -0.288]}}
checks: {stability: {observed: 0.055}}
certificate:
  id: M-2026-0504-R1
  replaces: {id: M-2026-0504, reason: The serial number was misprinted.}
  calibrated: 2026-05-06
  issued: 2026-05-12
  customer: {name: Unreal Foods plc, address: "3 Fable Lane, Storyford", city: Storyford, country: GB}
  item: {description: 100 g stainless steel weight, serial: K-2210}
  environment: {Temperature: 20.1 °C ± 0.3 °C}
