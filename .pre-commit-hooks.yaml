- id: waccflow-validate
  name: Validate datasets with waccflow
  description: Validates each ZEN-garden dataset or project that holds a changed file.
  entry: waccflow validate --files
  language: python
  files: (?i)\.(csv|json|ya?ml|txt)$
  require_serial: true
