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
    """The four terms that sum to the WACC: i + (1−D)·m + p − D·t·(i+p)."""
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
    """After-tax WACC, per year: D(1−t)(i+p) + (1−D)(i+m+p)."""
    interest, margin, premium, shield = wacc_causes(
        debt_ratio, tax_rate, interest_rate, equity_margin, technology_premium
    ).values()
    return interest + margin + premium + shield


def real_rate(nominal: ArrayLike, inflation: ArrayLike) -> Floats:
    """Fisher's relation: (1 + nominal) / (1 + inflation) − 1."""
    rate, prices = floats(nominal, inflation)
    return (rate - prices) / (1 + prices)
