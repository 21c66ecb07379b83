"""Assets that wear out before a project ends: when they are bought, and what is left of the last one.

The appraisal methods differ only in how many purchases they count, and in how they discount the salvage.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from waccflow.finance.annuity import NEGLIGIBLE_RATE, annuity_factor
from waccflow.finance.arrays import Floats, floats


def purchases_needed(lifetime: Floats, project_life: Floats) -> Floats:
    """Purchases at 0, L, 2L … before the end. Rounded first, so that 2.1 / 0.7 counts as 3."""
    return np.maximum(np.ceil(np.round(project_life / lifetime, 9)), 1)


@dataclass(frozen=True)
class PurchaseRule:
    count: Callable[[Floats, Floats], Floats]
    # The years over which the salvage is discounted, from the last purchase's date and the project's end.
    salvage_years: Callable[[Floats, Floats], Floats]


CASH_FLOW = PurchaseRule(purchases_needed, lambda last, end: end)
OFFGRIDDERS = PurchaseRule(lambda lifetime, end: np.round(end / lifetime), lambda last, end: last)
MVS = PurchaseRule(purchases_needed, lambda last, end: last + end)


def repeated_purchases(rate: ArrayLike, lifetime: ArrayLike, span: ArrayLike, cost_decrease: ArrayLike = 0) -> Floats:
    """Present value of buying 1 every L years for `span` years: (1 − q^span) / (1 − q^L), q = (1−d) / (1+w)."""
    w, life, years, decrease = floats(rate, lifetime, span, cost_decrease)
    with np.errstate(divide="ignore", invalid="ignore"):
        decay = np.log1p(w) - np.log1p(-decrease)
        series = np.expm1(-years * decay) / np.expm1(-life * decay)
        return np.where(np.abs(decay) < NEGLIGIBLE_RATE, years / life, series)[()]


def unused_share(count: Floats, lifetime: Floats, project_life: Floats) -> Floats:
    """What linear depreciation leaves of the last purchase when the project ends."""
    return np.maximum(count - project_life / lifetime, 0)


def present_purchases(
    rule: PurchaseRule, lifetime: ArrayLike, project_life: ArrayLike, rate: ArrayLike, cost_decrease: ArrayLike = 0
) -> Floats:
    """Present cost of all purchases less salvage, for a first purchase of 1."""
    life, end, w, decrease = floats(lifetime, project_life, rate, cost_decrease)
    if np.any((life <= 0) | np.isinf(life) | (end <= 0) | np.isinf(end) | (w <= -1)):
        raise ValueError("lifetime and project life must be finite and above 0, and the rate above -1")
    count = rule.count(life, end)
    if np.any(count < 1):
        raise ValueError("Offgridders' algorithm is undefined for a lifetime of twice the project life or more")
    last = (count - 1) * life
    salvage = unused_share(count, life, end) * (1 - decrease) ** last * (1 + w) ** -rule.salvage_years(last, end)
    return repeated_purchases(w, life, count * life, decrease) - salvage


def present_capex(
    investment: ArrayLike, lifetime: ArrayLike, project_life: ArrayLike, wacc: ArrayLike, tax: ArrayLike = 0
) -> Floats:
    """Purchases at 0, L, 2L … before the project's end N, less linear salvage discounted once, from N."""
    return _taxed(investment, tax) * present_purchases(CASH_FLOW, lifetime, project_life, wacc)


def offgridders_capex(
    investment: ArrayLike, lifetime: ArrayLike, project_life: ArrayLike, wacc: ArrayLike, tax: ArrayLike = 0
) -> Floats:
    """Offgridders' documented algorithm: round(N/L) purchases, and salvage dated at the last of them."""
    return _taxed(investment, tax) * present_purchases(OFFGRIDDERS, lifetime, project_life, wacc)


def mvs_capex(
    investment: ArrayLike, lifetime: ArrayLike, project_life: ArrayLike, wacc: ArrayLike, tax: ArrayLike = 0
) -> Floats:
    """The rule of MVS: every needed purchase, and salvage discounted from both the last purchase and N."""
    return _taxed(investment, tax) * present_purchases(MVS, lifetime, project_life, wacc)


def oemof_annuity(
    capex: ArrayLike, n: ArrayLike, wacc: ArrayLike, u: ArrayLike | None = None, cost_decrease: ArrayLike = 0
) -> Floats:
    """Yearly cost over n years of an investment that is renewed every u years, at falling prices.

    A stand-in for `oemof.tools.economics.annuity`, with the same bounds; a rate of zero gives the limit.
    """
    cost, years, rate, life, decrease = floats(capex, n, wacc, n if u is None else u, cost_decrease)
    if np.any((years < 1) | (life < 1) | (rate < 0) | (rate > 1) | (decrease < 0) | (decrease > 1)):
        raise ValueError("out of bounds: n and u must be at least 1, and wacc and cost_decrease within 0 and 1")
    return cost * annuity_factor(rate, years) * repeated_purchases(rate, life, years, decrease)


def _taxed(investment: ArrayLike, tax: ArrayLike) -> Floats:
    cost, share = floats(investment, tax)
    return cost * (1 + share)
