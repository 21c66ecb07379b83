"""The capital file's `uncertainty`: what is drawn, where, and from which distribution."""
