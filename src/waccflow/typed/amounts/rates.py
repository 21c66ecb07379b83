"""The one reader of a single rate: 0.05, 5%, 5 pp or 500 bp."""

import math

import numpy as np

from waccflow.findings import Findings, Place, codes, shown
from waccflow.typed.amounts.numbers import PERCENT, Notation
from waccflow.typed.amounts.range_checks import check_range
from waccflow.typed.amounts.ranges import Range

DIVISORS = {"": 1, PERCENT: 100, "pp": 100, "bp": 10_000, "bps": 10_000}


def read_rate(typed: str | float, name: str, valid: Range, place: Place, findings: Findings) -> float:
    """The rate as a fraction. One outside `valid` is refused, and an unlikely one gets a warning."""
    number, unit = _number_and_unit(typed)
    if unit not in DIVISORS or math.isnan(number):
        message = f"{name} is {shown(typed)}, which is no number or percentage."
        raise codes.NOT_A_NUMBER.refusal(place, message, "Write it like 0.05, 5% or 500 bp.")
    values = np.array([number / DIVISORS[unit]])
    return float(check_range(name, values, valid, lambda _: place, findings, in_percent=bool(unit))[0])


def _number_and_unit(typed: str | float) -> tuple[float, str]:
    if not isinstance(typed, str):
        return float(typed), ""
    try:
        # No rate has thousands, so a comma is a decimal mark.
        amount = Notation("," if "," in typed else ".", proven=True).read(typed)
    except ValueError:
        return math.nan, ""
    return amount.number, amount.unit
