"""What holds for every series, however it tells time: each row starts where the one before ends."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from waccflow.files.limits import MOST_FAULTS
from waccflow.finance import Floats
from waccflow.findings import Finding, Findings, Place, codes
from waccflow.typed.amounts.ranges import LARGEST
from waccflow.typed.tables.table import Table

# Stamps rounded to the minute or the second still make even steps.
TOLERANCE = 1e-2


@dataclass(frozen=True)
class TimeSteps:
    # The table's rows in the order of time, without those for an hour that clocks skip.
    rows: list[int]
    hours: Floats
    # The columns that the time was read from.
    columns: Sequence[int]
    findings: tuple[Finding, ...] = ()
    # When each step starts; empty if the series has no dates.
    starts: Sequence[datetime] = ()
    # The steps of each year, if the table names its years; otherwise empty.
    years: Sequence[slice] = ()

    def with_finding(self, finding: Finding) -> "TimeSteps":
        return replace(self, findings=(*self.findings, finding))


@dataclass(frozen=True)
class Spacing:
    """Turns the gaps between a table's rows into the lengths of its steps, and refuses gaps that do not fit."""

    table: Table
    # The main column of the time, and all columns that it is read from.
    time: int | None
    columns: Sequence[int]
    # The hours that a column of durations states.
    durations: Floats | None

    def lengths(self, rows: list[int], gaps: Floats, stated: Floats | None) -> Floats:
        if stated is not None:
            hours = stated[rows]
        elif len(gaps):
            hours = np.full(len(rows), usual_gap(gaps))
        else:
            message = "One row does not show how long a step is."
            raise codes.SERIES_GAP.refusal(self.table.place(0), message, "Add a column duration.")
        if (hours < 1e-9).any():
            at = int(np.argmax(hours < 1e-9))
            hint = "Sort by time, and give each row a time of its own."
            raise codes.SERIES_GAP.refusal(self.table.place(rows[at]), f"The step lasts {hours[at]:g} hours.", hint)
        return hours

    def refuse_gaps(self, rows: list[int], gaps: Floats, hours: Floats) -> None:
        hint = "Add the missing rows, or give steps of unequal length a column duration, in hours."
        if self.durations is not None:
            hint = "Add the missing rows. If time or duration is not in hours, head it so, as in 'duration [min]'."
        Findings(
            codes.SERIES_GAP.at(
                self.place(rows[at + 1]),
                f"This row starts {gaps[at]:g} hours after the one before, whose step lasts {hours[at]:g}.",
                hint if gaps[at] > 0 else "Sort by time, and remove repeated rows.",
                group="",
            )
            for at in np.flatnonzero(~np.isclose(gaps, hours[:-1], rtol=TOLERANCE))[:MOST_FAULTS].tolist()
        ).raise_errors()

    def place(self, row: int | None) -> Place:
        return self.table.place(row, self.time)


def filled(table: Table, at: int, values: Floats) -> Floats:
    """The values of a column, which is refused if any is missing."""
    missing = np.flatnonzero(~(np.abs(values) < LARGEST))
    if len(missing):
        message = f"The series has no finite value here; {len(missing)} cell(s) of this column have none."
        raise codes.SERIES_GAP.refusal(table.place(int(missing[0]), at), message, "Fill the gaps; write 0 for none.")
    return values


def usual_gap(gaps: Floats) -> float:
    """The most common gap. It is taken for the step, so that an error points at the row that differs."""
    spacings, counts = np.unique(gaps.round(6), return_counts=True)
    return float(np.median(gaps[gaps.round(6) == spacings[counts.argmax()]]))
