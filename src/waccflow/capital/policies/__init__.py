"""The capital file's `scenarios`: which policies there are, and what each change does to a rate."""
