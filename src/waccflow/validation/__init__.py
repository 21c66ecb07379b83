"""Checks of meaning, which need more than one value to see. The readers check each file as they go."""
