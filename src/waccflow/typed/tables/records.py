"""Tables with fixed columns, typed and checked by the JSON Schema of one row."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from waccflow.files.folder import File
from waccflow.files.limits import MOST_FAULTS
from waccflow.files.names import Names
from waccflow.files.schema_check import Schema, schema_findings
from waccflow.findings import Findings, Place, codes, did_you_mean, listing, shown
from waccflow.typed.amounts.numbers import plain_percent
from waccflow.typed.tables.headers import NODE_HEADERS, PLAIN_KEY_UNITS, column_key
from waccflow.typed.tables.table import Amounts, Table, read_table


@dataclass(frozen=True)
class Records:
    """A table's columns by name, as trimmed text or as floats. An empty optional cell is "" or NaN."""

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
    """The table's columns, checked. One that the schema lacks is an error or, if it allows others, a warning.

    Where the schema has a column `unit`, that also gets the units of the values' header and cells.
    """
    properties = schema["properties"]
    closed = schema.get("additionalProperties") is False
    known = {column_key(name) for name in properties}
    table = table.without_remarks() if closed else table
    table = table.with_units(lambda _, heading: column_key(heading.name) in known)
    table = _with_node_header(table, properties)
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
    measured = [name for name in positions if "unit" in properties and properties[name].get("type") == "number"]
    for name, at in positions.items():
        if name not in measured:
            with faults.collecting():
                columns[name] = typed_column(table, at, properties[name], name in schema.get("required", ()))
    for name in measured:
        with faults.collecting():
            at = positions[name]
            amounts = table.amounts(positions[name], findings)
            columns[name] = _checked(table, at, amounts.numbers, properties[name], name in schema.get("required", ()))
            if amounts.units:
                columns["unit"] = row_units(table, amounts, positions.get("unit"))
    faults.raise_errors()
    return Records(table, columns)


def row_units(table: Table, amounts: Amounts, unit_column: int | None) -> NDArray[Any]:
    """The unit of each value: from its cell or header, or from a column of units. If both give one, they must agree."""
    own = np.broadcast_to(np.array(amounts.units, dtype=object), len(table.lines))
    if unit_column is None:
        return own
    listed = np.array([plain_percent(cell.strip()) for cell in table.cells[unit_column]], dtype=object)
    clashes = np.flatnonzero((own != "") & ~np.isin(listed, ("", "1")) & (own != listed))
    if len(clashes):
        row = int(clashes[0])
        message = f"The value has the unit {shown(own[row])}, and the column of units says {shown(listed[row])}."
        raise codes.UNIT.refusal(table.place(row, unit_column), message, "Keep the one that is right.")
    return np.where(own == "", listed, own)


def _with_node_header(table: Table, properties: Schema) -> Table:
    """The table with a header such as `country` renamed to the schema's name for the column of nodes."""
    name = next((name for name in ("node", "location") if name in properties), None)
    if name is None or table.column(name) is not None or (at := table.column("node", *NODE_HEADERS)) is None:
        return table
    table.note_quirk(f"heads its column of nodes {shown(table.header[at].strip())}", table.header_line)
    return replace(table, header=[*table.header[:at], name, *table.header[at + 1 :]])


def typed_column(table: Table, at: int, schema: Schema, required: bool = True) -> NDArray[Any]:
    """A column of names, or of numbers that take no unit, such as years."""
    if schema.get("type") in ("number", "integer"):
        if table.units.get(at) in PLAIN_KEY_UNITS.get(column_key(table.header[at]), ()):
            table = replace(table, units={})
        return _checked(table, at, table.numbers(at, Findings(), percent=schema.get("maximum") == 1), schema, required)
    choices = Names(schema.get("enum", ()))
    spelled = {cell: choices.match(cell) or cell.strip() for cell in set(table.cells[at])}
    return _checked(table, at, np.array([spelled[cell] for cell in table.cells[at]], dtype=object), schema, required)


def _checked(table: Table, at: int, column: NDArray[Any], schema: Schema, required: bool) -> NDArray[Any]:
    if column.dtype == object:
        empty = column == ""
        samples = sorted(set(column) - {""}) if schema.keys() & {"enum", "pattern"} else []
    else:
        empty = np.isnan(column)
        # The schema bounds a column if it holds for its extremes and for its first fraction.
        filled = column[~empty]
        fractions = filled[filled != np.round(filled)][:1]
        samples = sorted({*fractions.tolist(), filled.min().item(), filled.max().item()}) if filled.size else []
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
