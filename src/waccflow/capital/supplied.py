"""The WACC or one of its inputs, as far as the capital file gives it."""

from collections import Counter
from dataclasses import dataclass, field
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from waccflow.capital.file import CapitalFile
from waccflow.capital.patterns import first_matches, fits_location, fits_name
from waccflow.capital.schema import RANGES
from waccflow.capital.setting import Setting
from waccflow.capital.sites import Sites
from waccflow.capital.tables.rate_table import RateTable
from waccflow.finance import Floats
from waccflow.findings import Findings, Place, codes
from waccflow.typed.amounts.ranges import RATE


@dataclass(eq=False)
class Supplied:
    """By site and year. NaN is left to the dataset."""

    values: Floats
    # Each value's file and line.
    origins: NDArray[np.object_]
    place: Place
    # The names in its tables that nothing is matched with; None if it has no table.
    unmatched: list[str] | None = None
    # How many sites each file gives a value for.
    coverage: dict[str, int] = field(default_factory=dict)


def read_supplied(rate: str, capital: CapitalFile, sites: Sites, findings: Findings) -> Supplied:
    reader = _Reader(rate, capital, sites, findings)
    sources = capital.sources(rate)
    cells = reduce(_Cells.or_else, map(reader.read, sources))
    coverage = Counter(filter(None, cells.files[:, 0]))
    return Supplied(cells.values, cells.origins, sources[0].locate(), reader.unmatched, dict(coverage))


class _Cells(NamedTuple):
    """By site and year: a value or NaN, its file and line, and the name of that file."""

    values: Floats
    origins: NDArray[np.object_]
    files: NDArray[np.object_]

    def or_else(self, other: "_Cells") -> "_Cells":
        return self.replaced(np.isnan(self.values), other)

    def replaced(self, where: NDArray[np.bool_], other: "_Cells") -> "_Cells":
        return _Cells(*(np.where(where, theirs, own) for own, theirs in zip(self, other, strict=True)))


class _Reader:
    def __init__(self, rate: str, capital: CapitalFile, sites: Sites, findings: Findings) -> None:
        self._rate = rate
        self._capital = capital
        self._sites = sites
        self._findings = findings
        self._technologies = list(sites.technologies)
        self.unmatched: list[str] | None = None

    def read(self, setting: Setting) -> _Cells:
        if setting.is_table:
            return self._table(setting)
        if not isinstance(setting.data, dict):
            place = setting.locate()
            if str(setting.data).lower().endswith((".csv", ".xlsx")):
                hint = "A table is named as {file: rates.csv}."
                raise codes.NOT_A_NUMBER.refusal(place, f"{setting.data!r} is no number or percentage.", hint)
            number = setting.rate(self._rate, RANGES[self._rate], self._findings)
            return self._everywhere(number, str(place), place.file.rpartition("/")[2])
        if self._is_by_location(setting):
            return self._by_location(setting)
        matches = first_matches(setting, self._technologies, fits_name, self._findings)
        return self._chosen(setting, matches, self._sites.technology)

    def _table(self, setting: Setting) -> _Cells:
        file = self._capital.table(setting)
        sites = self._sites
        nodes = sites.ends.T.ravel()
        both = Sites(
            np.tile(sites.technology, 3),
            np.concatenate([sites.location, sites.end_names.T.ravel()]),
            np.concatenate([sites.ends, np.column_stack([nodes, nodes])]),
            sites.nodes,
            sites.years,
        )
        table = RateTable(file, setting, self._rate, both, self._findings)
        all_rates, all_origins = table.read()
        rates, start, end = np.split(all_rates, 3)
        origins, first, second = np.split(all_origins, 3)
        means = np.frompyfunc(lambda one, other: one.joined(" to ", other), 2, 1)(first, second)
        origins = np.asarray(np.frompyfunc(str, 1, 1)(np.where(np.isnan(rates), means, origins)))
        rates = np.where(np.isnan(rates), (start + end) / 2, rates)
        self.unmatched = [*(self.unmatched or ()), *table.unmatched()]
        if "plus" in setting.data:
            rates = rates + setting["plus"].rate("plus", RATE, self._findings)
            origins = origins + f" plus {setting.locate('plus')}"
            _check_sums(self._rate, rates, setting.locate("plus"))
        cells = _Cells(rates, origins, np.where(np.isnan(rates), "", file.name).astype(object))
        return cells.or_else(self.read(setting["otherwise"])) if "otherwise" in setting.data else cells

    def _is_by_location(self, mapping: Setting) -> bool:
        """Technologies come first, should a node share a name with one."""
        patterns = [pattern for pattern in mapping.data if pattern != "*"]
        if any(fits_name(pattern, name) for pattern in patterns for name in self._technologies):
            return False
        return any(fits_location(pattern, node) for pattern in patterns for node in self._sites.nodes)

    def _by_location(self, mapping: Setting) -> _Cells:
        """An edge takes the mean of its two nodes."""
        nodes = self._sites.nodes
        matches = first_matches(mapping, nodes, fits_location, self._findings)
        start, end = (self._chosen(mapping, matches, np.array(nodes, dtype=object)[at]) for at in self._sites.ends.T)
        values = (start.values + end.values) / 2
        origins = np.where(start.origins == end.origins, start.origins, start.origins + " and " + end.origins)
        return _Cells(values, origins, np.where(np.isnan(values), "", start.files))

    def _chosen(self, mapping: Setting, matches: dict[str, str], names: NDArray[np.object_]) -> _Cells:
        """Each site takes the value of the pattern that its name matches."""
        cells = self._everywhere(np.nan, "", "")
        for pattern in mapping.data:
            own = np.isin(names, [name for name, match in matches.items() if match == pattern])
            cells = cells.replaced(own[:, None], self.read(mapping[pattern]))
        return cells

    def _everywhere(self, value: float, origin: str, file: str) -> _Cells:
        shape = (len(self._sites), len(self._sites.years))
        return _Cells(np.full(shape, value), np.full(shape, origin, dtype=object), np.full(shape, file, dtype=object))


def _check_sums(rate: str, sums: Floats, place: Place) -> None:
    valid = RANGES[rate]
    outside = sums[(sums < valid.low) | (sums > valid.high)]
    if len(outside):
        raise codes.RANGE.refusal(
            place, f"With this, {rate} comes to {outside[0]:g}, but must be {valid}.", "Check it."
        )
