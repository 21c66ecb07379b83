"""A published table's rates for a system. Only the cells that the system needs are read; others may hold anything."""

import numpy as np
from numpy.typing import NDArray

from waccflow.capital.setting import Setting
from waccflow.capital.sites import Sites
from waccflow.capital.tables.account import Account
from waccflow.capital.tables.blank_labels import with_labels_repeated
from waccflow.capital.tables.cell_values import Cell, CellValues
from waccflow.capital.tables.choices import OpenChoiceError, open_choice
from waccflow.capital.tables.directions import Direction
from waccflow.capital.tables.layout import Layout
from waccflow.capital.tables.opening import open_table
from waccflow.capital.tables.rate_names import is_other_rate, rate_named, stated_basis
from waccflow.capital.tables.request import Request
from waccflow.capital.tables.row_selection import selected_rows, warn_of_misspelled_labels, warn_of_unlabelled_rows
from waccflow.capital.tables.wanted_names import Wanted, distinct_labels
from waccflow.capital.tables.yearly_rates import YearlyRates, YearRate
from waccflow.files.folder import File
from waccflow.finance import Floats
from waccflow.findings import Findings, InvalidInputError, Place, codes, shown
from waccflow.findings.origin import NOWHERE, Origin

# The rows that have a name, or its columns where the names run across.
Positions = frozenset[int]


