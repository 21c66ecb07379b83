"""Reads ZEN-garden's output folders as plans, and compares the costs that they store with waccflow's."""
