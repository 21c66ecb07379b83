"""Cost of capital, annuities and net present cost for energy-system models."""

__version__ = "0.1.0"