class RateTable:
    def __init__(self, file: File, setting: Setting, rate: str, sites: Sites, findings: Findings) -> None:
        self._sites = sites
        self._findings = findings
        self._request = request = Request(setting, rate, sites, findings)
        whole, self._rows_filled = with_labels_repeated(open_table(file, request, findings))
        self._table = selected_rows(whole, request)
        self.layout = Layout(self._table, request)
        self._rows_unlabelled = warn_of_unlabelled_rows(whole, self.layout, request, findings)
        warn_of_misspelled_labels(self.layout, request, findings)
        self._values = CellValues(self.layout, request, findings)
        self._locations = self._matched(request.locations, self.layout.locations)
        self._technologies = self._matched(request.technologies, self.layout.technologies)
        self._yearly_rates = YearlyRates(self.layout, self._values, request)
        # What `read` has used, by the first cell of each rate.
        self._used: dict[Cell, YearRate] = {}

    def read(self) -> tuple[Floats, NDArray[np.object_]]:
        """By site and year: each rate, or NaN, and its `Origin`. An edge has a rate only if the table names it."""
        sites = self._sites
        values = np.full(sites.shape, np.nan)
        origins = np.full(sites.shape, NOWHERE, dtype=object)
        # Many of the system's technologies share one of the table's.
        known: dict[tuple[Positions, tuple[str, ...]], tuple[Floats, NDArray[np.object_]]] = {}
        faults = Findings()
        for technology, positions in self._technologies.items():
            rows = sites.technology == technology
            key = (positions, tuple(sites.location[rows]))
            try:
                if key not in known:
                    known[key] = self._of_technology(*key)
                values[rows], origins[rows] = known[key]
            except OpenChoiceError:
                raise
            except InvalidInputError as error:
                faults.extend(error.findings)
        faults.raise_errors()
        self._refuse_rows_of_another_rate()
        self._values.check_unit([reading for rate in self._used.values() for reading in rate.readings])
        self._warn_of_one_rate_for_all()
        self._findings.add(self.account().note())
        return values, origins

    def account(self) -> Account:
        """How `read` has read the table."""
        rates = [self._used[cell] for cell in sorted(self._used)]
        return Account(
            self.layout, self._request, self._read_columns(), rates, self._rows_filled, self._rows_unlabelled
        )

    def value_headers(self) -> dict[str, Place]:
        """The headers and labels that say what the values are, such as "WACC Real", with their places.

        The sheet's name and the titles above the header count only where these do not state a basis, and they do.
        """
        table = self._table
        texts = {self.layout.columns.full_name(at): table.place() for at in self._read_columns()}
        texts |= {label: table.place(row) for label, (row, _) in self._labels_that_name_a_rate().items()}
        for name, label in self._request.keys.get("where", {}).items():
            texts[str(label)] = self._request.setting.locate("where", name)
        titles = [table.sheet or "", *table.notes]
        if not any(map(stated_basis, texts)) and stated_basis(" ".join(titles)):
            title = next(filter(stated_basis, titles))
            texts[title.strip(',;" \r')] = Place(table.file)
        return texts

    def unmatched(self) -> list[str]:
        """The table's technologies and locations that nothing in the system is matched with."""
        names: list[str] = []
        layout = self.layout
        for direction, matched in ((layout.technologies, self._technologies), (layout.locations, self._locations)):
            used = set().union(*matched.values())
            names += (label for at, label in direction.labels(self._table).items() if at not in used)
        return distinct_labels(names)

    def typical_number_without_unit(self) -> float | None:
        """The median of the numbers in the columns that are read; None if the table states their unit."""
        return self._values.typical_number_without_unit(self._read_columns())

    def _matched(self, wanted: Wanted, direction: Direction) -> dict[str, Positions]:
        if not direction:
            return dict.fromkeys(wanted.names, frozenset())
        positions: dict[str, list[int]] = {}
        for at, label in direction.labels(self._table).items():
            positions.setdefault(label, []).append(at)
        wanted.require_mapped(list(positions))
        matches = wanted.match(positions).items()
        return {name: frozenset(at for label in own for at in positions[label]) for name, own in matches}

    def _read_columns(self) -> list[int]:
        """The columns of values, without those of technologies and locations that the system does not have."""
        layout = self.layout
        columns = set(layout.values)
        for direction, matched in ((layout.technologies, self._technologies), (layout.locations, self._locations)):
            if direction.across:
                columns &= set().union(*matched.values())
        return sorted(columns)

    def _of_technology(self, technology: Positions, locations: tuple[str, ...]) -> tuple[Floats, NDArray[np.object_]]:
        values = np.full((len(locations), len(self._sites.years)), np.nan)
        origins = np.full(values.shape, NOWHERE, dtype=object)
        used: dict[Cell, YearRate] = {}
        for location in filter(self._locations.__contains__, dict.fromkeys(locations)):
            if rates := self._yearly_rates.in_cells(self._cells(technology, self._locations[location])):
                rows = [row for row, own in enumerate(locations) if own == location]
                values[rows], origins[rows] = self._over_years(rates, used)
        self._values.check([reading for rate in used.values() for reading in rate.readings])
        self._used |= used
        return values, origins

    def _cells(self, technology: Positions, location: Positions) -> list[Cell]:
        rows: Positions | None = None
        columns = self.layout.values
        for direction, positions in ((self.layout.technologies, technology), (self.layout.locations, location)):
            if direction.across:
                columns = [at for at in columns if at in positions]
            elif direction:
                rows = positions if rows is None else rows & positions
        every_row = range(len(self._table.lines)) if rows is None else sorted(rows)
        return [Cell(row, column) for row in every_row for column in columns]

    def _over_years(self, rates: dict[int, YearRate], used: dict[Cell, YearRate]) -> tuple[Floats, list[Origin]]:
        """Linear between the table's years, and the nearest one's value outside them. Adds what it uses to `used`."""
        given = sorted(rates)
        years = self._sites.years
        origins = []
        for year in years:
            before = rates[max((known for known in given if known <= year), default=given[0])]
            after = rates[min((known for known in given if known >= year), default=given[-1])]
            used |= {rate.readings[0].cell: rate for rate in (before, after)}
            last = after.readings[-1 if "aggregate" in self._request.keys else 0]
            origins.append(
                Origin.between(self._table.place(before.readings[0].cell.row), self._table.place(last.cell.row))
            )
        return np.interp(years, given, [rates[year].value for year in given]), origins

    def _labels_that_name_a_rate(self) -> dict[str, Cell]:
        """Labels such as `tax rate` under `parameter`, in the rows that are read and the columns without a role."""
        layout = self.layout
        columns = [at for at in layout.columns.labels if at not in (*layout.label_columns, *layout.selecting)]
        rows = sorted({reading.cell.row for rate in self._used.values() for reading in rate.readings}, reverse=True)
        labels = {self._table.cells[at][row].strip(): Cell(row, at) for at in columns for row in rows}
        return {label: cell for label, cell in labels.items() if rate_named(label)}

    def _refuse_rows_of_another_rate(self) -> None:
        rate = self._request.rate
        for label, cell in self._labels_that_name_a_rate().items():
            if is_other_rate(label, rate):
                key = ("where", self.layout.columns.unique_name(cell.column))
                options = dict.fromkeys(distinct_labels(self._table.cells[cell.column]), "")
                question = f"This row holds {shown(label)}, and not {rate}. The table has these kinds of row"
                raise open_choice(self._table.place(*cell), question, key, options)

    def _warn_of_one_rate_for_all(self) -> None:
        """A row for a country that is not recognised would stand for every country."""
        layout = self.layout
        names = [at for at in layout.columns.labels if at not in (*layout.label_columns, layout.unit_column)]
        if layout.locations or layout.technologies or layout.selecting or 0 not in names or 0 in layout.columns.years:
            return
        label = self._table.cells[0][0]
        if not rate_named(label):
            message = f"{shown(label)} names nothing in the system, so its rate holds for all."
            hint = "Match it under `locations` or `technologies`, or select it with `where` if that is meant."
            self._findings.add(codes.UNKNOWN_LOCATION.at(self._table.place(0), message, hint))
