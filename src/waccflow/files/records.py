"""Tables with fixed columns, typed and checked by the JSON Schema of one row."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from waccflow.files.folder import File
from waccflow.files.names import Names
from waccflow.files.schema import Schema, schema_findings
from waccflow.files.table import MOST_FAULTS, Table, read_table
from waccflow.findings import Findings, Place, codes, did_you_mean, listing, shown


@dataclass(frozen=True)
class Records:
    """Text columns are trimmed, and number columns are floats. An empty optional cell is "" or NaN."""

    table: Table
    columns: dict[str, NDArray[Any]]

    def __len__(self) -> int:
        return len(self.table.lines)

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.columns[name]

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def place(self, row: int, name: str | None = None) -> Place:
        return Place(self.table.file, int(self.table.lines[row]), name)


def read_records(file: File, schema: Schema, findings: Findings) -> Records:
    return as_records(read_table(file, schema["properties"], findings), schema, findings)


def as_records(table: Table, schema: Schema, findings: Findings) -> Records:
    """A column outside the schema is an error where the schema is closed, and otherwise a warning."""
    properties, closed = schema["properties"], schema.get("additionalProperties") is False
    table = table.without_remarks() if closed else table
    positions = {name: at for name in properties if (at := table.column(name)) is not None}
    strangers = [name.strip() for at, name in enumerate(table.header) if at not in positions.values()]
    absent = [name for name in properties if name not in positions]
    faults = Findings()
    for name in strangers:
        hint = did_you_mean(name, absent, f"The columns are {listing(properties, most=20)}.")
        if closed:
            faults.add(codes.TABLE_SHAPE.at(table.place(), f"The column {shown(name)} is not known.", hint))
        else:
            findings.add(codes.COLUMN_NAME.at(table.place(), f"The column {shown(name)} is not read.", hint))
    for name in (name for name in schema.get("required", ()) if name in absent):
        faults.add(
            codes.TABLE_SHAPE.at(
                table.place(),
                f"The column {name!r} is missing; the header has {listing(map(shown, table.header))}.",
                f"Head the table {','.join(schema['required'])}.",
            )
        )
    columns = {}
    for name, at in positions.items():
        with faults.collecting():
            columns[name] = typed_column(table, at, properties[name], name in schema.get("required", ()))
    faults.raise_errors()
    return Records(table, columns)


def typed_column(table: Table, at: int, schema: Schema, required: bool = True) -> NDArray[Any]:
    column: NDArray[Any]
    if schema.get("type") in ("number", "integer"):
        column = table.numbers(at, percent=schema.get("maximum") == 1)
        empty = np.isnan(column)
        # The schema bounds a column if it holds for its extremes and for its first fraction.
        filled = column[~empty]
        fractions = filled[filled != np.round(filled)][:1]
        samples = sorted({*fractions.tolist(), filled.min().item(), filled.max().item()}) if filled.size else []
    else:
        choices = Names(schema.get("enum", ()))
        spelled = {cell: choices.match(cell) or cell.strip() for cell in set(table.cells[at])}
        column = np.array([spelled[cell] for cell in table.cells[at]], dtype=object)
        empty = column == ""
        samples = sorted(set(spelled.values()) - {""}) if schema.keys() & {"enum", "pattern"} else []
    faults = Findings()
    name = table.header[at].strip()
    for row in np.flatnonzero(empty)[: MOST_FAULTS if required else 0]:
        message = f"The cell in column {name!r} is empty."
        faults.add(codes.VALUE_MISSING.at(table.place(row, at), message, "Fill it in, or remove the row."))
    for sample in samples[:MOST_FAULTS]:
        locate = partial(_first_place, table, at, column, sample)
        faults.extend(schema_findings({name: sample}, {"additionalProperties": schema}, locate))
    faults.raise_errors()
    return column


def _first_place(table: Table, at: int, column: NDArray[Any], value: object, *_: str) -> Place:
    return table.place(int(np.argmax(column == value)), at)
