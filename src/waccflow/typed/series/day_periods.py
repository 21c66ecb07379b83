"""The parts of a day as markets label them, `00 - 01` or 1 to 48, written as times of day."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import groupby

from waccflow.typed.series.clocks import is_skipped_by_clocks
from waccflow.typed.series.stamps import orders_of, read_stamp

# Hours, half hours and quarter hours.
PERIODS_PER_DAY = (24, 48, 96)
_HOUR_RANGE = re.compile(r"\s*([01]?\d|2[0-3])\s*[-–]\s*([01]?\d|2[0-4])\s*")
_TWO_O_CLOCK = 120


def as_clock_ranges(cells: Sequence[str]) -> Sequence[str]:
    """A column of ranges such as `00 - 01`, as `00:00 - 01:00`. Any other column is returned as it is."""
    if not _HOUR_RANGE.fullmatch(cells[0]):
        return cells
    ranges = [_HOUR_RANGE.fullmatch(cell) for cell in cells]
    hours = [(int(found[1]), int(found[2])) for found in ranges if found]
    # 01-02 could also be a day and a month, but no date has a zero, and dates do not last one hour each.
    is_hourly = len(hours) > 1 and all((end - start) % 24 == 1 for start, end in hours)
    if not is_hourly and not any(start == 0 for start, _ in hours):
        return cells
    return [f"{found[1]}:00 - {found[2]}:00" if found else cell for found, cell in zip(ranges, cells, strict=True)]


def period_starts(dates: Sequence[str], numbers: Sequence[str]) -> list[str] | None:
    """Stamps for periods that are numbered within each day, from 0 or from 1; None if the numbers are no such thing."""
    rows_a_day = max(Counter(dates).values())
    if rows_a_day == 1 or not all(re.fullmatch(r"\s*\d{1,3}\s*", number) for number in numbers):
        return None
    periods = list(map(int, numbers))
    per_day = _periods_per_day(rows_a_day, max(periods))
    if per_day is None:
        return None
    first = min(1, *periods)
    stamps = []
    for date, rows in groupby(zip(dates, periods, strict=True), key=lambda row: row[0]):
        starts = [(period - first) * 24 * 60 // per_day for _, period in rows]
        stamps += [f"{date} {minute // 60}:{minute % 60:02}" for minute in _on_the_clock(date, starts, per_day)]
    return stamps


def _periods_per_day(rows_a_day: int, highest: int) -> int | None:
    if highest <= 24:
        return 24
    # The day on which clocks go back has one hour more.
    lengths = {count: (count, count * 25 // 24) for count in PERIODS_PER_DAY}
    return next((count for count, fitting in lengths.items() if rows_a_day in fitting and highest <= fitting[1]), None)


def _on_the_clock(date: str, starts: list[int], per_day: int) -> list[int]:
    """From the minutes since midnight to what the clock shows. The two differ after clocks change in the night."""
    step = 24 * 60 // per_day
    if starts == list(range(0, 25 * 60, step)):
        return [minute - 60 if minute >= _TWO_O_CLOCK + 60 else minute for minute in starts]
    if starts == list(range(0, 23 * 60, step)) and _clocks_go_forward(date):
        return [minute + 60 if minute >= _TWO_O_CLOCK else minute for minute in starts]
    return starts


def _clocks_go_forward(date: str) -> bool:
    for order in orders_of([date]):
        with suppress(ValueError):
            if is_skipped_by_clocks(read_stamp(f"{date} 02:30", order)):
                return True
    return False
