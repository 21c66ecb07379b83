"""Appraisal of one site from a list of assets. `docs/reference/projects.md` describes the folder and the methods."""
