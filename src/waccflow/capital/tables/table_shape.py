"""Which way a published table runs. Locations, technologies and years may each go down its rows or across."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from waccflow.capital.schema import COUNTRY_INPUTS
from waccflow.capital.setting import Setting
from waccflow.capital.tables.wanted_names import Wanted, distinct_labels
from waccflow.findings import InvalidInputError, codes, did_you_mean, listing, shown
from waccflow.typed.amounts.numbers import split_amount
from waccflow.typed.countries import country_code
from waccflow.typed.tables.headers import NODE_HEADERS, column_key
from waccflow.typed.tables.table import Table

LOCATION_HEADERS = (
    "node", "edge", *NODE_HEADERS, "country_code", "country_name", "iso", "iso2", "iso3", "iso_code", "geo", "ref_area",
    "economy", "entity",
)  # fmt: skip
TECHNOLOGY_HEADERS = ("technology", "technologies", "tech")
YEAR_HEADERS = ("year", "time", "time_period", "period", "date")
UNIT_HEADERS = ("unit", "units", "unit_of_measure")
VALUE_HEADERS = ("value", "obs_value", "rate", "cost_of_capital", "coc")
_YEAR = re.compile(r"(?:FY|YR|Y)?\s?((?:19|2[01])\d\d)(?:\.0)?(?: \[YR\d{4}\])?")


def year_of(text: str) -> int | None:
    found = _YEAR.fullmatch(text.strip())
    return int(found[1]) if found else None


@dataclass(frozen=True)
class Direction:
    """A column of labels, or else the columns whose headers are the labels. With neither, one value holds for all."""

    column: int | None = None
    across: tuple[int, ...] = ()

    def __bool__(self) -> bool:
        return self.column is not None or bool(self.across)

    def labels(self, table: Table) -> Sequence[str]:
        return [table.header[at] for at in self.across] if self.column is None else table.cells[self.column]


class Shape:
    """`table` has only the rows that `where` selects."""

    def __init__(self, table: Table, setting: Setting, rate: str) -> None:
        self.table = table
        self._setting = setting
        self._rate = rate

    @cached_property
    def chosen_column(self) -> int | None:
        return named_column(self.table, self._setting["column"]) if "column" in self._setting.data else None

    @cached_property
    def years(self) -> Direction:
        column = self.table.column(*YEAR_HEADERS)
        if column is not None:
            return Direction(column)
        if self.chosen_column is not None:
            return Direction()
        return Direction(across=tuple(at for at, name in enumerate(self.table.header) if year_of(name)))

    def locations(self, wanted: Wanted) -> Direction:
        direction = self._best(wanted, LOCATION_HEADERS)
        if direction:
            return direction
        for at in self.label_columns:
            if column_key(self.table.header[at]) in LOCATION_HEADERS or _are_countries(self.table.cells[at]):
                raise self.mismatch(wanted, self.table.cells[at])
        if wanted.is_mapped or (self.chosen_column is None and _are_countries(self.table.header)):
            raise self.mismatch(wanted, self.table.header)
        return direction

    def technologies(self, wanted: Wanted, locations: Direction) -> Direction:
        direction = self._best(wanted, TECHNOLOGY_HEADERS, taken=locations.column)
        if direction:
            return direction
        column = self.table.column(*TECHNOLOGY_HEADERS)
        # Rows that `where` has narrowed to one technology hold for all.
        if column is not None and (wanted.is_mapped or not self._is_narrowed(column)):
            raise self.mismatch(wanted, self.table.cells[column])
        if wanted.is_mapped:
            raise self.mismatch(wanted, [self.table.header[at] for at in self.number_columns])
        return direction

    def value_columns(self, wanted: Wanted, *directions: Direction) -> tuple[int, ...]:
        across = [direction.across for direction in directions if direction.across]
        if len(across) > 1:
            message = "The table's headers mix years, locations or technologies."
            raise codes.TABLE_SHAPE.refusal(self.table.place(), message, "Name one column of values with `column`.")
        if across:
            return across[0]
        if self.chosen_column is not None:
            return (self.chosen_column,)
        named = self.table.column(self._rate, *VALUE_HEADERS)
        if named is not None:
            return (named,)
        keys = {direction.column for direction in directions}
        candidates = [at for at in self.number_columns if at not in keys]
        # A lone column such as `solar pv` must not become the WACC of every technology.
        is_general = self._rate in COUNTRY_INPUTS or bool(directions[1])
        if len(candidates) == 1 and is_general:
            return (candidates[0],)
        headers = [self.table.header[at] for at in candidates]
        if headers and not is_general:
            raise self.mismatch(wanted, headers, " If one holds for all technologies, name it with `column`.")
        message = f"The table leaves a choice of columns for {self._rate}: {listing(map(shown, headers), most=20)}."
        if not headers:
            message = "The table has no column of numbers."
        raise codes.TABLE_SHAPE.refusal(self.table.place(), message, "Name the column of values with `column`.")

    def mismatch(self, wanted: Wanted, labels: Sequence[str], more: str = "") -> InvalidInputError:
        wanted.require_mapped(labels)
        found = listing(distinct_labels(labels), most=30) or "no rows"
        message = f"The table has {found}, and the system's {wanted.kind} are {listing(wanted.names, most=30)}."
        hint = f"Match them under `{wanted.kind}` in a capital file, which `waccflow capital DATASET TABLE` drafts."
        return codes.TABLE_SHAPE.refusal(self.table.place(), message, hint + more)

    @cached_property
    def label_columns(self) -> list[int]:
        return [at for at, name in enumerate(self.table.header) if not year_of(name) and at != self.chosen_column]

    @cached_property
    def number_columns(self) -> list[int]:
        """Those of which at least half of the first filled cells are numbers."""
        columns = []
        for at, cells in enumerate(self.table.cells):
            filled = [cell for cell in cells if cell.strip()][:50]
            if filled and 2 * sum(split_amount(cell) is not None for cell in filled) >= len(filled):
                columns.append(at)
        return columns

    def _best(self, wanted: Wanted, usual_headers: Sequence[str], taken: int | None = None) -> Direction:
        """The column, or the header row, that has most of the wanted names."""
        table = self.table
        counts = {at: len(wanted.match(table.cells[at])) for at in self.label_columns if at != taken}
        in_header = 0 if self.chosen_column is not None else len(wanted.match(table.header))
        best = max(counts, key=lambda at: (counts[at], column_key(table.header[at]) in usual_headers), default=None)
        if best is not None and counts[best] and counts[best] >= in_header:
            return Direction(self._beside_the_values(best, counts))
        if not in_header:
            return Direction()
        keys = (taken, self.years.column, table.column(*UNIT_HEADERS))
        return Direction(across=tuple(at for at in self.label_columns if at not in keys))

    def _beside_the_values(self, best: int, counts: dict[int, int]) -> int:
        """A sheet may hold several tables side by side, each with its own column of countries."""
        if self.chosen_column is None:
            return best
        keys = [column_key(name) for name in self.table.header]
        twins = [at for at, count in counts.items() if count and keys[at] == keys[best] and at < self.chosen_column]
        return max(twins, default=best)

    def _is_narrowed(self, column: int) -> bool:
        return column_key(self.table.header[column]) in map(column_key, self._setting.data.get("where", {}))


def named_column(table: Table, name: Setting) -> int:
    key = column_key(str(name.data))
    found = [at for at, header in enumerate(table.header) if key in _spellings(header, table.units.get(at))]
    if len(found) == 1:
        return found[0]
    if found:
        raise codes.DUPLICATE.refusal(name.locate(), f"Several columns are headed {shown(name.data)}.", "Rename one.")
    headers = list(filter(None, map(str.strip, table.header)))
    message = f"{table.file} has no column {shown(name.data)}; it has {listing(map(shown, headers), most=30)}."
    raise codes.UNKNOWN_NAME.refusal(
        name.locate(), message, did_you_mean(str(name.data), headers, "Name one of those.")
    )


def _spellings(header: str, unit: str | None) -> list[str]:
    """A header may be named with or without the unit that has been taken from it."""
    with_unit = [f"{header} [{unit}]", f"{header} ({unit})", f"{header} {unit}"] if unit else []
    return [column_key(text) for text in (header, *with_unit)]


def _are_countries(labels: Sequence[str]) -> bool:
    distinct = set(filter(None, labels))
    return 2 * sum(country_code(label) is not None for label in distinct) > len(distinct)
