"""A project's time series: its steps, and the columns that its fields name."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from waccflow.files.folder import File
from waccflow.finance import Floats
from waccflow.findings import Finding, Findings, Memo, Place, codes, listing, shown
from waccflow.project.reading.series_layout import SeriesLayout
from waccflow.typed.amounts.ranges import HOURS_PER_YEAR
from waccflow.typed.amounts.units import Registry
from waccflow.typed.series.margins import with_unit_row, without_total
from waccflow.typed.series.spacing import filled
from waccflow.typed.series.stamps import is_month, is_stamp
from waccflow.typed.series.step_lengths import read_steps
from waccflow.typed.series.time_columns import LANDMARKS
from waccflow.typed.series.years import steps_by_year
from waccflow.typed.tables.headers import column_key, heading, units_in_notes
from waccflow.typed.tables.records import row_units
from waccflow.typed.tables.table import Amounts, Table, read_table

_UNIT_ENDING = re.compile(r"(?:^|[\s_/])([kMG]Wh?|[kmg]wh?)$")


@dataclass(frozen=True, eq=False)
class Column:
    values: Floats
    # "" for none.
    unit: str
    place: Place
    # The line of each value.
    lines: np.typing.NDArray[np.int32]
    # Whether the unit is only implied: by a legend, or by a name such as load_kw.
    is_implied: bool = False

    def lacks_unit(self) -> Finding:
        """The error for a column without a unit, where the amount that it is multiplied by has one."""
        name = self.place.key
        hint = f"Head it '{name} [UNIT]', or add to the project: series: {{units: {{{name!r}: UNIT}}}}."
        return codes.UNIT.at(self.place, f"The column {shown(name)} has no unit.", hint)


@dataclass(frozen=True, eq=False)
class Series:
    """Without a file, a project has one step of a whole year. A column is read when a field names it."""

    hours: Floats
    table: Table | None = None
    # The steps of each of its years.
    years: Sequence[slice] = (slice(None),)
    _memo: Memo = field(default_factory=Memo)

    @property
    def to_year(self) -> float:
        """The factor from a sum over all steps to the sum in an average year."""
        return HOURS_PER_YEAR / float(self.hours.sum())

    @property
    def year_count(self) -> int:
        return len(self.years)

    def yearly(self, by_step: Floats, years: int) -> Floats:
        """The sum in each of a project's years, scaled to 8760 hours. The last year of the series is held."""
        sums = [by_step[steps].sum() * (HOURS_PER_YEAR / self.hours[steps].sum()) for steps in self.years]
        return _held(sums, years)

    def yearly_peak(self, by_step: Floats, years: int) -> Floats:
        """The highest value in each of a project's years. The last year of the series is held."""
        return _held([by_step[steps].max() for steps in self.years], years)

    @property
    def place(self) -> Place | None:
        return self.table.place() if self.table else None

    @property
    def names(self) -> list[str]:
        return [heading(header).name for header in self.table.header] if self.table else []

    def column(self, name: str, units: Registry, findings: Findings) -> Column | None:
        """The column with that header, with or without its unit."""
        table = self.table
        if table is None:
            return None
        for spellings in (table.header, self.names, [_UNIT_ENDING.sub("", name) for name in self.names]):
            found = [at for at, spelling in enumerate(spellings) if column_key(spelling) == column_key(name)]
            if len(found) > 1:
                message = f"{shown(name)} could be any of {listing(shown(table.header[at]) for at in found)}."
                raise codes.DUPLICATE.refusal(table.place(), message, "Rename one, or name it with its unit.")
            if found:
                return self._memo.recall((found[0], units), partial(_column, table, found[0], units), findings)
        return None


WHOLE_YEAR = Series(np.array([float(HOURS_PER_YEAR)]))


def read_series(file: File, units: Registry, findings: Findings, layout: SeriesLayout | None = None) -> Series:
    layout = layout or SeriesLayout()
    table = read_table(file, LANDMARKS, findings, layout.sheet, repeats=True).without_remarks()
    table = without_total(with_unit_row(table), findings)
    if not len(table.lines) or not table.header:
        message = "The series needs rows, and a column 'time' of hours or dates."
        raise codes.TABLE_SHAPE.refusal(table.place(), message, "Head it like time,pv [kW],price [Euro/kWh].")
    if any(map(is_stamp, table.header)) and ":" in "".join(table.header[:2]):
        raise codes.TABLE_SHAPE.refusal(table.place(), "The series has no header.", "Head it like time,pv [kW].")
    steps = read_steps(table, units)
    findings.extend(steps.findings)
    if steps.rows != list(range(len(table.lines))):
        table = table.with_rows(steps.rows)
    # A month such as 01.2030 says nothing about the decimal mark.
    table = table.with_columns([at for at, cells in enumerate(table.cells) if not is_month(cells)])
    return Series(steps.hours, table, steps_by_year(steps.hours, steps.starts))


def _held(by_year: Sequence[float], years: int) -> Floats:
    return np.array(by_year)[np.minimum(np.arange(years), len(by_year) - 1)]


def _column(table: Table, at: int, units: Registry, findings: Findings) -> Column:
    header = table.header[at].strip()
    noted = units_in_notes(table.notes).get(column_key(header))
    # The brackets of PVGIS's G(i) are part of its name.
    unit = "" if noted else heading(header).unit
    amounts = table.amounts(at, findings)
    if not amounts.units and unit:
        amounts = Amounts(amounts.numbers, unit)
    elif not isinstance(amounts.units, str):
        amounts = Amounts(amounts.numbers, [own or unit for own in amounts.units])
    filled(table, at, amounts.numbers)
    is_implied = not amounts.units
    if is_implied:
        amounts = _with_implied_unit(table, at, amounts, noted)
    values, unit = _in_one_unit(table, at, amounts, units)
    return Column(values, unit, table.place(column=at), table.lines, is_implied)


def _with_implied_unit(table: Table, at: int, amounts: Amounts, noted: str | None) -> Amounts:
    if noted:
        return Amounts(amounts.numbers, noted)
    if (unit_column := table.column("unit", "units", "einheit")) is not None:
        return Amounts(amounts.numbers, row_units(table, amounts, unit_column).tolist())
    header = table.header[at].strip()
    ending = _UNIT_ENDING.search(header)
    # In price_eur_mwh or cost per kWh, the ending is only part of the unit.
    if ending is None or re.search(r"(?i)price|preis|cost|eur|usd|[€$£/]|[\s_](per|ct)[\s_]", header):
        return amounts
    return Amounts(amounts.numbers, ending[1])


def _in_one_unit(table: Table, at: int, amounts: Amounts, units: Registry) -> tuple[Floats, str]:
    """That of the first row. A zero needs none."""
    groups = amounts.by_unit()
    first = next(filter(None, groups), "")
    values = amounts.numbers.copy()
    for unit, rows in groups.items():
        if unit != first and values[rows].any():
            place = table.place(int(np.arange(len(values))[rows][0]), at)
            ratio = units.ratio(unit or "1", first, lambda: place)  # noqa: B023
            if ratio is None:
                message = f"The column begins in {shown(first)}, and goes on in {shown(unit) if unit else 'no unit'}."
                raise codes.UNIT.refusal(place, message, "Give all its rows units of one kind.")
            values[rows] *= ratio
    return values, first
