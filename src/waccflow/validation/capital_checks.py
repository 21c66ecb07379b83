"""What the capital file and the dataset leave open between them."""

import numpy as np
from numpy.typing import NDArray

from waccflow.capital.schema import RATES, WACC
from waccflow.costs.cost_of_capital import Capital
from waccflow.costs.markups import CONSTRUCTION, TAX
from waccflow.costs.rates import Rates
from waccflow.costs.uncertainty.variations import read_variations
from waccflow.dataset.reading.sites import Sites
from waccflow.dataset.selection.outline import Outline
from waccflow.findings import Findings, Place, codes, did_you_mean, listing


def check_capital(capital: Capital, findings: Findings) -> None:
    """Refuses a WACC or a markup that cannot be computed."""
    file = capital.scenario.outline.capital
    if not file:
        return
    faults = Findings()
    is_calculated = np.isnan(capital.given.values)
    for rates in capital.input_rates.values():
        _require(rates, is_calculated, "the calculated WACC", capital, faults)
    if tax := capital.markups.tax_rate:
        _require(tax, np.ones_like(is_calculated), TAX, capital, faults)
        if (tax.values >= 1).any():
            faults.add(codes.RANGE.at(_place(tax, capital), "A tax rate of 100% leaves nothing to earn.", "Check it."))
    faults.raise_errors()
    for rates in (capital.given, *capital.input_rates.values()):
        _warn_of_gaps(rates, capital, findings)
    read_variations(capital, findings)
    construction = file.setting(CONSTRUCTION)
    if construction and capital.markups.construction_time is not None and not capital.markups.construction_time.any():
        message = f"{CONSTRUCTION} changes nothing, because no technology has a construction_time."
        findings.add(codes.WACC_UNUSED.at(construction.locate(), message, "Give the technologies one."))


def check_rates_are_read(outlines: list[Outline], findings: Findings) -> None:
    """`outlines` are those of every scenario."""
    file = outlines[0].capital
    read = {rate for outline in outlines for rate in file.rates_read(outline.mode)}
    for rate in RATES:
        if rate not in read and (setting := file.setting(rate)):
            hint = "Check variable_CoC and calculate_WACC in the options."
            if rate == "tax_rate":
                hint = f"It counts for a calculated WACC and for {TAX}. Add one of these, or remove it."
            findings.add(codes.WACC_UNUSED.at(setting.locate(), f"{rate} is given, but no scenario uses it.", hint))
    uncertainty = file.setting("uncertainty")
    for position, variation in enumerate(uncertainty.data["vary"] if uncertainty else ()):
        if uncertainty and variation["parameter"] not in (WACC, *read):
            message = f"{variation['parameter']} is varied, but no scenario calculates its WACC, so nothing moves."
            findings.add(codes.WACC_UNUSED.at(uncertainty.locate("vary", position), message, "Vary the WACC itself."))


def _require(rates: Rates, needed: NDArray[np.bool_], purpose: str, capital: Capital, faults: Findings) -> None:
    gaps = np.asarray((np.isnan(rates.values) & needed).any(axis=1))
    if not gaps.any():
        return
    message = f"Neither the capital file nor the dataset gives {rates.name}, which {purpose} needs."
    hint = f"Add {rates.name} to the capital file."
    if rates.supplied:
        message = f"{rates.name}, which {purpose} needs, is missing for {_described(gaps, capital.sites)}."
        hint = _mend(rates, gaps, capital.sites)
    faults.add(codes.VALUE_MISSING.at(_place(rates, capital), message, hint))


def _warn_of_gaps(rates: Rates, capital: Capital, findings: Findings) -> None:
    supplied = rates.supplied
    takes_discount_rate = capital.mode == "given" and rates is capital.given
    gaps = np.asarray(np.isnan(rates.values).any(axis=1) & takes_discount_rate)
    # A mapping leaves others to the dataset on purpose. A table may just lack them.
    if supplied and supplied.unmatched is not None:
        gaps |= np.isnan(supplied.values).any(axis=1)
    if not gaps.any():
        return
    fallback = "the dataset's own WACC, or else its discount rate" if takes_discount_rate else "the dataset's own"
    message = f"No {rates.name} is given for {_described(gaps, capital.sites)}. They keep {fallback}."
    findings.add(codes.WACC_TABLE_GAP.at(_place(rates, capital), message, _mend(rates, gaps, capital.sites)))


def _described(gaps: NDArray[np.bool_], sites: Sites) -> str:
    """Whole technologies, and then the locations that others lack."""
    absent = [technology.name for technology, rows in sites.rows.items() if gaps[rows].size and gaps[rows].all()]
    present = ~np.isin(sites.technology, absent)
    places = []
    # An edge lacks a value where one of its nodes does, so nodes come first.
    lacking = set(sites.location[gaps & present])
    for location in filter(lacking.__contains__, (*sites.axes.nodes.selected, *sites.axes.edges.selected)):
        here = present & (sites.location == location)
        places.append(location if gaps[here].all() else f"{location} ({listing(sites.technology[here & gaps], 3)})")
    return "; ".join(filter(None, [listing(absent, most=100), listing(places, most=30)]))


def _mend(rates: Rates, gaps: NDArray[np.bool_], sites: Sites) -> str:
    unmatched = rates.supplied.unmatched if rates.supplied else None
    if unmatched is None:
        return f"Give {rates.name} for them, as with the pattern '*'."
    lacking = {*sites.technology[gaps], *sites.location[gaps]}
    mend = "Match them under `technologies` or `locations` in a capital file, or give `otherwise`."
    for name in unmatched[:300]:
        if slip := did_you_mean(name, lacking, cutoff=0.8):
            return f"The table has {name!r}. {slip} {mend}"
    return f"{mend} The table also has {listing(unmatched, most=30)}." if unmatched else mend


def _place(rates: Rates, capital: Capital) -> Place:
    document = capital.scenario.outline.capital.document
    if rates.supplied:
        return rates.supplied.place
    return document.place() if document else Place("")
