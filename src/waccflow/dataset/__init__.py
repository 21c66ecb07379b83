"""A ZEN-garden folder, read into checked parameters that know their origin.

`outline` says what each scenario reads without importing numpy or pint, so that the workflow can tell
quickly what is up to date. `resolve` reads it.
"""
