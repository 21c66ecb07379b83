"""The one reader of a depreciation schedule: a number of years, a list of shares, or a name such as macrs5."""

import re
from typing import Any

from waccflow import finance
from waccflow.files.schema_check import Locate
from waccflow.finance import Floats
from waccflow.findings import Findings, codes
from waccflow.typed.amounts.ranges import SHARE
from waccflow.typed.amounts.rates import read_rate

# Published schedules are rounded.
SHARES_SLACK = 1e-3
_YEARS = re.compile(r"\s*(\d+(?:\.\d+)?)\s*(years?|yrs?|y|a)?\s*", re.IGNORECASE)


def read_schedule(typed: Any, name: str, locate: Locate, findings: Findings) -> Floats:
    """The share that is written off in each year. `locate` takes the position of a share in a list."""
    if isinstance(typed, list):
        typed = [read_rate(share, name, SHARE, locate(at), findings) for at, share in enumerate(typed)]
    elif isinstance(typed, str) and (years := _YEARS.fullmatch(typed)):
        typed = float(years[1])
    try:
        shares = finance.depreciation_shares(typed)
    except ValueError as error:
        message = f"{name} cannot be used: {error}."
        raise codes.RANGE.refusal(locate(), message, "Write it like 10, [60%, 40%] or macrs5.") from None
    if isinstance(typed, float) and typed < 1:
        message = f"{name} is a number of years, and {typed} writes everything off in the first."
        findings.add(codes.OUTLIER.at(locate(), message, "Give the years, or a list of shares."))
    if shares.sum() < 1 - SHARES_SLACK:
        message = f"The shares of depreciation sum to {shares.sum():.1%}, so the rest is never written off."
        findings.add(codes.OUTLIER.at(locate(), message, "Give a share for each year, unless that is meant."))
    return shares
