"""Appraisal of one site from a list of assets. `docs/projects.md` describes the folder and the methods."""
