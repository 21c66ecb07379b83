- id: waccflow-validate
  name: Validate datasets with waccflow
  description: Validates each ZEN-garden dataset or project that a changed or deleted file concerns.
  entry: waccflow validate --files --deleted
  language: python
  # A link or a submodule may hold a dataset too, and pre-commit would pass only plain files.
  types: []
  # pre-commit would skip a commit that only deletes files.
  always_run: true
  require_serial: true
