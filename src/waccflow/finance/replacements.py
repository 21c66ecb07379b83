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
    """The number of purchases at 0, L, 2L … before the end: ⌈N/L⌉, for `lifetime` L and `project_life` N in years."""
    # Rounded first, so that 2.1 / 0.7 counts as 3.
    lifetimes = np.round(project_life / lifetime, 9)
    return np.maximum(np.ceil(lifetimes), 1)


def nearest_purchases(lifetime: Floats, project_life: Floats) -> Floats:
    """Offgridders' count, round(N/L), which can leave the last years without the asset."""
    return np.round(project_life / lifetime)


@dataclass(frozen=True)
class PurchaseRule:
    """How an appraisal method treats an asset that does not last as long as the project."""

    # The number of purchases, from the lifetime and the project's life.
    count: Callable[[Floats, Floats], Floats]
    # The years over which the salvage is discounted, from the last purchase's date and the project's end.
    salvage_years: Callable[[Floats, Floats], Floats]


CASH_FLOW = PurchaseRule(count=purchases_needed, salvage_years=lambda last, end: end)
OFFGRIDDERS = PurchaseRule(count=nearest_purchases, salvage_years=lambda last, end: last)
MVS = PurchaseRule(count=purchases_needed, salvage_years=lambda last, end: last + end)


def repeated_purchases(rate: ArrayLike, lifetime: ArrayLike, span: ArrayLike, cost_decrease: ArrayLike = 0) -> Floats:
    """Present value of buying 1 now, and again after each lifetime.

    Equation: (1 − q^S) / (1 − q^L) with q = (1−d) / (1+w), and S/L at q = 1.
    Units: `rate` w and `cost_decrease` d are fractions a year. `lifetime` L and `span` S are in years.
    Source: the replacement term of `oemof.tools.economics.annuity`.
    """
    w, life, years, decrease = floats(rate, lifetime, span, cost_decrease)
    with np.errstate(divide="ignore", invalid="ignore"):
        decay = np.log1p(w) - np.log1p(-decrease)
        series = np.expm1(-years * decay) / np.expm1(-life * decay)
        return np.where(np.abs(decay) < NEGLIGIBLE_RATE, years / life, series)[()]


def unused_share(count: Floats, lifetime: Floats, project_life: Floats) -> Floats:
    """The share of the last purchase that linear depreciation leaves at the end: count − N/L, and at least 0."""
    return np.maximum(count - project_life / lifetime, 0)


def present_purchases(
    rule: PurchaseRule, lifetime: ArrayLike, project_life: ArrayLike, rate: ArrayLike, cost_decrease: ArrayLike = 0
) -> Floats:
    """Present cost of all purchases less salvage, for a first purchase of 1.

    Equation: Σₖ q^(kL) − u·(1−d)^((c−1)L) / (1+w)^s, k = 0 … c−1, with q = (1−d) / (1+w) and u the `unused_share`.
        The `rule` gives the count c and the salvage's date s.
    Units: `lifetime` L and `project_life` are in years. `rate` w and `cost_decrease` d are fractions a year.
    Source: the appraisal methods in docs/reference/projects.md.
    """
    life, end, w, decrease = floats(lifetime, project_life, rate, cost_decrease)
    if np.any((life <= 0) | np.isinf(life) | (end <= 0) | np.isinf(end) | (w <= -1)):
        raise ValueError("lifetime and project life must be finite and above 0, and the rate above -1")
    count = rule.count(life, end)
    if np.any(count < 1):
        raise ValueError("Offgridders' algorithm is undefined for a lifetime of twice the project life or more")
    last = (count - 1) * life
    salvage = unused_share(count, life, end) * (1 - decrease) ** last
    discount = (1 + w) ** -rule.salvage_years(last, end)
    return repeated_purchases(w, life, count * life, decrease) - salvage * discount


def present_capex(
    investment: ArrayLike, lifetime: ArrayLike, project_life: ArrayLike, wacc: ArrayLike, tax: ArrayLike = 0
) -> Floats:
    """Purchases at 0, L, 2L … before the project's end, less linear salvage discounted once, from the end.

    Equation: I·(1+tax)·(Σₖ (1+w)^−kL − (c − N/L)·(1+w)^−N), k = 0 … c−1, for c = ⌈N/L⌉.
    Units: `investment` I and the result are money. `lifetime` L and `project_life` N are in years. `wacc` w is a
        fraction a year, and `tax` a share of each purchase.
    Source: the sum of the discounted payments.
    """
    return _taxed(investment, tax) * present_purchases(CASH_FLOW, lifetime, project_life, wacc)


def offgridders_capex(
    investment: ArrayLike, lifetime: ArrayLike, project_life: ArrayLike, wacc: ArrayLike, tax: ArrayLike = 0
) -> Floats:
    """The nearest whole number of purchases, less salvage dated at the last of them.

    Equation: I·(1+tax)·(Σₖ (1+w)^−kL − max(c − N/L, 0)·(1+w)^−(c−1)L), k = 0 … c−1, for c = round(N/L).
    Units: as for `present_capex`.
    Source: the algorithm in Offgridders' documentation. The program has discounted salvage otherwise since 4.4.
    """
    return _taxed(investment, tax) * present_purchases(OFFGRIDDERS, lifetime, project_life, wacc)


def mvs_capex(
    investment: ArrayLike, lifetime: ArrayLike, project_life: ArrayLike, wacc: ArrayLike, tax: ArrayLike = 0
) -> Floats:
    """Every needed purchase, less salvage discounted from both the last purchase and the project's end.

    Equation: I·(1+tax)·(Σₖ (1+w)^−kL − (c − N/L)·(1+w)^−((c−1)L+N)), k = 0 … c−1, for c = ⌈N/L⌉.
    Units: as for `present_capex`.
    Source: the Multi-Vector Simulator (MVS) 1.1.1.
    """
    return _taxed(investment, tax) * present_purchases(MVS, lifetime, project_life, wacc)


def oemof_annuity(
    capex: ArrayLike, n: ArrayLike, wacc: ArrayLike, u: ArrayLike | None = None, cost_decrease: ArrayLike = 0
) -> Floats:
    """Yearly cost over n years of an investment that is renewed every u years, at falling prices.

    Equation: capex·a(w, n)·(1 − qⁿ) / (1 − qᵘ), with q = (1−d) / (1+w) and the annuity factor a.
    Units: `capex` is money, and the result money a year. `wacc` w and `cost_decrease` d are fractions a year.
    Source: `oemof.tools.economics.annuity` 0.4.3, with the same bounds. A rate of zero gives the limit.
    """
    if u is None:
        u = n
    cost, years, rate, life, decrease = floats(capex, n, wacc, u, cost_decrease)
    if np.any((years < 1) | (life < 1) | (rate < 0) | (rate > 1) | (decrease < 0) | (decrease > 1)):
        raise ValueError("out of bounds: n and u must be at least 1, and wacc and cost_decrease within 0 and 1")
    return cost * annuity_factor(rate, years) * repeated_purchases(rate, life, years, decrease)


def _taxed(investment: ArrayLike, tax: ArrayLike) -> Floats:
    cost, share = floats(investment, tax)
    return cost * (1 + share)
