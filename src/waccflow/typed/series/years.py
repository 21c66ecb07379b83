"""Which steps of a series make up each of its years. Years are counted from the first step, not by the calendar."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from itertools import accumulate, pairwise

import numpy as np

from waccflow.finance import Floats
from waccflow.findings import Place, codes
from waccflow.typed.amounts.ranges import HOURS_PER_YEAR
from waccflow.typed.series.spacing import Spacing, TimeSteps

# A series may be this much longer or shorter than whole years: by leap days, a closing row, or weeks that do not fit.
SLACK_YEARS = 14 / 365
# No project lasts longer, and a slip in a duration must not fill the memory.
MOST_YEARS = 1000


def are_years(numbers: Sequence[float] | Floats) -> bool:
    """Whether the numbers are whole and rising, and few enough years apart."""
    years = np.asarray(numbers, dtype=np.float64)
    are_whole = np.allclose(years, years.round(), rtol=0, atol=1e-6)
    return are_whole and bool((np.diff(years.round()) > 0).all()) and years[-1] - years[0] < MOST_YEARS


def yearly_steps(rows: list[int], years: Sequence[int], spacing: Spacing) -> TimeSteps:
    """The steps of a table that has one row for each of those years."""
    steps = TimeSteps(rows, np.full(len(rows), float(HOURS_PER_YEAR)), spacing.columns)
    return by_named_year(steps, dict.fromkeys(years, 1), spacing.place(None))


def by_named_year(steps: TimeSteps, step_counts: dict[int, int], place: Place) -> TimeSteps:
    """Give each year its number of steps, in order. A year that the table leaves out repeats the one before."""
    own = [slice(first, after) for first, after in pairwise([0, *accumulate(step_counts.values())])]
    spans = [after - year for year, after in pairwise(step_counts)]
    steps = replace(steps, years=[year for year, span in zip(own, [*spans, 1], strict=True) for _ in range(span)])
    if min(step_counts) == 0:
        message = "The series begins with the year 0, which is read as the project's first year of operation."
        hint = "If it is the year of the investment, remove it. Otherwise, number the years from 1."
        steps = steps.with_finding(codes.AMBIGUOUS_TIME.at(place, message, hint))
    for year, after in pairwise(step_counts):
        if after > year + 1:
            message = f"The series has no rows between {year} and {after}. The values of {year} hold until {after - 1}."
            hint = "If the values should change gradually, add rows for the years between."
            return steps.with_finding(codes.AMBIGUOUS_TIME.at(place, message, hint))
    return steps


def steps_by_year(steps: TimeSteps) -> Sequence[slice]:
    """The steps of each year. A last year that is incomplete reaches back, so that it has every season."""
    if steps.years:
        return steps.years
    hours = steps.hours
    if hours.sum() / HOURS_PER_YEAR <= 1 + SLACK_YEARS:
        return [slice(0, len(hours))]
    lengths = _without_leap_days(hours, steps.starts) / HOURS_PER_YEAR
    ends = np.cumsum(lengths)
    middles = ends - lengths / 2
    total = float(ends[-1])
    count = min(math.ceil(total - SLACK_YEARS), MOST_YEARS)

    def steps_between(start: float, end: float) -> slice:
        first, after = np.searchsorted(middles, [start, end]).tolist()
        if first < after:
            return slice(first, after)
        # The year lies within one step that lasts several years.
        within = int(np.searchsorted(ends, start + 0.5))
        return slice(within, within + 1)

    last_start = count - 1 if count - total <= SLACK_YEARS else total - 1
    whole_years = [steps_between(year, year + 1) for year in range(count - 1)]
    return [*whole_years, steps_between(last_start, total)]


def _without_leap_days(hours: Floats, starts: Sequence[datetime]) -> Floats:
    """The steps' hours in a calendar whose years all have 365 days."""
    if not starts:
        return hours
    on_leap_day = np.array([start.day == 29 and start.month == 2 for start in starts])
    return np.where(on_leap_day & (hours <= 24), 0, hours)
