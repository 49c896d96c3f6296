# What every certificate of this laboratory has in common.
certificate:
  laboratory:
    name: Exampleton Calibration Services
    address: |
      4 Specimen Square
      Exampleton EX0 0AA
    city: Exampleton
    country: GB
    accreditation: Accredited to ISO/IEC 17025 by the Imaginary Accreditation Body, No. 0000
    logo: logo.svg
  traceability: >
    The standards used are traceable to the International System of Units (SI)
    through calibration by a national metrology institute.
  approved_by: {name: Head of the laboratory, role: Authorised signatory}
