"""The cost of capital of plain sites: the capital file, published tables, policies, draws and markups.

Nothing here knows of ZEN-garden or of projects. `chain.py` has the five steps that every rate passes through.
"""
