"""Which way a published table runs. Locations, technologies and years may each go down its rows or across."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from waccflow.capital.schema import COUNTRY_INPUTS
from waccflow.capital.tables.choices import UnmatchedNamesError, open_choice
from waccflow.capital.tables.columns import (
    LOCATION_HEADERS,
    TECHNOLOGY_HEADERS,
    UNIT_HEADERS,
    VALUE_HEADERS,
    YEAR_HEADERS,
    Columns,
    is_number,
)
from waccflow.capital.tables.proposals import proposed_technology
from waccflow.capital.tables.rate_names import is_name_of, rate_named
from waccflow.capital.tables.request import Request
from waccflow.capital.tables.wanted_names import Wanted, distinct_labels
from waccflow.capital.tables.years import name_and_year, year_of
from waccflow.findings import InvalidInputError, codes, listing, shown
from waccflow.typed.countries import country_code
from waccflow.typed.tables.headers import column_key
from waccflow.typed.tables.table import Table

# A row of the header: the label that it gives each column.
HeaderRow = Mapping[int, str]


@dataclass(frozen=True)
class Direction:
    """A column of labels, or else a row of the header. With neither, one value holds for all."""

    column: int | None = None
    across: HeaderRow = field(default_factory=dict)

    def __bool__(self) -> bool:
        return self.column is not None or bool(self.across)

    def labels(self, table: Table) -> Mapping[int, str]:
        """The labels by row, or by column where they run across."""
        return self.across if self.column is None else dict(enumerate(table.cells[self.column]))

    def label(self, table: Table, row: int, column: int) -> str:
        """The label of one cell; "" if there is none."""
        return (self.across.get(column, "") if self.column is None else table.cells[self.column][row]).strip()


class Layout:
    """The role of each column. `table` has only the rows that `where` selects."""

    def __init__(self, table: Table, request: Request) -> None:
        self.table = table
        self.columns = Columns(table)
        self._request = request
        self.selecting = list(request.selecting_columns(self.columns).values())
        self.unit_column = self.columns.find(*UNIT_HEADERS)
        roles = ("location", "technology", "year")
        self._told = {role: at for role in roles if (at := request.told_column(role, self.columns)) is not None}
        # The rows of the header that neither `column` nor a direction has taken yet.
        self._free_rows = self._header_rows()
        self._chosen = self._chosen_columns()
        self.label_columns = set(self._told.values())
        self.locations = self._take(self._find_locations())
        self.technologies = self._take(self._find_technologies())
        self.years = self._take(self._find_years())
        self.values = self._find_values()

    @property
    def directions(self) -> tuple[Direction, Direction, Direction]:
        return self.locations, self.technologies, self.years

    def _header_rows(self) -> list[HeaderRow]:
        """The upper and the lower row. Headers such as `WACC 2030` and `WACC 2040` count as two rows."""
        upper = {at: group for at, group in enumerate(self.columns.groups) if group}
        lower = dict(enumerate(self.columns.names))
        parts = {
            at: found for at, name in lower.items() if at in self.columns.numbers and (found := name_and_year(name))
        }
        has_series = any(count > 1 for count in Counter(name for name, _ in parts.values()).values())
        if has_series and not upper and not self._request.technologies.match(lower[at] for at in parts):
            upper = {at: name for at, (name, _) in parts.items()}
            lower |= {at: year for at, (_, year) in parts.items()}
        return [upper, lower] if upper else [lower]

    def _chosen_columns(self) -> list[int]:
        """Those that `column` names: one column, or all that have this label in one of two rows of the header."""
        if "column" not in self._request.keys:
            return []
        name = self._request.setting["column"]
        for row in self._free_rows if len(self._free_rows) > 1 else ():
            if chosen := [at for at, label in row.items() if column_key(label) == column_key(str(name.data))]:
                others = [other for other in self._free_rows if other is not row]
                self._free_rows = [{at: other[at] for at in chosen if at in other} for other in others]
                return chosen
        self._free_rows = []
        return [self.columns.named(name, ("column",))]

    def _take(self, direction: Direction) -> Direction:
        if direction.column is not None:
            self.label_columns.add(direction.column)
        self._free_rows = [row for row in self._free_rows if not direction.across.items() & row.items()]
        return direction

    def _find_locations(self) -> Direction:
        wanted = self._request.locations
        if direction := self._find("location", wanted, LOCATION_HEADERS):
            return direction
        for at in self._open_columns():
            if self.columns.keys[at] in LOCATION_HEADERS or _are_countries(self.table.cells[at]):
                raise self._mismatch(wanted, self.table.cells[at])
        for row in self._free_rows:
            if _are_countries(list(row.values())):
                raise self._mismatch(wanted, list(row.values()))
        if wanted.is_mapped:
            raise self._mismatch(wanted, self._all_labels())
        return direction

    def _find_technologies(self) -> Direction:
        wanted = self._request.technologies
        if direction := self._find("technology", wanted, TECHNOLOGY_HEADERS):
            return direction
        for at in self._open_columns():
            cells = self.table.cells[at]
            is_named_so = self.columns.keys[at] in TECHNOLOGY_HEADERS
            # Rows that `where` has narrowed to one technology hold for all.
            is_open = wanted.is_mapped or at not in self.selecting
            if is_open and (is_named_so or (at in self.columns.labels and self._are_technologies(cells))):
                raise self._mismatch(wanted, cells)
        if wanted.is_mapped:
            raise self._mismatch(wanted, self._all_labels())
        self._refuse_sections_by_technology()
        return direction

    def _refuse_sections_by_technology(self) -> None:
        """A row such as `Solar PV` among the countries heads a section, whose rates do not hold for all."""
        column = self.locations.column
        if column is None or "range" in self._request.keys:
            return
        for row, label in enumerate(self.table.cells[column]):
            has_values = any(self.table.cells[at][row].strip() for at in self.columns.numbers)
            if not has_values and self._are_technologies([label]):
                message = f"{shown(label)} seems to head the rows below it, but no column names their technology."
                hint = "Add a column `technology`, or give each technology an entry with the `range` of its rows."
                raise codes.TABLE_SHAPE.refusal(self.table.place(row, column), message, hint)

    def _find(self, role: str, wanted: Wanted, usual_headers: Sequence[str]) -> Direction:
        """The column, or the row of the header, that has most of the wanted names."""
        cells = self.table.cells
        if (told := self._told.get(role)) is not None:
            if not wanted.match(cells[told]):
                raise self._mismatch(wanted, cells[told])
            return Direction(told)
        counts = {at: count for at in self._open_columns() if (count := len(wanted.match(cells[at])))}
        row = max(self._free_rows, key=lambda row: len(wanted.match(row.values())), default={})
        if len(wanted.match(row.values())) > max(counts.values(), default=0):
            texts = (at for at in self.columns.labels if not wanted.match([row.get(at, "")]))
            others = {*self.label_columns, *texts, self.unit_column}
            return Direction(across={at: label for at, label in row.items() if at not in others})
        if not counts:
            return Direction()
        is_usual = {at: self.columns.keys[at] in usual_headers for at in counts}
        best = max(counts, key=lambda at: (counts[at], is_usual[at], at in self.columns.labels))
        rivals = [at for at in counts if at != best and self._is_rival(at, best, is_usual[at], wanted)]
        if rivals:
            options = {self.columns.unique_name(at): "" for at in sorted([best, *rivals])}
            question = f"Several columns could hold the {role}, and they disagree"
            raise open_choice(self.table.place(), question, ("columns", role), options)
        return Direction(best)

    def _is_rival(self, at: int, best: int, has_usual_header: bool, wanted: Wanted) -> bool:
        """A column of continents or of ratings is none, although a few of its labels are also countries' codes."""
        keys = self.columns.keys
        if (
            at in self.selecting
            or at in self.columns.numbers
            or (keys[best] in ("node", "edge") and keys[at] != keys[best])
        ):
            return False
        own, others = (self.table.cells[column] for column in (at, best))
        is_alike = has_usual_header or 2 * _count_countries(own) >= _count_countries(others)
        return is_alike and wanted.contradict(own, others)

    def _find_years(self) -> Direction:
        if "year" in self._told:
            return Direction(self._told["year"])
        dated = [at for at in self._open_columns() if at in self.columns.years]
        for name in YEAR_HEADERS:
            at = self.columns.find(name)
            # Dates that are not understood must lead to an error, and not to one mean of all years.
            must_hold_years = name == "year" or "aggregate" in self._request.keys
            if at in dated or (must_hold_years and at in self._open_columns()):
                return Direction(at)
        for row in self._free_rows:
            across = {at: label for at, label in row.items() if year_of(label) and at not in self.label_columns}
            if across:
                return Direction(across=across)
        return self._years_under_another_name(dated)

    def _years_under_another_name(self, dated: list[int]) -> Direction:
        if not self._request.keys.keys() & {"year", "aggregate"}:
            # Years matter only where they tell a site's rows apart. The year of a publication does not.
            dated = [at for at in dated if len(set(self.table.cells[at])) > 1 and self._has_repeated_sites()]
        if len(dated) > 1:
            options = {self.columns.unique_name(at): "" for at in dated}
            raise open_choice(self.table.place(), "Several columns could hold the year", ("columns", "year"), options)
        return Direction(dated[0] if dated else None)

    def _has_repeated_sites(self) -> bool:
        labels = [self.table.cells[at] for at in self.label_columns]
        return len(self.table.lines) > max(len(set(zip(*labels, strict=True))), 1)

    def _find_values(self) -> list[int]:
        numbers = [at for at in self.columns.numbers if at not in (*self.label_columns, *self.selecting)]
        across = [direction.across.keys() for direction in self.directions if direction.across]
        if across:
            values = [at for at in across[0] if all(at in columns for columns in across)]
        else:
            values = self._chosen or numbers or self._columns_named_as_values()
        if len(values) == 1 and self.years.across and not self._chosen:
            named = [at for at in numbers if at not in values and self._names_the_rate(self.columns.names[at])]
            if named:
                raise self._column_choice([self.columns.unique_name(at) for at in sorted(named + values)])
        if not values:
            message = f"The table has no column of numbers below its header, which is taken to be {self._header()}."
            hint = "If that is not the header, give the table's `range` in a capital file."
            raise codes.TABLE_SHAPE.refusal(self.table.place(), message, hint)
        self._require_header(values)
        # The upper row comes last, since it may be a mere title.
        for row in reversed(self._free_rows):
            values = self._under_one_label(values, row, is_upper=len(row) < len(self.columns.all))
        return values

    def _columns_named_as_values(self) -> list[int]:
        """Such a column is read even if it holds no numbers, so that the error is about its cells."""
        return [at for at in self._open_columns() if self._names_the_rate(self.columns.names[at])]

    def _require_header(self, values: list[int]) -> None:
        corner = [self.columns.names[at] for at in self.label_columns]
        is_site = any(map(country_code, corner)) or self._request.locations.match(corner)
        is_site = is_site or self._request.technologies.match(corner)
        if is_site and all(is_number(self.table.header[at]) for at in values):
            message = f"The table has no header: its first row, {self._header()}, holds values."
            hint = "Add a first row that names the columns."
            if "range" in self._request.keys:
                hint = "Let `range` begin with the row that names the columns."
            raise codes.TABLE_SHAPE.refusal(self.table.place(), message, hint)

    def _under_one_label(self, values: list[int], row: HeaderRow, is_upper: bool) -> list[int]:
        """The columns with the one label in this row of the header that stands for the rate."""
        labels = list(dict.fromkeys(row.get(at, "") for at in values))
        exact = [label for label in labels if column_key(label) == column_key(self._request.rate)]
        fitting = exact or list(filter(self._names_the_rate, labels))
        if not fitting:
            values = [at for at in values if not self.columns.is_counter(at) and not self.columns.is_flag(at)]
            fitting = list(dict.fromkeys(row.get(at, "") for at in values))
            self._check_unnamed(fitting, is_upper)
        kept = [at for at in values if row.get(at, "") in fitting]
        has_directions = any(direction.across for direction in self.directions)
        if len(fitting) > 1 or (len(kept) > 1 and not has_directions and row is self._free_rows[0]):
            names = fitting if has_directions else [self.columns.unique_name(at) for at in kept]
            raise self._column_choice(names)
        return kept

    def _check_unnamed(self, labels: list[str], is_upper: bool) -> None:
        """Refuses columns of numbers whose names do not say that they hold the rate, unless nothing else could."""
        rate = self._request.rate
        if not labels:
            message = f"No column could hold {rate}: the columns of numbers only count the rows, or hold 0 and 1."
            raise codes.TABLE_SHAPE.refusal(self.table.place(), message, "If one is meant, name it with `column`.")
        if len(labels) == 1 and is_other_rate(labels[0], rate):
            message = f"The only column of values is {shown(labels[0])}, which is another quantity than {rate}."
            hint = "Check the name of the rate. If this column is meant, name it with `column`."
            raise codes.TABLE_SHAPE.refusal(self.table.place(), message, hint)
        # A lone column such as `solar pv` must not become the WACC of every technology.
        is_title = is_upper and len(labels) == 1 and not self._are_technologies(labels)
        if rate not in COUNTRY_INPUTS and not self.technologies and not is_title:
            raise self._mismatch(self._request.technologies, labels, are_columns=True)

    def _names_the_rate(self, label: str) -> bool:
        return column_key(label) in VALUE_HEADERS or is_name_of(label, self._request.rate)

    def _column_choice(self, names: list[str]) -> InvalidInputError:
        question = f"The table leaves a choice of columns for {self._request.rate}"
        return open_choice(self.table.place(), question, ("column",), dict.fromkeys(names, ""))

    def _open_columns(self) -> list[int]:
        """The columns that may still turn out to hold labels."""
        taken = {*self.label_columns, *self._chosen}
        return [at for at in self.columns.all if at not in taken and not year_of(self.columns.names[at])]

    def _are_technologies(self, labels: Sequence[str]) -> bool:
        distinct = distinct_labels(labels)[:100]
        names = () if self._request.rate in COUNTRY_INPUTS else self._request.technologies.names
        return any(proposed_technology(name, [label]) for name in names for label in distinct)

    def _all_labels(self) -> list[str]:
        in_header = [row[at] for row in self._free_rows for at in row if at in self.columns.numbers]
        in_columns = [cell for at in self._open_columns() if at in self.columns.labels for cell in self.table.cells[at]]
        return [label for label in (*in_header, *in_columns) if not year_of(label)]

    def _header(self) -> str:
        return listing(shown(name) for name in self.table.header if name.strip())

    def _mismatch(self, wanted: Wanted, labels: Sequence[str], are_columns: bool = False) -> InvalidInputError:
        wanted.require_mapped(labels)
        distinct = distinct_labels(labels)
        found = listing(distinct, most=30) or f"no names for its {wanted.kind}"
        message = f"The table has {found}, and the system's {wanted.kind} are {listing(wanted.names, most=30)}."
        hint = f"Match them under `{wanted.kind}` in a capital file. The command `capital` drafts one."
        if are_columns:
            hint += " If one column holds for all technologies, name it with `column`."
        finding = codes.TABLE_SHAPE.at(self.table.place(), message, hint)
        return UnmatchedNamesError.of(finding, wanted.kind, distinct, are_columns)


def is_other_rate(label: str, rate: str) -> bool:
    """A cost of equity that is read as its margin gets a warning of its own, so it does not count here."""
    named = rate_named(label)
    return named is not None and not is_name_of(label, rate) and (named, rate) != ("cost_of_equity", "equity_margin")


def _count_countries(labels: Sequence[str]) -> int:
    return len({country_code(label) for label in set(labels)} - {None})


def _are_countries(labels: Sequence[str]) -> bool:
    distinct = distinct_labels(labels)
    return 2 * sum(country_code(label) is not None for label in distinct) > len(distinct)
