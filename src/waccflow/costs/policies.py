"""A policy of the capital file, applied to the WACC by site and year."""

import numpy as np
from numpy.typing import NDArray

from waccflow.capital.patterns import selected_ends
from waccflow.capital.setting import Setting
from waccflow.dataset.reading.sites import Sites
from waccflow.finance import Floats
from waccflow.findings import Findings, codes
from waccflow.typed.amounts.ranges import RATE, Range

FACTOR = Range(0, 20)
# A factor this small was more likely meant as a change.
SMALL_FACTOR = 0.25
OPERATIONS = {"add": np.add, "times": np.multiply, "cap": np.minimum, "floor": np.maximum}


def changed(wacc: Floats, change: Setting, sites: Sites, findings: Findings) -> Floats:
    """The WACC after one change, whose operations apply in the order in which they are written."""
    shares = selected_ends(change, sites, findings).mean(axis=1, keepdims=True)
    years = np.array(sites.axes.years)
    first_year = change.data.get("converge", {}).get("from", change.data.get("from", years[0]))
    result = wacc
    for name in change.data:
        if name == "converge":
            result = _converged(result, change.data[name], shares[:, 0] > 0, first_year, sites)
        elif name == "set":
            result = np.full(wacc.shape, change[name].rate(name, RATE, findings))
        elif name in OPERATIONS:
            number = change[name].rate(name, FACTOR if name == "times" else RATE, findings)
            if name == "times" and number:
                warn_of_small_factor(number, change[name], findings)
            result = OPERATIONS[name](result, number)
    # An edge with one selected node goes half of the way.
    partly = wacc + shares * (result - wacc)
    return np.where(years >= first_year, np.where(shares == 1, result, partly), wacc)


def warn_of_small_factor(factor: float, setting: Setting, findings: Findings) -> None:
    if factor <= SMALL_FACTOR:
        message = f"times multiplies, so {factor:g} leaves only {factor:.0%} of the rate."
        hint = f"If it is meant as a change, write {1 + factor:g}."
        findings.add(codes.OUTLIER.at(setting.locate(), message, hint))


def _converged(
    wacc: Floats, how: dict[str, str | int], selected: NDArray[np.bool_], first_year: int, sites: Sites
) -> Floats:
    """w + s·(target − w), with s = (year − from) / (by − from) within 0 and 1, and that year's target."""
    years = np.array(sites.axes.years)
    span = int(how.get("by", first_year)) - first_year
    progress = np.clip((years - first_year) / span, 0, 1) if span > 0 else np.ones(len(years))
    # Across locations, each technology has a target of its own, and the other way round.
    groups = sites.technology if how["across"] == "locations" else sites.location
    target = wacc.copy()
    for group in set(groups[selected]):
        members = selected & (groups == group)
        target[members] = wacc[members].min(axis=0) if how["to"] == "lowest" else wacc[members].mean(axis=0)
    return np.where(progress == 1, target, wacc + progress * (target - wacc))
