"""Pure functions of finance. Each takes scalars or arrays, and rates as fractions (0.05 for 5%)."""

from waccflow.finance.annuity import annuity_factor, financing_per_rate, period_factors, present_value_factor
from waccflow.finance.arrays import Floats
from waccflow.finance.capital import real_rate, wacc, wacc_causes
from waccflow.finance.replacements import mvs_capex, oemof_annuity, offgridders_capex, present_capex

__all__ = [
    "Floats",
    "annuity_factor",
    "financing_per_rate",
    "mvs_capex",
    "oemof_annuity",
    "offgridders_capex",
    "period_factors",
    "present_capex",
    "present_value_factor",
    "real_rate",
    "wacc",
    "wacc_causes",
]
