"""The only code that knows ZEN-garden as a program: its output folders, what 3.4 loads, and how to run it."""
