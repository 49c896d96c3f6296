- id: budgetc-validate
  name: budgetc validate
  description: Report every error and warning in the measurement-uncertainty budgets of a repository.
  language: python
  entry: budgetc validate
  # An edit of a fragment or a data file can break a budget that is not staged, so all of them are validated.
  # Set args to the folder that holds them.
  args: [.]
  pass_filenames: false
  always_run: true
