"""The WACC or one of its inputs, as far as the capital file gives it."""

from collections import Counter
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np

from waccflow.capital.file import CapitalFile
from waccflow.capital.header_checks import check_basis, check_equity
from waccflow.capital.origins import combined
from waccflow.capital.patterns import first_matches, fits_location, fits_name
from waccflow.capital.schema import RANGES, WITH_BASIS
from waccflow.capital.setting import Setting
from waccflow.capital.sites import Mask, Sites, Texts
from waccflow.finance import Floats
from waccflow.findings import Findings, Place, codes, shown
from waccflow.findings.origin import NOWHERE, Origin
from waccflow.typed.amounts.ranges import RATE


@dataclass(eq=False)
class Supplied:
    """Arrays are by half and year. A value is NaN where the file is silent."""

    values: Floats
    origins: Texts
    is_real: Mask
    place: Place
    # The names in its tables that nothing is matched with; None if it has no table.
    unmatched: list[str] | None
    # By the name of each file: how many sites it gives a value for.
    coverage: dict[str, int]


def read_supplied(rate: str, capital: CapitalFile, sites: Sites, findings: Findings) -> Supplied:
    reader = _Reader(rate, capital, sites, findings)
    sources = capital.sources(rate)
    cells = reduce(_Cells.or_else, map(reader.read, sources))
    files_of_sites = (first or second for first, second in cells.files[sites.halves.of_site, 0])
    coverage = Counter(filter(None, files_of_sites))
    return Supplied(cells.values, cells.origins, cells.is_real, sources[0].locate(), reader.unmatched, dict(coverage))


class _Cells(NamedTuple):
    """By half and year: a value or NaN, its origin, whether it is declared real, and the name of its file."""

    values: Floats
    origins: Texts
    is_real: Mask
    files: Texts

    def or_else(self, other: "_Cells") -> "_Cells":
        return self.replaced(np.isnan(self.values), other)

    def replaced(self, where: Mask, other: "_Cells") -> "_Cells":
        return _Cells(*(np.where(where, theirs, own) for own, theirs in zip(self, other, strict=True)))


class _Reader:
    def __init__(self, rate: str, capital: CapitalFile, sites: Sites, findings: Findings) -> None:
        self._rate = rate
        self._capital = capital
        self._sites = sites
        self._halves = sites.halves
        self._findings = findings
        self.unmatched: list[str] | None = None

    def read(self, setting: Setting) -> _Cells:
        if setting.is_table:
            cells = self._table(setting)
            return cells.or_else(self.read(setting["otherwise"])) if "otherwise" in setting.data else cells
        if not isinstance(setting.data, dict):
            return self._number(setting)
        if self._is_by_location(setting):
            matches = first_matches(setting, self._sites.nodes, fits_location, self._findings)
            return self._chosen(setting, matches, self._halves.node)
        # If no key fits anything, a misspelt node is as likely as a misspelt technology.
        names = self._sites.technologies + (() if self._names_technology(setting) else self._sites.nodes)
        matches = first_matches(setting, names, fits_name, self._findings)
        return self._chosen(setting, matches, self._halves.technology)

    def _number(self, setting: Setting) -> _Cells:
        place = setting.locate()
        if str(setting.data).lower().endswith((".csv", ".xlsx")):
            hint = "A table is named as {file: rates.csv}."
            raise codes.NOT_A_NUMBER.refusal(place, f"{shown(setting.data)} is no number or percentage.", hint)
        number = setting.rate(self._rate, RANGES[self._rate], self._findings)
        return self._everywhere(number, Origin.at(place), place.file.rpartition("/")[2])

    def _table(self, setting: Setting) -> _Cells:
        # The reader of tables is large, and most datasets name no table.
        from waccflow.capital.tables.rate_table import RateTable

        file = self._capital.table(setting)
        table = RateTable(file, setting, self._rate, _nodes_then_edges(self._sites), self._findings)
        rates, origins = self._by_half(*table.read())
        self.unmatched = [*(self.unmatched or ()), *table.unmatched()]
        check_basis(self._rate, setting, table.value_headers(), self._capital.inflation, self._findings)
        check_equity(self._rate, table.value_headers(), self._findings)
        if "plus" in setting.data:
            rates = rates + setting["plus"].rate("plus", RATE, self._findings)
            plus = Origin.at(setting.locate("plus"))
            origins = combined(lambda origin: origin.joined(" plus ", plus), origins)
            _check_sums(self._rate, rates, setting.locate("plus"))
        has_value = ~np.isnan(rates)
        is_real = setting.data.get("basis") == "real" and self._rate in WITH_BASIS
        return _Cells(rates, origins, has_value & is_real, np.where(has_value, file.name, "").astype(object))

    def _by_half(self, rates: Floats, origins: Texts) -> tuple[Floats, Texts]:
        """Each half takes its edge's rate if the table has one, and otherwise that of its node."""
        sites = self._sites
        halves = self._halves
        node_rows = halves.technology_positions * len(sites.nodes) + halves.node_positions
        edge_rows = node_rows.copy()
        edges = np.flatnonzero(sites.is_edge)
        edge_rows[halves.of_site[edges]] = len(rates) - len(edges) + np.arange(len(edges))[:, None]
        rows = np.where(np.isnan(rates[edge_rows, 0]), node_rows, edge_rows)
        return rates[rows], origins[rows]

    def _is_by_location(self, mapping: Setting) -> bool:
        """A mapping is by technology if any of its keys names one, even if a node has the same name."""
        names_node = any(fits_location(key, node) for key in mapping.data.keys() - {"*"} for node in self._sites.nodes)
        return names_node and not self._names_technology(mapping)

    def _names_technology(self, mapping: Setting) -> bool:
        return any(fits_name(key, name) for key in mapping.data.keys() - {"*"} for name in self._sites.technologies)

    def _chosen(self, mapping: Setting, matches: dict[str, str], names: Texts) -> _Cells:
        """Each half takes the value of the pattern that its name matches."""
        patterns = np.array([matches.get(name) for name in names], dtype=object)
        cells = self._everywhere(np.nan, NOWHERE, "")
        for pattern in mapping.data:
            cells = cells.replaced((patterns == pattern)[:, None], self.read(mapping[pattern]))
        return cells

    def _everywhere(self, value: float, origin: Origin, file: str) -> _Cells:
        shape = self._halves.shape
        origins = np.full(shape, origin, dtype=object)
        return _Cells(np.full(shape, value), origins, np.full(shape, False), np.full(shape, file, dtype=object))


def _nodes_then_edges(sites: Sites) -> Sites:
    """What a table is asked for: every technology at every node, followed by the sites that are edges."""
    nodes = Sites.at_every_node(sites.technologies, sites.nodes, sites.years)
    return Sites(
        technology=np.concatenate([nodes.technology, sites.technology[sites.is_edge]]),
        location=np.concatenate([nodes.location, sites.location[sites.is_edge]]),
        ends=np.concatenate([nodes.ends, sites.ends[sites.is_edge]]),
        nodes=sites.nodes,
        years=sites.years,
    )


def _check_sums(rate: str, sums: Floats, place: Place) -> None:
    valid = RANGES[rate]
    outside = sums[(sums < valid.low) | (sums > valid.high)]
    if len(outside):
        message = f"With this, {rate} comes to {outside[0]:g}, but must be {valid}."
        raise codes.RANGE.refusal(place, message, "Check it.")
