"""A published table's rates for a system. Only the cells that the system needs are read; others may hold anything."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from waccflow.capital.patterns import fits_location, fits_name
from waccflow.capital.setting import Setting
from waccflow.capital.sites import Sites
from waccflow.capital.tables import table_shape
from waccflow.capital.tables.cell_values import Cell, CellValues, Point
from waccflow.capital.tables.table_shape import Direction, Shape, named_column, year_of
from waccflow.capital.tables.wanted_names import Wanted, distinct_labels
from waccflow.files.folder import File
from waccflow.files.names import folded
from waccflow.finance import Floats
from waccflow.findings import Findings, InvalidInputError, Place, codes, did_you_mean, listing, shown
from waccflow.findings.origin import NOWHERE, Origin
from waccflow.typed.amounts.numbers import PERCENT
from waccflow.typed.tables.headers import heading
from waccflow.typed.tables.table import Table, read_table


def open_table(file: File, setting: Setting, names: list[str], findings: Findings) -> Table:
    """The rows that `where` selects, with the units taken from the headers. `names` help to find the header."""
    data = setting.data
    landmarks = [*table_shape.LOCATION_HEADERS, *table_shape.TECHNOLOGY_HEADERS, "year", *names]
    landmarks += map(str, [data.get("column", "value"), *data.get("where", ()), *data.get("technologies", {}).values()])
    sheet = str(data["sheet"]) if "sheet" in data else None
    table = read_table(file, landmarks, findings, sheet, repeats=True)
    units = {at: found for at, found in enumerate(map(heading, table.header)) if found.unit in (PERCENT, "1")}
    units = {at: found for at, found in units.items() if table.header[at].strip() not in names}
    header = [units[at].name if at in units else name for at, name in enumerate(table.header)]
    table = replace(table, header=header, units={at: found.unit for at, found in units.items()})
    for name in data.get("where", ()):
        table = _narrowed(table, Setting(name, setting["where"][name].locate), str(data["where"][name]))
    return table


def _narrowed(table: Table, column: Setting, value: str) -> Table:
    cells = table.cells[named_column(table, column)]
    wanted = folded(value).removesuffix(".0")
    rows = [row for row, cell in enumerate(cells) if folded(cell).removesuffix(".0") == wanted]
    if not rows:
        found = distinct_labels(cells)
        message = f"No row has {shown(value)} as its {column.data}; the table has {listing(found, most=30)}."
        raise codes.UNKNOWN_NAME.refusal(column.locate(), message, did_you_mean(value, found, "Name one of those."))
    return table.with_rows(rows)


class RateTable:
    def __init__(self, file: File, setting: Setting, rate: str, sites: Sites, findings: Findings) -> None:
        self._setting = setting
        self._sites = sites
        self._findings = findings
        names = list(sites.technologies)
        places = [*sites.nodes, *sites.edges]
        self._table = open_table(file, setting, names, findings)
        technologies = Wanted("technologies", names, setting, fits_name, findings)
        locations = Wanted("locations", places, setting, fits_location, findings)

        shape = Shape(self._table, setting, rate)
        self._years = shape.years
        self._locations = shape.locations(locations)
        self._technologies = shape.technologies(technologies, self._locations)
        self._columns = shape.value_columns(technologies, self._locations, self._technologies, self._years)
        self._values = CellValues(self._table, setting, rate, self._locations.column or 0, findings)
        self._location_cells = self._matched(locations, self._locations)
        self._technology_cells = self._matched(technologies, self._technologies)
        self._check_year()

    def read(self) -> tuple[Floats, NDArray[np.object_]]:
        """By site and year: each rate, or NaN, and its `Origin`. An edge has a rate only if the table names it."""
        sites = self._sites
        values = np.full(sites.shape, np.nan)
        origins = np.full(sites.shape, NOWHERE, dtype=object)
        # Many technologies share one of the table's.
        known: dict[tuple[frozenset[int], tuple[str, ...]], tuple[Floats, NDArray[np.object_]]] = {}
        faults = Findings()
        for technology, cells in self._technology_cells.items():
            rows = sites.technology == technology
            key = (cells, tuple(sites.location[rows]))
            with faults.collecting():
                if key not in known:
                    known[key] = self._at(*key)
                values[rows], origins[rows] = known[key]
        faults.raise_errors()
        self._warn_of_one_rate_for_all()
        return values, origins

    def value_headers(self) -> dict[str, Place]:
        """The headers and selected labels that say what the values are, such as "WACC Real", with their places."""
        table = self._table
        headers = {table.header[at].strip(): Place(table.file, table.header_line) for at in self._columns}
        selected = self._setting.data.get("where", {})
        return headers | {str(value): self._setting.locate("where", key) for key, value in selected.items()}

    def unmatched(self) -> list[str]:
        """The table's technologies and locations that nothing in the system is matched with."""
        names: list[str] = []
        for direction, cells in ((self._technologies, self._technology_cells), (self._locations, self._location_cells)):
            used = set().union(*cells.values())
            positions = direction.across or range(len(self._table.lines))
            labelled = zip(positions, direction.labels(self._table), strict=False)
            names += (label for at, label in labelled if at not in used)
        return distinct_labels(names)

    def _matched(self, wanted: Wanted, direction: Direction) -> dict[str, frozenset[int]]:
        """For each of the system's names, its rows, or its columns where the table runs across."""
        if not direction:
            return dict.fromkeys(wanted.names, frozenset())
        labels = direction.labels(self._table)
        wanted.require_mapped(labels)
        positions: dict[str, list[int]] = {}
        for at, label in zip(direction.across or range(len(labels)), labels, strict=True):
            positions.setdefault(label, []).append(at)
        matches = wanted.match(labels).items()
        return {name: frozenset(at for label in own for at in positions[label]) for name, own in matches}

    def _check_year(self) -> None:
        if "year" not in self._setting.data:
            return
        year = self._setting.data["year"]
        years = sorted(filter(None, set(map(year_of, self._years.labels(self._table)))))
        if year not in years:
            message = f"The table has no values for {year}; its years are {listing(years, most=40) or 'not stated'}."
            hint = "Name one of those, or leave `year` out."
            raise codes.UNKNOWN_NAME.refusal(self._setting.locate("year"), message, hint)

    def _at(self, technology: frozenset[int], locations: tuple[str, ...]) -> tuple[Floats, NDArray[np.object_]]:
        values = np.full((len(locations), len(self._sites.years)), np.nan)
        origins = np.full(values.shape, NOWHERE, dtype=object)
        used: dict[Cell, Point] = {}
        for at, location in enumerate(locations):
            if location in self._location_cells:
                points = self._series(self._cells(technology, self._location_cells[location]))
                if points:
                    values[at], origins[at] = self._over_years(points, used)
        self._values.check_ranges(list(used.values()))
        return values, origins

    def _cells(self, technology: frozenset[int], location: frozenset[int]) -> list[Cell]:
        rows: frozenset[int] | None = None
        columns = self._columns
        for direction, positions in ((self._technologies, technology), (self._locations, location)):
            if direction.across:
                columns = tuple(sorted(positions))
            elif direction:
                rows = positions if rows is None else rows & positions
        every_row = range(len(self._table.lines)) if rows is None else sorted(rows)
        return [Cell(row, column) for row in every_row for column in columns]

    def _series(self, cells: list[Cell]) -> dict[int, Point]:
        """By year, which is 0 in a table without years."""
        points: dict[int, Point] = {}
        for cell in cells:
            if self._values.is_empty(cell):
                continue
            year = self._year(cell)
            if self._setting.data.get("year", year) == year:
                point = self._values.point(cell)
                if points.setdefault(year, point).value != point.value:
                    raise self._conflict(points[year], point)
        return points

    def _year(self, cell: Cell) -> int:
        if not self._years:
            return 0
        column = self._years.column
        text = self._table.header[cell.column] if column is None else self._table.cells[column][cell.row]
        year = year_of(text)
        if year is None:
            hint = "Give one value for each year, or select rows with `where`."
            place = self._table.place(cell.row, column)
            raise codes.NOT_A_NUMBER.refusal(place, f"{shown(text)} is no year.", hint, group=self._table.file)
        return year

    def _over_years(self, points: dict[int, Point], used: dict[Cell, Point]) -> tuple[Floats, list[Origin]]:
        """Linear between the table's years, and the nearest one's value outside them."""
        given = sorted(points)
        years = self._sites.years
        origins = []
        for year in years:
            before = points[max((known for known in given if known <= year), default=given[0])]
            after = points[min((known for known in given if known >= year), default=given[-1])]
            used |= {before.cell: before, after.cell: after}
            lines = (int(self._table.lines[point.cell.row]) for point in (before, after))
            origins.append(Origin.between(*(Place(self._table.file, line) for line in lines)))
        return np.interp(years, given, [points[year].value for year in given]), origins

    def _warn_of_one_rate_for_all(self) -> None:
        """A lone row for a country that is not recognised would stand for every country."""
        table = self._table
        is_general = not self._locations and not self._technologies and "where" not in self._setting.data
        if is_general and 0 not in (*self._columns, self._years.column, self._values.unit_column) and len(table.lines):
            message = f"{shown(table.cells[0][0])} names nothing in the system, so its rate holds for all."
            hint = "Match it under `locations` or `technologies`, or select it with `where` if that is meant."
            self._findings.add(codes.UNKNOWN_LOCATION.at(table.place(0), message, hint))

    def _conflict(self, first: Point, second: Point) -> InvalidInputError:
        table = self._table
        keys = (*self._columns, self._locations.column, self._technologies.column)
        differing = [at for at, cells in enumerate(table.cells) if cells[first.cell.row] != cells[second.cell.row]]
        choices = [at for at in differing if at not in keys]
        hint = "Keep one row for each key."
        if choices:
            choice = f"{table.header[choices[0]].strip()}: {table.cells[choices[0]][first.cell.row].strip()}"
            hint = f"Select one kind of row in a capital file, as with `where: {{{choice}}}`."
            if not self._locations:
                nodes = listing(self._sites.nodes)
                hint = f"No column names {nodes}: match them under `locations`, or else select rows with `where`."
        message = f"This row gives {second.value:g} where line {table.lines[first.cell.row]} gives {first.value:g}."
        return codes.DUPLICATE.refusal(table.place(second.cell.row), message, hint, group=table.file)
