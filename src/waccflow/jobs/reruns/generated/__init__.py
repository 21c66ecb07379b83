"""Inputs that the user's own rules generate, where waccflow is part of a larger Snakemake workflow."""
