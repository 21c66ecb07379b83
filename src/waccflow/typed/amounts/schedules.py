"""The one reader of a depreciation schedule: a number of years, a list of shares, or a name such as macrs5."""

from typing import Any

from waccflow import finance
from waccflow.files.schema_check import Locate
from waccflow.finance import Floats
from waccflow.findings import Findings, codes, shown
from waccflow.typed.amounts.numbers import Notation, split_amount
from waccflow.typed.amounts.ranges import SHARE
from waccflow.typed.amounts.rates import read_rate
from waccflow.typed.amounts.units import Registry, registry

# Published schedules are rounded, so their shares may sum to this much less than 1.
SHARES_SLACK = 1e-3
MEND = "Write it like 10, [60%, 40%] or macrs5."


def read_schedule(typed: Any, name: str, locate: Locate, findings: Findings, units: Registry | None = None) -> Floats:
    """The share that is written off in each year.

    `locate` takes the position of a share in a list. `units` adds the user's own units of time to the usual ones.
    """
    if isinstance(typed, list):
        typed = [read_rate(share, name, SHARE, locate(at), findings) for at, share in enumerate(typed)]
    elif isinstance(typed, str) and split_amount(typed):
        typed = _years(typed, name, locate, units)
    try:
        shares = finance.depreciation_shares(typed)
    except ValueError as error:
        message = f"{name} cannot be used: {error}."
        raise codes.RANGE.refusal(locate(), message, MEND) from None
    if isinstance(typed, float) and typed < 1:
        message = f"{name} is a number of years, and {typed:g} writes everything off in the first."
        findings.add(codes.OUTLIER.at(locate(), message, f"For {typed:.0%} in each year, write {1 / typed:g}."))
    if shares.sum() < 1 - SHARES_SLACK:
        message = f"The shares of depreciation sum to {shares.sum():.1%}, so the rest is never written off."
        findings.add(codes.OUTLIER.at(locate(), message, "Give a share for each year, unless that is meant."))
    return shares


def _years(typed: str, name: str, locate: Locate, units: Registry | None) -> float:
    """A span of time such as `10`, `10 yr` or `120 months`, in years."""
    # No schedule lasts thousands of years, so a comma is a decimal mark.
    amount = Notation("," if "," in typed else ".", proven=True).read(typed)
    if not amount.unit:
        return amount.number
    scale = (units or registry()).ratio(amount.unit, "year", locate)
    if scale is None:
        raise codes.UNIT.refusal(locate(), f"{name} has the unit {shown(amount.unit)}, but is in years.", MEND)
    return amount.number * scale
