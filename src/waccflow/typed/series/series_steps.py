"""The steps of a series, from whichever of its columns tell the time."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate, groupby, pairwise

import numpy as np

from waccflow.findings import InvalidInputError, codes, listing, shown
from waccflow.typed.amounts.numbers import split_amount
from waccflow.typed.amounts.units import Registry
from waccflow.typed.series.dated_steps import DatedRows
from waccflow.typed.series.numbered_steps import NumberedRows
from waccflow.typed.series.spacing import TOLERANCE, TimeSteps
from waccflow.typed.series.time_columns import TIME_NAMES, TimeColumns
from waccflow.typed.series.years import are_years, by_named_year
from waccflow.typed.tables.table import Table

HEADER_KEY = "series: {header: LINE}"
TIME_KEY = "series: {time: NAME}"


def read_steps(table: Table, units: Registry, time: int | None = None) -> TimeSteps:
    """`time` is the column that the project names for the time, if it names one."""
    columns = TimeColumns(table, time)
    if columns.main is None and columns.duration is None:
        message = f"No column of the series says when each step is; the header has {_names(table)}."
        hint = f"Add a column 'time' of hours or dates, or name the column in the project: {TIME_KEY}."
        if table.header and not table.header[0].strip():
            hint += " A column without a header is named by its letter, such as A."
        raise codes.TABLE_SHAPE.refusal(table.place(), message, hint + _doubt_of_header(table))
    try:
        steps = _steps(table, columns, units)
    except InvalidInputError as refusal:
        if by_year := _year_by_year(table, columns, units):
            return by_year
        raise _with_true_cause(refusal, table, columns, is_chosen=time is not None) from None
    if time is None and columns.name not in TIME_NAMES:
        _refuse_rivals(table, columns, steps, units)
    return steps


def _steps(table: Table, columns: TimeColumns, units: Registry) -> TimeSteps:
    numbered = NumberedRows(table, columns, units)
    stamps = columns.stamps()
    if stamps is None:
        return numbered.steps()
    return DatedRows(replace(numbered.spacing, columns=stamps.columns)).from_stamps(stamps)


def _refuse_rivals(table: Table, columns: TimeColumns, steps: TimeSteps, units: Registry) -> None:
    """Where no header says which column of dates is the time, all that make even steps must make the same ones."""
    for rival in columns.rivals():
        try:
            other = _steps(table, TimeColumns(table, rival), units)
        except InvalidInputError:
            continue
        if not np.isclose(steps.hours.sum(), other.hours.sum(), rtol=TOLERANCE):
            message = (
                f"Two columns could be the time. By {_names(table, steps.columns)} the series covers "
                f"{steps.hours.sum():g} hours, and by {_names(table, [rival])} it covers {other.hours.sum():g}."
            )
            raise codes.TABLE_SHAPE.refusal(table.place(), message, f"Name the right one in the project: {TIME_KEY}.")


def _year_by_year(table: Table, columns: TimeColumns, units: Registry) -> TimeSteps | None:
    """The steps of a table whose time starts anew in each of its years, such as `year,hour`; None for any other."""
    if columns.year is None or (columns.year == columns.main and columns.duration is None):
        return None
    runs = [(year, len(list(rows))) for year, rows in groupby(map(_whole, table.cells[columns.year]))]
    if len(runs) < 2 or not all(year.isdecimal() for year, _ in runs) or not are_years([int(year) for year, _ in runs]):
        return None
    kept = [at for at in range(len(table.header)) if at != columns.year]
    time = None if columns.main is None or columns.main == columns.year else kept.index(columns.main)
    bounds = list(pairwise([0, *accumulate(count for _, count in runs)]))
    years = []
    with suppress(InvalidInputError):
        for first, after in bounds:
            part = table.with_columns(kept).with_rows(range(first, after))
            years.append(_steps(part, TimeColumns(part, time), units))
    # A year that is shorter than the others has lost rows.
    lengths = [year.hours.sum() for year in years]
    if len(years) < len(runs) or not np.allclose(lengths, lengths[0], rtol=TOLERANCE):
        return None
    steps = TimeSteps(
        rows=[first + row for (first, _), year in zip(bounds, years, strict=True) for row in year.rows],
        hours=np.concatenate([year.hours for year in years]),
        columns=[columns.year, *(kept[at] for at in years[0].columns)],
        findings=years[0].findings,
    )
    step_counts = {int(name): len(year.rows) for (name, _), year in zip(runs, years, strict=True)}
    return by_named_year(steps, step_counts, table.place(None, columns.year))


def _whole(number: str) -> str:
    return number.strip().removesuffix(".0")


def _with_true_cause(
    refusal: InvalidInputError, table: Table, columns: TimeColumns, is_chosen: bool
) -> InvalidInputError:
    """The rows may be right: the table may hold several series, or the time may be in another column."""
    if refusal.findings[0].code == codes.SERIES_GAP.name and (label := _label_of_series(table, columns)) is not None:
        labels = listing(map(shown, dict.fromkeys(table.cells[label])))
        message = f"The times repeat, since the table holds one series for each {_names(table, [label])}: {labels}."
        hint = "Keep the rows of one of them, or give each a column of its own."
        return codes.SERIES_GAP.refusal(table.place(None, label), message, hint)
    hint = _doubt_of_header(table)
    if not is_chosen and (rivals := columns.rivals()):
        hint += f" If the time is in {_names(table, rivals)}, say so in the project: {TIME_KEY}."
    elif not is_chosen and columns.main is not None and len(set(table.cells[columns.main])) <= len(table.lines) / 2:
        hint += f" If another column tells these rows apart, name it in the project: {TIME_KEY}."
    return InvalidInputError(replace(finding, hint=finding.hint + hint) for finding in refusal.findings)


def _doubt_of_header(table: Table) -> str:
    """A sentence to add to a mend, if the header was only guessed."""
    if not table.is_header_guessed:
        return ""
    return f" If line {table.header_line} is not the header, give its line: {HEADER_KEY}."


def _label_of_series(table: Table, columns: TimeColumns) -> int | None:
    """A column of a few names, such as price zones, that tells apart the rows which have the same time."""
    if columns.main is None:
        return None
    stamps = columns.stamps()
    times = stamps.starts if stamps else table.cells[columns.main]
    distinct = len(set(times))
    if distinct > 0.9 * len(times):
        return None
    for at, cells in enumerate(table.cells):
        is_label = not split_amount(cells[0]) and 1 < len(set(cells)) <= len(cells) / 2
        if is_label and len(set(zip(times, cells, strict=True))) >= (1 - TOLERANCE) * len(times):
            return at
    return None


def _names(table: Table, columns: Iterable[int] | None = None) -> str:
    names = table.header if columns is None else (table.header[at] for at in columns)
    return listing(shown(name.strip()) for name in names)
