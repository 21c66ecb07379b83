"""How long each row of a series lasts, from its stamps, its numbered hours or its durations."""

import re
from datetime import datetime

import numpy as np

from waccflow.finance import Floats
from waccflow.findings import Finding, Findings, Place, codes, listing, shown
from waccflow.typed.amounts.ranges import LEAP_YEAR_HOURS
from waccflow.typed.amounts.units import Registry
from waccflow.typed.series.dated_steps import DatedRows
from waccflow.typed.series.spacing import TOLERANCE, Spacing, TimeSteps, filled
from waccflow.typed.series.stamps import numbered_dates, read_clock
from waccflow.typed.series.time_columns import COUNTS, TimeColumns
from waccflow.typed.tables.headers import column_key, heading
from waccflow.typed.tables.table import Table

# TimeSteps of a column without a unit that are far more likely minutes or seconds than hours.
CLOCK_STEPS = {5: "min", 10: "min", 15: "min", 30: "min", 60: "min", 300: "s", 600: "s", 900: "s", 1800: "s", 3600: "s"}


def read_steps(table: Table, units: Registry) -> TimeSteps:
    columns = TimeColumns(table)
    if columns.main is None and columns.duration is None:
        message = f"No column of the series says when; the header has {listing(map(shown, table.header))}."
        raise codes.TABLE_SHAPE.refusal(table.place(), message, "Add a column 'time' of hours or dates.")
    numbered = _NumberedRows(table, columns, units)
    stamps = columns.stamps()
    return numbered.steps() if stamps is None else DatedRows(numbered.spacing).from_stamps(stamps)


class _NumberedRows:
    def __init__(self, table: Table, columns: TimeColumns, units: Registry) -> None:
        self.table = table
        self.columns = columns
        self.units = units
        self.time = columns.main
        self.durations = None if columns.duration is None else self._in_hours(columns.duration)
        self.spacing = Spacing(table, self.time, self.durations)

    def steps(self) -> TimeSteps:
        rows = list(range(len(self.table.lines)))
        if self.time is None:
            return TimeSteps(rows, self.spacing.lengths(rows, np.array([]), self.durations))
        has_unit = self._has_unit(self.time)
        times = self._in_hours(self.time)
        if not has_unit and (dates := numbered_dates(times.tolist())):
            return self._from_numbered_dates(*dates)
        gaps = np.diff(times)
        hours = self.spacing.lengths(rows, gaps, self.durations)
        if not has_unit and self._counts_durations(gaps):
            return TimeSteps(rows, hours)
        self.spacing.refuse_gaps(rows, gaps, hours)
        return TimeSteps(
            rows, hours, () if has_unit or self.durations is not None else self._doubt_hours(times[0], hours)
        )

    def _from_numbered_dates(self, moments: list[datetime], form: str) -> TimeSteps:
        steps = DatedRows(self.spacing).from_moments(moments, None)
        first = self.table.cells[self.time or 0][0].strip()
        message = f"The times are read as {form}, not as hours: {shown(first)} is {moments[0]:%Y-%m-%d %H:%M}."
        # Only a serial date is small enough to be an hour as well.
        code = codes.AMBIGUOUS_TIME if "serial" in form and self.columns.name != "date" else codes.TIME_READ
        finding = code.at(self.spacing.place(0), message, "If they are hours, head the column 'time [h]'.")
        return TimeSteps(steps.rows, steps.hours, (*steps.findings, finding))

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
        """Plain numbers are hours, though some look like something else."""
        step = hours[0]
        count = len(hours)
        hint = "If they are not, add a column 'duration [min]' or 'duration [days]'. If so, head the column 'time [h]'."
        if step == 1 and count > LEAP_YEAR_HOURS:
            message = f"The {count} rows are read as hours, which is more than a year has."
            return (codes.SURPLUS_ROWS.at(self.spacing.place(None), message, hint),)
        follow_the_calendar = step == 1 and (count in (12, 52, 365, 366) or (1950 < first < 2100 and count < 100))
        if unit := CLOCK_STEPS.get(step):
            hint = f"Head the column 'time [{unit}]' if that is meant, and otherwise 'time [h]'."
        elif self.columns.name == "time" and not follow_the_calendar:
            return ()
        message = f"The times are read as hours, so each of the {count} steps lasts {step:g} h."
        return (codes.AMBIGUOUS_TIME.at(self.spacing.place(None), message, hint),)

    def _header_unit(self, at: int) -> str:
        """Not a time zone, as in `time (UTC)`."""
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
                message = f"{shown(unit)} is no unit of time."
                raise codes.UNIT.refusal(place, message, "Give it in s, min, h or days.")
            return ratio

        return filled(self.table, at, self.table.numbers(at, Findings(), scale))
