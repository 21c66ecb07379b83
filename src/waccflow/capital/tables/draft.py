"""A capital file for a published table, with proposed matches. It is only text, until a person has checked it."""

import difflib
import json
import re
import statistics
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from waccflow.capital.patterns import fits_location, fits_name
from waccflow.capital.schema import COUNTRY_INPUTS
from waccflow.capital.setting import Setting
from waccflow.capital.sites import Sites
from waccflow.capital.tables import table_shape
from waccflow.capital.tables.proposals import proposed
from waccflow.capital.tables.rate_table import RateTable, open_table
from waccflow.capital.tables.table_shape import Direction, Shape
from waccflow.capital.tables.wanted_names import Wanted, distinct_labels
from waccflow.files.folder import File
from waccflow.files.syntax.workbook import Workbook
from waccflow.findings import Findings, Place, listing
from waccflow.typed.file_kinds import is_workbook

# A typical rate above this is a percentage.
LARGEST_FRACTION = 0.5
LARGEST_DEBT_RATIO = 1.0
FAULTS_SHOWN = 5


class Draft:
    """`keys` are those of the table that the user has settled: its `file`, and perhaps its `sheet`."""

    def __init__(self, file: File, keys: dict[str, Any], rate: str, sites: Sites, findings: Findings) -> None:
        self._file = file
        self._keys = dict(keys)
        self._rate = rate
        self._sites = sites
        self._names = list(sites.technologies)
        self._proposes_sheet = is_workbook(file.name) and "sheet" not in keys and self._find_sheet()
        self._table = open_table(file, self._setting(), self._names, findings)
        self._shape = Shape(self._table, self._setting(), rate)

    def text(self) -> str:
        lines = [f"{key}: {_quoted(value)}" for key, value in self._keys.items()]
        if self._proposes_sheet:
            lines[-1] += "  # proposed"
        locations = self._location_direction()
        lines += self._technologies(locations)
        lines += self._locations(locations)
        lines += self._unit()
        lines += self._remaining_faults()
        heading = "# A draft: check each line that says `proposed`, and name the file with --capital."
        return "\n".join([heading, f"{self._rate}:", *(f"  {line}" for line in lines)]) + "\n"

    def _setting(self) -> Setting:
        return Setting(self._keys, lambda *_: Place(self._file.label))

    def _find_sheet(self) -> bool:
        """The first with a column that names most of the system's nodes."""
        wanted = self._wanted("locations")
        for sheet in Workbook(self._file).fitting_sheets(lambda _: True):
            with Findings().collecting():
                setting = Setting({"sheet": sheet}, self._setting().locate)
                table = open_table(self._file, setting, self._names, Findings())
                if any(2 * len(wanted.match(cells)) > len(wanted.names) for cells in table.cells):
                    self._keys["sheet"] = sheet
                    return True
        return False

    def _wanted(self, kind: str) -> Wanted:
        if kind == "technologies":
            return Wanted(kind, self._names, Setting({}, self._setting().locate), fits_name, Findings())
        nodes = self._sites.nodes
        return Wanted(kind, nodes, Setting({}, self._setting().locate), fits_location, Findings())

    def _location_direction(self) -> Direction:
        with Findings().collecting():
            return self._shape.locations(self._wanted("locations"))
        return Direction(self._table.column(*table_shape.LOCATION_HEADERS))

    def _technologies(self, locations: Direction) -> Iterator[str]:
        column = self._table.column(*table_shape.TECHNOLOGY_HEADERS)
        if column is not None:
            yield from self._matches(distinct_labels(self._table.cells[column]))
            return
        if locations.across or self._shape.years.across:
            return
        others = (locations.column, self._shape.years.column)
        headers = distinct_labels(self._table.header[at] for at in self._shape.number_columns if at not in others)
        if self._rate not in COUNTRY_INPUTS and any(proposed(name, headers) for name in self._names):
            yield from self._matches(headers)
        elif headers:
            yield from self._column(headers)

    def _matches(self, labels: list[str]) -> Iterator[str]:
        known = self._wanted("technologies").match(labels)
        proposals = {name: proposed(name, labels) for name in self._names if name not in known}
        if proposals:
            yield from _comment(f"The table's technologies: {', '.join(map(_quoted, labels))}.")
            yield from self._mapping("technologies", proposals)

    def _column(self, headers: list[str]) -> Iterator[str]:
        self._keys["column"] = proposed(self._rate, headers) or headers[0]
        if len(headers) > 1:
            yield from _comment(f"The table's columns of numbers: {', '.join(map(_quoted, headers))}.")
        yield f"column: {_quoted(self._keys['column'])}  # proposed"

    def _locations(self, direction: Direction) -> Iterator[str]:
        if not direction:
            return
        labels = distinct_labels(direction.labels(self._table))
        known = self._wanted("locations").match(labels)
        unknown = [node for node in self._sites.nodes if node not in known]
        if unknown:
            yield from _comment(f"The table's locations: {listing(labels, most=60)}.")
            yield from self._mapping("locations", {node: _similar_location(node, labels) for node in unknown})

    def _mapping(self, key: str, proposals: dict[str, str | None]) -> Iterator[str]:
        matched = {name: label for name, label in proposals.items() if label}
        unmatched = [name for name in proposals if name not in matched]
        if matched:
            self._keys[key] = matched
            yield f"{key}:"
            yield from (f"  {_quoted(name)}: {_quoted(label)}  # proposed" for name, label in matched.items())
        if unmatched:
            names = ", ".join(unmatched)
            yield from _comment(f"No proposal for {names}. Match them under `{key}`, or give a rate as `otherwise`.")

    def _unit(self) -> Iterator[str]:
        table = self._table
        if table.units or table.column(*table_shape.UNIT_HEADERS) is not None:
            return
        columns = [at for at in self._shape.number_columns if self._is_read(at)]
        cells = [cell.strip() for at in columns for cell in table.cells[at][:200]]
        numbers = [float(cell.replace(",", ".")) for cell in cells if re.fullmatch(r"\d+([.,]\d+)?", cell)]
        largest = LARGEST_DEBT_RATIO if self._rate == "debt_ratio" else LARGEST_FRACTION
        if numbers and (typical := statistics.median(numbers)) > largest:
            self._keys["unit"] = "%"
            yield f'unit: "%"  # proposed, since a typical value is {typical:g}'

    def _is_read(self, column: int) -> bool:
        header = self._table.header[column].strip()
        if "column" in self._keys:
            return bool(header == self._keys["column"])
        if self._table.column(*table_shape.TECHNOLOGY_HEADERS) is None and "technologies" in self._keys:
            return header in (*self._keys["technologies"].values(), *self._names)
        return column != self._shape.years.column

    def _remaining_faults(self) -> Iterator[str]:
        faults = Findings()
        with faults.collecting():
            RateTable(self._file, self._setting(), self._rate, self._sites, faults).read()
        for fault in faults.grouped(())[:FAULTS_SHOWN]:
            if fault.severity == "error":
                yield from _comment(f"Still to settle: {fault.message} {fault.hint}")


def _similar_location(node: str, labels: Sequence[str]) -> str | None:
    """A region such as DE21 or ES_north takes its country, and any other name the closest spelling."""
    for length in (3, 2):
        if node[length : length + 1].isalpha():
            continue
        for label in labels:
            if fits_location(node[:length], label):
                return label
    return next(iter(difflib.get_close_matches(node, labels, 1, 0.8)), None)


def _quoted(text: str) -> str:
    """JSON's strings are YAML's too, so NO stays Norway, and no name can end its line."""
    return json.dumps(text, ensure_ascii=not text.isprintable())


def _comment(text: str) -> list[str]:
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return textwrap.wrap(printable, 110, initial_indent="# ", subsequent_indent="# ", break_on_hyphens=False)
