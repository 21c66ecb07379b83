"""Tables with a row for each day and a column for each time of day, as many meters export them."""

from dataclasses import replace

import numpy as np

from waccflow.typed.series.day_periods import as_clock_ranges
from waccflow.typed.series.stamps import has_date, is_stamp, split_interval
from waccflow.typed.tables.table import Table

# The name by which a project refers to the values of such a table.
VALUES = "value"
FEWEST_TIMES = 23


def with_one_step_a_row(table: Table) -> Table:
    """Such a table with the columns `date`, `time` and `value`. Any other table is returned as it is."""
    if len(table.header) <= FEWEST_TIMES or not len(table.lines):
        return table
    numbered = [at for at, name in enumerate(table.header) if name.strip()[:1].isdigit()]
    labels = as_clock_ranges([table.header[at] for at in numbered]) if numbered else []
    times = {at: label for at, label in zip(numbered, labels, strict=True) if _is_time_of_day(label)}
    date = next((at for at, cells in enumerate(table.cells) if at not in times and is_stamp(cells[0])), None)
    if len(times) < FEWEST_TIMES or date is None:
        return table
    days = range(len(table.lines))
    clocks = _with_closing_midnight(list(times.values()))
    return replace(
        table.with_columns([date, min(times), min(times)]),
        header=["date", "time", VALUES],
        lines=np.repeat(table.lines, len(times)),
        cells=[
            [table.cells[date][day] for day in days for _ in times],
            clocks * len(days),
            [table.cells[at][day] for day in days for at in times],
        ],
    )


def _is_time_of_day(label: str) -> bool:
    return is_stamp(label) and not has_date(split_interval(label)[0])


def _with_closing_midnight(clocks: list[str]) -> list[str]:
    """Where the columns mark the ends of their steps, the last one is 00:00 of the next day."""
    return [*clocks[:-1], "24:00"] if clocks[-1].strip() in ("0:00", "00:00", "00:00:00") else clocks
