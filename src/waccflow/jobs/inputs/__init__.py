"""The inputs of a dataset or project, and the digests by which a change of them is noticed."""
