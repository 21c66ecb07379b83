"""Annuities and discounting."""

import numpy as np
from numpy.typing import ArrayLike

from waccflow.finance.arrays import Floats, floats

# Below this, 1 + rate·years is 1 in floating point, and the limit at zero is the exact answer.
NEGLIGIBLE_RATE = 1e-30
# Below this, (a − 1/n) / w loses more digits to cancellation than its two-term series does to truncation.
SERIES_RATE = 1e-6


def present_value_factor(rate: ArrayLike, years: ArrayLike) -> Floats:
    """Present value of 1 paid at the end of each of n years: (1 − (1+w)⁻ⁿ) / w, and n at w = 0."""
    w, n = floats(rate, years)
    if np.any(w <= -1):
        raise ValueError("a rate must be above -1")
    zero = np.abs(w) < NEGLIGIBLE_RATE
    w = np.where(zero, 1.0, w)
    # expm1 and log1p keep every digit for rates near zero.
    with np.errstate(over="ignore"):
        return np.where(zero, n, -np.expm1(-n * np.log1p(w)) / w)[()]


def annuity_factor(rate: ArrayLike, years: ArrayLike) -> Floats:
    """Yearly payment that repays 1 over n years: w / (1 − (1+w)⁻ⁿ), and 1/n at w = 0."""
    if np.any(np.asarray(years) <= 0):
        raise ValueError("the number of years must be above 0")
    return 1 / present_value_factor(rate, years)


def financing_per_rate(rate: ArrayLike, years: ArrayLike) -> Floats:
    """The annuity factor's excess over straight-line depreciation, per unit of rate: (a − 1/n) / w.

    Multiplied by terms that sum to w, it splits the cost of financing among them exactly, also at w = 0.
    """
    w, n = floats(rate, years)
    small = np.abs(w) < SERIES_RATE
    series = (n + 1) / (2 * n) + w * (n**2 - 1) / (12 * n)
    return np.where(small, series, (annuity_factor(w, n) - 1 / n) / np.where(small, 1.0, w))[()]


def period_factors(rate: float, periods: int, interval: int) -> Floats:
    """Weight of each period's yearly cost in the net present cost: Σⱼ (1+r)^−(kΔ+j), j = 0 … Δ−1.

    The last period counts once, because the horizon ends with its first year.
    """
    years = np.full(periods, interval)
    years[-1] = 1
    return present_value_factor(rate, years) * (1 + rate) ** (1.0 - interval * np.arange(periods))
