"""What holds for every series, however it tells time: each row starts where the one before ends."""

from collections.abc import Sequence
from dataclasses import dataclass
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
    # The table's rows in the order of time, less those that clocks skip.
    rows: list[int]
    hours: Floats
    findings: tuple[Finding, ...] = ()
    # When each step starts; empty if the series has no dates.
    starts: Sequence[datetime] = ()


@dataclass(frozen=True)
class Spacing:
    table: Table
    # The column that says when, and the hours that a column of durations states.
    time: int | None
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
    missing = np.flatnonzero(~(np.abs(values) < LARGEST))
    if len(missing):
        message = f"The series has no finite value here; {len(missing)} cell(s) of this column have none."
        raise codes.SERIES_GAP.refusal(table.place(int(missing[0]), at), message, "Fill the gaps; write 0 for none.")
    return values


def usual_gap(gaps: Floats) -> float:
    """The commonest spacing is the step, so that the odd one out gets the blame."""
    spacings, counts = np.unique(gaps.round(6), return_counts=True)
    return float(np.median(gaps[gaps.round(6) == spacings[counts.argmax()]]))
