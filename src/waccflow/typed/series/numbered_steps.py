"""The steps of a series whose time is given as plain numbers, or as durations."""

import re
from dataclasses import replace
from datetime import datetime

import numpy as np

from waccflow.finance import Floats
from waccflow.findings import Finding, Findings, Place, codes, shown
from waccflow.typed.amounts.ranges import HOURS_PER_YEAR, LEAP_YEAR_HOURS
from waccflow.typed.amounts.units import Registry
from waccflow.typed.series.dated_steps import DatedRows
from waccflow.typed.series.spacing import TOLERANCE, Spacing, TimeSteps, filled
from waccflow.typed.series.stamps import numbered_dates, read_clock
from waccflow.typed.series.time_columns import COUNTS, TimeColumns
from waccflow.typed.series.years import are_years, yearly_steps
from waccflow.typed.tables.headers import column_key, heading
from waccflow.typed.tables.table import Table

# The steps of a column without a unit that are far more likely minutes or seconds than hours.
CLOCK_STEPS = {5: "min", 10: "min", 15: "min", 30: "min", 60: "min", 300: "s", 600: "s", 900: "s", 1800: "s", 3600: "s"}


class NumberedRows:
    def __init__(self, table: Table, columns: TimeColumns, units: Registry) -> None:
        self.table = table
        self.columns = columns
        self.units = units
        self.time = columns.main
        self.durations = None if columns.duration is None else self._in_hours(columns.duration)
        read_from = [at for at in (self.time, columns.duration) if at is not None]
        self.spacing = Spacing(table, self.time, read_from, self.durations)

    def steps(self) -> TimeSteps:
        rows = list(range(len(self.table.lines)))
        if self.time is None:
            return TimeSteps(rows, self.spacing.lengths(rows, np.array([]), self.durations), self.spacing.columns)
        has_unit = self._has_unit(self.time)
        times = self._in_hours(self.time)
        if not has_unit and (dates := numbered_dates(times.tolist())):
            return self._from_numbered_dates(*dates)
        if self.durations is None and self._counts_years(self.time) and are_years(times / HOURS_PER_YEAR):
            return yearly_steps(rows, (times / HOURS_PER_YEAR).round().astype(int).tolist(), self.spacing)
        gaps = np.diff(times)
        steps = TimeSteps(rows, self.spacing.lengths(rows, gaps, self.durations), self.spacing.columns)
        if not has_unit and self._counts_durations(gaps):
            return steps
        self.spacing.refuse_gaps(rows, gaps, steps.hours)
        if has_unit or self.durations is not None:
            return steps
        return replace(steps, findings=self._doubt_hours(times[0], steps.hours))

    def _from_numbered_dates(self, moments: list[datetime], form: str) -> TimeSteps:
        steps = DatedRows(self.spacing).from_moments(moments, None)
        first = self.table.cells[self.time or 0][0].strip()
        message = f"The times are read as {form}, not as hours: {shown(first)} is {moments[0]:%Y-%m-%d %H:%M}."
        # Only a serial date is small enough to be an hour as well.
        code = codes.AMBIGUOUS_TIME if "serial" in form and self.columns.name != "date" else codes.TIME_READ
        return steps.with_finding(code.at(self.spacing.place(0), message, f"If they are hours, {self._say_unit('h')}."))

    def _counts_years(self, at: int) -> bool:
        unit = self._header_unit(at)
        return bool(unit) and self.units.ratio(unit, "year", self.table.place) == 1

    def _say_unit(self, unit: str) -> str:
        """The two ways to give the time column that unit, for a mend."""
        name = heading(self.table.header[self.time or 0]).name or "time"
        return f"head the column '{name} [{unit}]', or add to the project: series: {{units: {{{name!r}: {unit}}}}}"

    def _counts_durations(self, gaps: Floats) -> bool:
        """Beside durations that have a unit, plain times may number the rows, or be in that unit."""
        at = self.columns.duration
        if at is None or not self._has_unit(at):
            return False
        if (gaps == 1).all():
            return True
        is_clock = read_clock(self.table.cells[at][0]) is not None
        return not is_clock and np.allclose(gaps, self.table.amounts(at, Findings()).numbers[:-1], rtol=TOLERANCE)

    def _doubt_hours(self, first: float, hours: Floats) -> tuple[Finding, ...]:
        """Plain numbers are read as hours. Warn if they look like minutes, seconds, days, months or years."""
        step = hours[0]
        count = len(hours)
        hint = f"If they are hours, {self._say_unit('h')}. If not, give their unit, or add a column 'duration [min]'."
        if step == 1 and count > LEAP_YEAR_HOURS:
            message = f"The {count} rows are read as hours, which is more than a year has."
            return (codes.SURPLUS_ROWS.at(self.spacing.place(None), message, hint),)
        if unit := CLOCK_STEPS.get(step):
            hint = f"If they are in {unit}, {self._say_unit(unit)}. If they are hours, give the unit h."
        elif 1950 < first < 2100 and count < 100:
            hint = f"If they are years, {self._say_unit('year')}. If they are hours, give the unit h."
        elif self.columns.name == "time" and not (step == 1 and count in (12, 52, 365, 366)):
            return ()
        message = f"The times are read as hours, so each of the {count} steps lasts {step:g} h."
        return (codes.AMBIGUOUS_TIME.at(self.spacing.place(None), message, hint),)

    def _header_unit(self, at: int) -> str:
        """The unit that the project or the header gives, or that the name implies. A time zone is no unit."""
        if at in self.table.units:
            return self.table.units[at]
        name, unit = heading(self.table.header[at])
        if at == self.time and not (self.units.knows(unit) and self.units.ratio(unit, "hour", self.table.place)):
            unit = ""
        return unit or COUNTS.get(column_key(name), "")

    def _has_unit(self, at: int) -> bool:
        first = self.table.cells[at][0].strip()
        return bool(self._header_unit(at) or re.search(r":|[^\W\d]$", first))

    def _in_hours(self, at: int) -> Floats:
        if read_clock(self.table.cells[at][0]) is not None:
            clocks = [read_clock(cell) for cell in self.table.cells[at]]
            return filled(self.table, at, np.array(clocks, dtype=np.float64))

        def scale(unit: str | None, place: Place) -> float:
            unit = unit or self._header_unit(at) or "hour"
            if (ratio := self.units.ratio(unit, "hour", lambda: place)) is None:
                if re.fullmatch(r"[/–-]\s*\d+", unit):
                    hint = "Name each year by one number, such as 2030 for 2030/31."
                    raise codes.UNIT.refusal(place, "The time is a span of two years.", hint)
                raise codes.UNIT.refusal(place, f"{shown(unit)} is no unit of time.", "Give it in s, min, h or days.")
            return ratio

        return filled(self.table, at, self.table.numbers(at, Findings(), scale))
