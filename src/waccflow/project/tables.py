"""A project's two tables: assets, and time series. A header may carry a unit, as in `size [kW]`."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime

import numpy as np

from waccflow.dataset.parameters import LARGEST
from waccflow.dataset.schemas import TEXT
from waccflow.files.folder import File
from waccflow.files.records import typed_column
from waccflow.files.table import Table, column_key, read_table
from waccflow.finance import Floats
from waccflow.findings import Findings, Place, shown
from waccflow.findings import codes as general
from waccflow.project import codes, schemas
from waccflow.project.source import Layer

HOURS_PER_YEAR = 8760


@dataclass(frozen=True, eq=False)
class Column:
    values: Floats
    unit: str
    place: Place


@dataclass(frozen=True, eq=False)
class Series:
    """Without a file, a project has one step of a whole year."""

    hours: Floats
    columns: dict[str, Column]
    place: Place | None = None

    @property
    def to_year(self) -> float:
        return HOURS_PER_YEAR / float(self.hours.sum())


WHOLE_YEAR = Series(np.array([float(HOURS_PER_YEAR)]), {})


def read_assets(file: File, findings: Findings) -> Layer:
    table = read_table(file, ("name", "asset", "lifetime"), findings).without_remarks()
    name_column = table.column("name", "asset")
    if name_column is None:
        raise general.TABLE_SHAPE.refusal(table.place(), "The column 'name' is missing.", "Name each asset in it.")
    assets: dict[str, dict[str, object]] = {}
    rows: dict[str, int] = {}
    for row, name in enumerate(typed_column(table, name_column, TEXT)):
        if rows.setdefault(name, row) != row:
            raise general.DUPLICATE.refusal(table.place(row), f"{shown(name)} is listed twice.", "Rename one.")
        assets[name] = {}
    for at in (at for at in range(len(table.header)) if at != name_column):
        field, unit = _heading(table.header[at])
        for asset, cell in zip(assets.values(), _asset_cells(table, at, unit), strict=True):
            if cell and field in schemas.RATE_INPUTS:
                inputs = asset.setdefault("rate", {})
                if not isinstance(inputs, dict):
                    raise general.DUPLICATE.refusal(table.place(), "An asset has a rate and its inputs.", "Keep one.")
                inputs[field] = cell
            elif cell and asset.setdefault(field, cell) != cell:
                raise general.DUPLICATE.refusal(table.place(), f"An asset has its {field} twice.", "Keep one.")

    def locate(*keys: str | int) -> Place:
        line = table.place(rows.get(str(keys[1])) if len(keys) > 1 else None).line
        return Place(table.file, line, ".".join(map(str, keys[1:])) or None)

    return Layer({"assets": assets}, locate)


def _asset_cells(table: Table, at: int, unit: str) -> list[str]:
    """Plain numbers are read as the table writes them, and take the header's unit."""
    cells = [cell.strip() for cell in table.cells[at]]
    plain = [cell if re.fullmatch(r"[^a-df-zA-DF-Z%€]*\d[\d.,]*", cell) else "" for cell in cells]
    numbers = table.with_cells(at, plain).numbers(at).tolist()
    return [
        f"{number!r} {unit}".strip() if digits else cell
        for cell, digits, number in zip(cells, plain, numbers, strict=True)
    ]


def read_series(file: File, findings: Findings) -> Series:
    table = read_table(file, ("time", "duration"), findings).without_remarks()
    time, duration = table.column("time"), table.column("duration")
    if time is None or not len(table.lines):
        message = "The series needs rows, and a column 'time' of hours or ISO dates."
        raise general.TABLE_SHAPE.refusal(table.place(), message, "Head it like time,pv [kW],price [Euro/kWh].")
    columns, faults = {}, Findings()
    for at in (at for at in range(len(table.header)) if at not in (time, duration)):
        name, unit = _heading(table.header[at])
        with faults.collecting():
            if name in columns:
                raise general.DUPLICATE.refusal(table.place(), f"The column {name} appears twice.", "Keep one.")
            columns[name] = Column(_filled(table, at), unit, table.place(column=at))
    with faults.collecting():
        hours = _step_lengths(table, time, duration)
    faults.raise_errors()
    return Series(hours, columns, table.place())


def _step_lengths(table: Table, time: int, duration: int | None) -> Floats:
    gaps = np.diff(_starts(table, time))
    if duration is not None:
        hours = _filled(table, duration)
    elif len(gaps):
        # The commonest spacing is the step, so that the odd one out gets the blame.
        spacings, counts = np.unique(gaps.round(6), return_counts=True)
        hours = np.full(len(gaps) + 1, np.median(gaps[gaps.round(6) == spacings[counts.argmax()]]))
    else:
        raise codes.SERIES_GAP.refusal(
            table.place(0), "One row does not show how long a step is.", "Add a column duration."
        )
    for row in np.flatnonzero(hours < 1e-9)[:1].tolist():
        raise codes.SERIES_GAP.refusal(table.place(row), f"The step lasts {hours[row]:g} hours.", "Sort by time.")
    Findings(
        codes.SERIES_GAP.at(
            table.place(row + 1, time),
            f"This row starts {gaps[row]:g} hours after the one before, whose step lasts {hours[row]:g}.",
            "Add the missing rows, or give steps of unequal length a column duration, in hours.",
            group="",
        )
        for row in np.flatnonzero(~np.isclose(gaps, hours[:-1], rtol=1e-2))[:25].tolist()
    ).raise_errors()
    return hours


def _starts(table: Table, time: int) -> Floats:
    """In hours."""
    if not re.match(r"\s*\d{4}-\d\d", table.cells[time][0]):
        return _filled(table, time)
    starts = []
    for row, cell in enumerate(table.cells[time]):
        try:
            moment = datetime.fromisoformat(cell.strip())
            starts.append(moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() / 3600)
        except ValueError:
            message = f"{shown(cell)} is not an ISO date."
            raise general.NOT_A_NUMBER.refusal(table.place(row, time), message, "Write 2030-01-31 13:00.") from None
    return np.array(starts)


def _filled(table: Table, at: int) -> Floats:
    values = table.numbers(at)
    missing = np.flatnonzero(~(np.abs(values) < LARGEST))
    if len(missing):
        message = f"The series has no finite value here; {len(missing)} cell(s) of this column have none."
        raise codes.SERIES_GAP.refusal(table.place(int(missing[0]), at), message, "Fill the gaps; write 0 for none.")
    return values


def _heading(text: str) -> tuple[str, str]:
    parts = re.fullmatch(r"([^\[(]*)[\[(](.*)[\])]\s*", text)
    return (column_key(parts[1]), parts[2].strip()) if parts else (column_key(text), "")
