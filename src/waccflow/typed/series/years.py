"""Which steps of a series make up each of its years. Years are counted from the first step, not by the calendar."""

import math
from collections.abc import Sequence
from datetime import datetime

import numpy as np

from waccflow.finance import Floats
from waccflow.typed.amounts.ranges import HOURS_PER_YEAR

# A series may be this much longer or shorter than whole years: by leap days, a closing row, or weeks that do not fit.
SLACK_YEARS = 14 / 365
# No project lasts longer, and a slip in a duration must not fill the memory.
MOST_YEARS = 1000


def steps_by_year(hours: Floats, starts: Sequence[datetime] = ()) -> list[slice]:
    """The steps of each year. A last year that is incomplete reaches back, so that it has every season."""
    if hours.sum() / HOURS_PER_YEAR <= 1 + SLACK_YEARS:
        return [slice(0, len(hours))]
    lengths = _without_leap_days(hours, starts) / HOURS_PER_YEAR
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
