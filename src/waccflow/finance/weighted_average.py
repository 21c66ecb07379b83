"""The weighted average cost of capital."""

from numpy.typing import ArrayLike

from waccflow.finance.arrays import Floats, floats


def wacc_causes(
    debt_ratio: ArrayLike,
    tax_rate: ArrayLike,
    interest_rate: ArrayLike,
    equity_margin: ArrayLike,
    technology_premium: ArrayLike = 0.0,
) -> dict[str, Floats]:
    """The four terms that sum to the WACC, by name.

    Equation: w = i + (1−D)·m + p − D·t·(i+p).
    Units: as for `wacc`. Each term is a fraction a year.
    Source: the equation of `wacc`, multiplied out.
    """
    debt, tax, interest, margin, premium = floats(
        debt_ratio, tax_rate, interest_rate, equity_margin, technology_premium
    )
    return {
        "base_interest": interest,
        "equity_margin": (1 - debt) * margin,
        "technology_premium": premium,
        "tax_shield": -debt * tax * (interest + premium),
    }


def wacc(
    debt_ratio: ArrayLike,
    tax_rate: ArrayLike,
    interest_rate: ArrayLike,
    equity_margin: ArrayLike,
    technology_premium: ArrayLike = 0.0,
) -> Floats:
    """The weighted average cost of capital, after tax.

    Equation: w = D(1−t)(i+p) + (1−D)(i+m+p).
    Units: `debt_ratio` D and `tax_rate` t are fractions. `interest_rate` i, `equity_margin` m,
        `technology_premium` p and the result are fractions a year.
    Source: ZEN-garden's fork with a variable cost of capital, which credits doi:10.1038/s41560-024-01606-7.
    """
    causes = wacc_causes(debt_ratio, tax_rate, interest_rate, equity_margin, technology_premium)
    interest, margin, premium, shield = causes.values()
    return interest + margin + premium + shield


def implied_margin(cost_of_equity: ArrayLike, interest_rate: ArrayLike, technology_premium: ArrayLike = 0.0) -> Floats:
    """The equity margin at which `wacc` gives the equity this whole return.

    Equation: m = e − i − p.
    Units: all are fractions a year.
    Source: the equation of `wacc`, in which the equity earns i + m + p.
    """
    equity, interest, premium = floats(cost_of_equity, interest_rate, technology_premium)
    return equity - interest - premium


def wacc_from_equity(
    debt_ratio: ArrayLike,
    tax_rate: ArrayLike,
    interest_rate: ArrayLike,
    cost_of_equity: ArrayLike,
    technology_premium: ArrayLike = 0.0,
) -> Floats:
    """The weighted average cost of capital after tax, where the whole return on equity is known.

    Equation: w = D(1−t)(i+p) + (1−D)·e.
    Units: as for `wacc`. `cost_of_equity` e is a fraction a year.
    Source: the textbook WACC, with a cost of debt of i + p.
    """
    margin = implied_margin(cost_of_equity, interest_rate, technology_premium)
    return wacc(debt_ratio, tax_rate, interest_rate, margin, technology_premium)


def nominal_rate(real: ArrayLike, inflation: ArrayLike) -> Floats:
    """A rate with inflation put in.

    Equation: (1 + real)(1 + inflation) − 1.
    Units: all are fractions a year.
    Source: Fisher's relation.
    """
    rate, prices = floats(real, inflation)
    return rate + prices * (1 + rate)


def real_rate(nominal: ArrayLike, inflation: ArrayLike) -> Floats:
    """A rate with inflation taken out.

    Equation: (1 + nominal) / (1 + inflation) − 1.
    Units: all are fractions a year.
    Source: Fisher's relation.
    """
    rate, prices = floats(nominal, inflation)
    return (rate - prices) / (1 + prices)
