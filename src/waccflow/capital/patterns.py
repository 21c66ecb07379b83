"""The capital file's names and patterns, such as `wind_*`, held against a system's technologies and locations."""

from collections.abc import Callable, Iterable, Sequence
from fnmatch import fnmatchcase

import numpy as np
from numpy.typing import NDArray

from waccflow.capital.setting import Setting
from waccflow.capital.sites import Sites
from waccflow.files.names import folded
from waccflow.findings import Findings, Place, codes, did_you_mean, listing, shown
from waccflow.typed.countries import country_code

Fits = Callable[[str, str], bool]


def fits_name(pattern: str, name: str) -> bool:
    return folded(pattern) == folded(name) or fnmatchcase(folded(name), folded(pattern))


def fits_location(pattern: str, name: str) -> bool:
    """Also as the same country, so that GR and Greece both name the node EL."""
    if fits_name(pattern, name):
        return True
    code = country_code(pattern)
    return code is not None and code == country_code(name)


def first_matches(mapping: Setting, names: Sequence[str], fits: Fits, findings: Findings) -> dict[str, str]:
    """For each name that one fits, the first of the mapping's patterns."""
    matches: dict[str, str] = {}
    for pattern in mapping.data:
        fitting = [name for name in names if fits(pattern, name)]
        free = [name for name in fitting if name not in matches]
        matches |= dict.fromkeys(free, pattern)
        if not fitting:
            _warn_of_stranger(pattern, names, mapping.locate(pattern), findings)
        elif not free and pattern != "*":
            message = f"{shown(pattern)} never applies: the first match wins, and an earlier pattern fits too."
            findings.add(codes.UNKNOWN_KEY.at(mapping.locate(pattern), message, "Move it up."))
    return matches


def selected_ends(change: Setting, sites: Sites, findings: Findings) -> NDArray[np.bool_]:
    """By site and its two nodes: whether the change's `technologies` and `locations` select it there."""
    selected = np.ones(sites.ends.shape, dtype=np.bool_)
    if "technologies" in change.data:
        names = list(sites.technologies)
        chosen = _selected(change["technologies"], names, fits_name, findings)
        selected &= np.isin(sites.technology, chosen)[:, None]
    if "locations" in change.data:
        nodes = sites.nodes
        chosen = _selected(change["locations"], [*nodes, *sites.edges], fits_location, findings)
        selected &= np.isin(nodes, chosen)[sites.ends] | np.isin(sites.location, chosen)[:, None]
    return selected


def _selected(patterns: Setting, names: Sequence[str], fits: Fits, findings: Findings) -> list[str]:
    typed = patterns.data if isinstance(patterns.data, list) else [patterns.data]
    chosen = []
    for pattern in map(str, typed):
        fitting = [name for name in names if fits(pattern, name)]
        if not fitting:
            _warn_of_stranger(pattern, names, patterns.locate(), findings)
        chosen += fitting
    return chosen


def _warn_of_stranger(pattern: str, names: Iterable[str], place: Place, findings: Findings) -> None:
    hint = did_you_mean(pattern, names, f"The system has {listing(names, most=30)}.")
    findings.add(
        codes.UNKNOWN_KEY.at(place, f"{shown(pattern)} fits nothing in the system, so it has no effect.", hint)
    )
