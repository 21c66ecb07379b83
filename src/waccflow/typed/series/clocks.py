"""The true time between stamps, where clocks change and calendars skip."""

from datetime import UTC, datetime, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

import numpy as np

from waccflow.finance import Floats

HOUR = timedelta(hours=1)
# One for each rule by which many people change their clocks.
ZONES = (
    *("Europe/Berlin", "Europe/London", "Europe/Athens", "America/New_York", "America/Santiago"),
    *("Australia/Sydney", "Pacific/Auckland", "Asia/Jerusalem", "Africa/Cairo"),
)
# A year of 365 days, as everywhere in the cost model.
MONTH_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


def hours_between(moments: list[datetime]) -> Floats:
    """The hours from each stamp to the next. If all are whole days apart, each day counts as 24 hours."""
    is_naive = not any(moment.tzinfo for moment in moments)
    local = moments if is_naive else [moment.replace(tzinfo=None) for moment in moments]
    wall: Floats = np.array([(after - before).total_seconds() for before, after in pairwise(local)]) / 3600
    if is_naive or (wall % 24 == 0).all():
        return wall
    shifts: Floats = np.diff([(moment.utcoffset() or timedelta()) / HOUR for moment in moments])
    return wall - shifts


def month_lengths(moments: list[datetime]) -> Floats | None:
    """The hours of each step, if the stamps mark months, quarters, half years or years in a row; otherwise None."""
    if len(moments) < 2 or moments[0].date() == moments[1].date():
        return None
    strides = set(np.diff([12 * moment.year + moment.month for moment in moments]).tolist())
    are_ends = all(moment.day >= MONTH_DAYS[moment.month - 1] for moment in moments)
    if strides not in ({1}, {3}, {6}, {12}) or not (are_ends or len({moment.day for moment in moments}) == 1):
        return None
    stride = strides.pop()
    firsts = [moment.month - (stride if are_ends else 1) for moment in moments]
    return np.array([24.0 * sum(MONTH_DAYS[(first + n) % 12] for n in range(stride)) for first in firsts])


def explain_gap(before: datetime, after: datetime, step: float) -> str:
    """Why `after` is one step of that many hours later than `before`, though it does not look so; "" if it is not."""
    if not all(1900 <= moment.year <= 2200 for moment in (before, after)):
        return ""
    if before.tzinfo is None and after.tzinfo is None and _clocks_change(before, after, step):
        return f"clocks change on {after:%Y-%m-%d}"
    if before.month == after.month or (2, 29) in ((before.month, before.day), (after.month, after.day)):
        return ""
    start, end = (moment.replace(year=2001, tzinfo=None) for moment in (before, after))
    if not np.isclose((end - start) / HOUR % 8760, step):
        return ""
    return "29 February is left out" if before.year == after.year else "the months are taken from different years"


def is_skipped_by_clocks(moment: datetime) -> bool:
    """Whether the moment falls in the hour that one of the zones skips in spring."""
    if moment.tzinfo or not 1900 <= moment.year <= 2200:
        return False
    zones = map(ZoneInfo, ZONES)
    return any(_in_utc(moment, zone, fold=0) > _in_utc(moment, zone, fold=1) for zone in zones)


def _clocks_change(before: datetime, after: datetime, step: float) -> bool:
    # A stamp at the end of its step belongs to the clock of the moment before.
    for shift in (timedelta(), timedelta(seconds=1)):
        for zone in map(ZoneInfo, ZONES):
            passed = _in_utc(after - shift, zone, fold=1) - _in_utc(before - shift, zone, fold=0)
            if np.isclose(passed / HOUR, step):
                return True
    return False


def _in_utc(moment: datetime, zone: ZoneInfo, fold: int) -> datetime:
    return moment.replace(tzinfo=zone, fold=fold).astimezone(UTC)
