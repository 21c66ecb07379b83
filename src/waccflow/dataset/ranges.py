"""Whether values make sense for their parameter."""

from collections.abc import Callable

import numpy as np

from waccflow.dataset.parameters import LARGEST, Range
from waccflow.files.table import MOST_FAULTS
from waccflow.finance import Floats
from waccflow.findings import Findings, Place, codes

# A rate this many times the next one of its table has most likely lost or gained a digit.
OUTLIER_GAP = 5
OUTLIER_SAMPLE = 5


def check_range(name: str, values: Floats, valid: Range, locate: Callable[[int], Place], findings: Findings) -> None:
    """Refuse impossible values and warn of unlikely ones. `locate` takes a position in the flat array."""
    values = values.ravel()
    too_low = values <= valid.low if valid.above_low else values < valid.low
    too_large = (np.abs(values) > LARGEST) & ~((values == np.inf) & valid.infinite)
    faults = Findings()
    outside = too_low | (values > valid.high)
    if valid.soft and outside.any():
        first = int(np.argmax(outside))
        message = f"{name} is {values[first]:g}, but should be {valid}; {outside.sum()} value(s) are not."
        findings.add(codes.OUTLIER.at(locate(first), message, "Check the series and its unit.", group=name))
    for position in np.flatnonzero(too_large | (outside & (not valid.soft)))[:MOST_FAULTS].tolist():
        value, place = values[position], locate(position)
        if valid.high == 1 and 1 < abs(value) <= 100 and value / 100 >= valid.low:
            message = f"{name} is {value:g}, which means {100 * value:g}%."
            hint = f"For {value:g}%, write {value / 100:g}, or give the unit as %."
            faults.add(codes.PERCENT.at(place, message, hint, group=place.file))
        else:
            size = f" and below {LARGEST:g} in size" if too_large[position] else ""
            message = f"{name} is {value:g}, but must be {valid}{size}."
            faults.add(codes.RANGE.at(place, message, "Check the value, its sign and its unit.", place.file))
    faults.raise_errors()
    if valid.usual < np.inf:
        for position in _outliers(values, valid.usual)[:MOST_FAULTS]:
            value, place = values[position], locate(position)
            low, high = (f"{value * shift:.6g}" for shift in (0.1, 10))
            findings.add(
                codes.OUTLIER.at(
                    place,
                    f"{name} is {value:g} ({100 * value:g}%), far from the usual.",
                    f"Check the decimal point: was {low if abs(value) > valid.usual / 10 else high} meant?",
                    group=f"{name} {value:g}",
                )
            )


def _outliers(values: Floats, usual: float) -> list[int]:
    odd = np.abs(values) > usual
    ranked = np.sort(values[values > 0])
    if len(ranked) >= OUTLIER_SAMPLE:
        odd |= values >= OUTLIER_GAP * ranked[-2]
        odd |= (values > 0) & (values * OUTLIER_GAP <= ranked[1])
    return [int(position) for position in np.flatnonzero(odd)]
