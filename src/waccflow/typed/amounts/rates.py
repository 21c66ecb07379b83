"""The one reader of a single rate: 0.05, 5%, 5 pp or 500 bp."""

import math

from waccflow.findings import Findings, Place, codes, shown
from waccflow.options import INFLATION_RANGE
from waccflow.typed.amounts.numbers import PERCENT, Notation
from waccflow.typed.amounts.ranges import LARGEST, Range

DIVISORS = {"": 1, PERCENT: 100, "pp": 100, "bp": 10_000, "bps": 10_000}
INFLATION = Range(*INFLATION_RANGE)


def read_rate(typed: str | float, name: str, valid: Range, place: Place, findings: Findings) -> float:
    """The rate as a fraction. One outside `valid` is refused, and an unlikely one gets a warning."""
    fraction, has_unit = _fraction(typed, name, place)
    if valid.low < fraction < valid.high and abs(fraction) <= min(valid.usual, LARGEST):
        return fraction
    # The Snakefile reads the inflation, and should not have to import numpy for an ordinary value.
    import numpy as np

    from waccflow.typed.amounts.range_checks import check_range

    return float(check_range(name, np.array([fraction]), valid, lambda _: place, findings, in_percent=has_unit)[0])


def read_inflation(typed: str | float, place: Place) -> float:
    fraction, has_unit = _fraction(typed, "inflation", place)
    if not has_unit and INFLATION.high < fraction <= 100 * INFLATION.high:
        message = f"inflation is {fraction:g}, but must be {INFLATION}."
        raise codes.PERCENT.refusal(place, message, f"For {fraction:g}%, write {fraction / 100:g} or {fraction:g}%.")
    return read_rate(typed, "inflation", INFLATION, place, Findings())


def _fraction(typed: str | float, name: str, place: Place) -> tuple[float, bool]:
    """The rate, and whether it was typed with a unit."""
    number, unit = _number_and_unit(typed)
    if unit not in DIVISORS or math.isnan(number):
        message = f"{name} is {shown(typed)}, which is no number or percentage."
        raise codes.NOT_A_NUMBER.refusal(place, message, "Write it like 0.05, 5% or 500 bp.")
    return number / DIVISORS[unit], bool(unit)


def _number_and_unit(typed: str | float) -> tuple[float, str]:
    if not isinstance(typed, str):
        return float(typed), ""
    try:
        # No rate has thousands, so a comma is a decimal mark.
        amount = Notation("," if "," in typed else ".", proven=True).read(typed)
    except ValueError:
        return math.nan, ""
    return amount.number, amount.unit
