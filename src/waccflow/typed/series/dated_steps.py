"""The steps of a series that has dates or times of day."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from waccflow.finance import Floats
from waccflow.findings import Finding, InvalidInputError, codes, shown
from waccflow.typed.amounts.numbers import split_amount
from waccflow.typed.series.clocks import HOUR, explain_gap, hours_between, is_skipped_by_clocks, month_lengths
from waccflow.typed.series.spacing import TOLERANCE, Spacing, TimeSteps, usual_gap
from waccflow.typed.series.stamps import Order, has_date, orders_of, read_iso_stamps, read_stamp
from waccflow.typed.series.time_columns import Stamps
from waccflow.typed.series.years import are_years, yearly_steps

# Enough for decades of clock changes and leap days.
MOST_JUMPS = 200


@dataclass(frozen=True)
class DatedRows:
    spacing: Spacing

    def from_stamps(self, stamps: Stamps) -> TimeSteps:
        """Where days and months could be swapped, take the order that makes even steps."""
        readings: dict[Order, TimeSteps] = {}
        refusals = []
        for order in orders_of(stamps.starts):
            try:
                starts = self._moments(stamps.starts, order)
                readings[order] = self.from_moments(starts, self._spans(stamps, starts, order))
            except InvalidInputError as refusal:
                refusals.append(refusal)
        if not readings:
            raise min(refusals, key=_distance_from_right)
        order = max(readings, key=lambda order: readings[order].hours.sum())
        steps = readings[order]
        for other, rival in readings.items():
            if not np.array_equal(steps.hours, rival.hours):
                message = (
                    f"The dates are read {order}, and cover {steps.hours.sum():g} hours. "
                    f"Read {other}, they would cover {rival.hours.sum():g}."
                )
                doubt = codes.AMBIGUOUS_TIME.at(self.spacing.place(0), message, "Write dates like 2030-01-31.")
                return steps.with_finding(doubt)
        return steps

    def from_moments(self, moments: list[datetime], spans: Floats | None) -> TimeSteps:
        skipped = {row for row, moment in enumerate(moments) if moment.hour < 4 and self._is_placeholder(row, moment)}
        rows = [row for row in range(len(moments)) if row not in skipped] or [0]
        gaps = hours_between([moments[row] for row in rows])
        if (gaps < 0).sum() > (gaps > 0).sum():
            rows.reverse()
            gaps = -gaps[::-1]
        ordered = [moments[row] for row in rows]
        stated = self.spacing.durations
        columns = self.spacing.columns
        if stated is None and spans is None and _mark_years(ordered):
            return replace(yearly_steps(rows, [moment.year for moment in ordered], self.spacing), starts=ordered)
        if stated is None and (months := month_lengths(ordered)) is not None:
            return TimeSteps(rows, months, columns, starts=ordered)
        if stated is None and spans is not None:
            stated = _interval_lengths(spans, rows, gaps, moments)
        hours = self.spacing.lengths(rows, gaps, stated)
        if stated is None and len(rows) == 2 and hours[0] > 1 and explain_gap(ordered[0], ordered[1], hours[0] - 1):
            message = f"The step is read as {hours[0]:g} hours, but is one less if clocks change between the two rows."
            doubt = codes.AMBIGUOUS_TIME.at(self.spacing.place(1), message, "Add a column duration.")
            return TimeSteps(rows, hours, columns, (doubt,), ordered)
        return TimeSteps(rows, hours, columns, self._check_gaps(rows, ordered, gaps, hours), ordered)

    def _check_gaps(self, rows: list[int], moments: list[datetime], gaps: Floats, hours: Floats) -> tuple[Finding, ...]:
        """Refuse the gaps that clocks and calendars do not explain, and return notes on those that they do."""
        gaps = gaps.copy()
        notes: dict[str, Finding] = {}
        for at in np.flatnonzero(~np.isclose(gaps, hours[:-1], rtol=TOLERANCE))[:MOST_JUMPS].tolist():
            reason = explain_gap(moments[at], moments[at + 1], hours[at])
            # Clocks change only once a night.
            if reason and not (reason.startswith("clocks") and reason in notes):
                gaps[at] = hours[at]
                place = self.spacing.place(rows[at + 1])
                message = f"The steps are even, since {reason}."
                notes.setdefault(reason, codes.TIME_READ.at(place, message, "Nothing to do, if so.", group=""))
        self.spacing.refuse_gaps(rows, gaps, hours)
        return tuple(notes.values())

    def _moments(self, texts: Sequence[str], order: Order) -> list[datetime]:
        if moments := read_iso_stamps(texts):
            return moments
        moments = []
        for row, text in enumerate(texts):
            try:
                moments.append(read_stamp(text, order))
            except ValueError:
                message = f"{shown(text)} is not a date or a time."
                place = self.spacing.place(row)
                raise codes.NOT_A_NUMBER.refusal(place, message, "Write it like 2030-01-31 13:00.") from None
        # A day of bare clock times may end at midnight.
        is_rising = len(moments) > 2 and moments[1].time() > moments[0].time()
        if is_rising and not has_date(texts[-1]) and moments[-1].time() == datetime.min.time():
            moments[-1] = moments[-1].replace(day=2)
        return moments

    def _spans(self, stamps: Stamps, starts: list[datetime], order: Order) -> Floats | None:
        """The hours from each start to its end in local time, ignoring clock changes. None without ends."""
        if not stamps.ends:
            return None
        ends = self._moments(stamps.ends, order)
        pairs = zip(starts, ends, strict=True)
        spans = [end.replace(tzinfo=None) - start.replace(tzinfo=None) for start, end in pairs]
        if not has_date(stamps.ends[0]):
            spans = [span % (24 * HOUR) for span in spans]
        return np.array([span / HOUR for span in spans])

    def _is_placeholder(self, row: int, moment: datetime) -> bool:
        """Whether the row stands for the hour that clocks skip. ENTSO-E and Nord Pool keep it, without values."""
        if moment.month not in (3, 4, 9, 10) or moment.weekday() < 4:
            return False
        cells = (column[row] for at, column in enumerate(self.spacing.table.cells) if at not in self.spacing.columns)
        return not any(split_amount(cell) and ":" not in cell for cell in cells) and is_skipped_by_clocks(moment)


def _mark_years(moments: list[datetime]) -> bool:
    """Whether each stamp is the same day of a later year, as 1 January of 2030, 2035 and 2040."""
    is_same_day = all((moment.month, moment.day) == (moments[0].month, moments[0].day) for moment in moments)
    return len(moments) > 1 and is_same_day and are_years([moment.year for moment in moments])


def _interval_lengths(spans: Floats, rows: list[int], gaps: Floats, moments: list[datetime]) -> Floats:
    """The true length of each row's interval, in hours and in the order of the table."""
    if len(gaps) == 0:
        return spans
    ordered = spans[rows]
    # An end may be the step's last second, minute or day.
    slack = next((slack for slack in (1 / 3600, 1 / 60, 24) if np.isclose(usual_gap(gaps - ordered[:-1]), slack)), 0)
    ordered = ordered + slack
    # An interval across a clock change looks an hour longer or shorter than the one before.
    for at in (np.flatnonzero(np.isclose(np.abs(np.diff(ordered)), 1))[:MOST_JUMPS] + 1).tolist():
        start = moments[rows[at]].replace(tzinfo=None)
        is_sound = 1900 < start.year < 2200 and abs(ordered[at]) < 48
        if is_sound and explain_gap(start, start + ordered[at] * HOUR, ordered[at - 1]):
            ordered[at] = ordered[at - 1]
    # SMARD ends the last step before the spring change on the wrong day. The next row's start shows its length.
    for at in np.flatnonzero(ordered[:-1] <= 0)[:MOST_JUMPS].tolist():
        step = ordered[at + 1]
        if explain_gap(moments[rows[at]], moments[rows[at + 1]], step).startswith("clocks"):
            ordered[at] = step
    lengths = np.zeros(len(moments))
    lengths[rows] = ordered
    return lengths


def _distance_from_right(refusal: InvalidInputError) -> tuple[bool, int, int]:
    """Ranks the refusals of the orders of day and month. The order that reads most dates was probably meant."""
    first = refusal.findings[0]
    return first.code != codes.SERIES_GAP.name, -(first.place.line or 0), len(refusal.findings)
