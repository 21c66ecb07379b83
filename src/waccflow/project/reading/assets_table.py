"""A project's table of assets. A header may carry a unit, as in `size [kW]`."""

from waccflow.files.folder import File
from waccflow.files.syntax.workbook import StoredNumber
from waccflow.findings import Findings, Place, codes, shown
from waccflow.project.reading import project_schemas
from waccflow.project.reading.field_layers import FieldLayer
from waccflow.typed.amounts.numbers import PERCENT, multiple_of, split_amount, unmistakable
from waccflow.typed.series.margins import with_unit_row, without_total
from waccflow.typed.tables.headers import column_key, heading
from waccflow.typed.tables.records import typed_column
from waccflow.typed.tables.table import Table, read_table


def read_assets(file: File, findings: Findings) -> FieldLayer:
    table = read_table(file, ("name", "asset", "lifetime"), findings).without_remarks()
    table = without_total(with_unit_row(table), findings)
    if not len(table.lines):
        findings.add(codes.TABLE_GAP.at(table.place(), "The table lists no assets.", "Fill it in, or remove it."))
    name_column = table.column("name", "asset")
    if name_column is None:
        raise codes.TABLE_SHAPE.refusal(table.place(), "The column 'name' is missing.", "Name each asset in it.")
    rows: dict[str, int] = {}
    for row, name in enumerate(typed_column(table, name_column, {"type": "string"})):
        if rows.setdefault(name, row) != row:
            raise codes.DUPLICATE.refusal(table.place(row), f"{shown(name)} is listed twice.", "Rename one.")
    # A name such as `1.5 MW turbine` says nothing about the decimal mark.
    table = table.with_columns([at for at in range(len(table.header)) if at != name_column])
    assets = {name: _fields(table, row) for name, row in rows.items()}

    def locate(*keys: str | int) -> Place:
        line = table.place(rows.get(str(keys[1])) if len(keys) > 1 else None).line
        return Place(table.file, line, ".".join(map(str, keys[1:])) or None)

    return FieldLayer({"assets": assets}, locate, table.notation)


def _fields(table: Table, row: int) -> dict[str, object]:
    fields: dict[str, object] = {}
    inputs: dict[str, object] = {}
    for at, header in enumerate(table.header):
        name, unit = heading(header)
        field = column_key(name)
        if cell := _cell(table, row, at, unit):
            section = inputs if field in project_schemas.RATE_INPUTS else fields
            if section.setdefault(field, cell) != cell:
                raise codes.DUPLICATE.refusal(table.place(row), f"The asset has its {field} twice.", "Keep one.")
    if inputs and fields.setdefault("rate", inputs) is not inputs:
        raise codes.DUPLICATE.refusal(table.place(row), "The asset has a rate and its inputs.", "Keep one.")
    return fields


def _cell(table: Table, row: int, at: int, header_unit: str) -> str:
    """The text of a cell, with the header's unit added if the cell has no unit of its own."""
    table.require_calculated(row, at)
    cell = table.cells[at][row]
    if isinstance(cell, StoredNumber) and not cell.endswith(PERCENT):
        return f"{unmistakable(float(cell))} {header_unit or cell.shown_unit}".removesuffix(" 1").strip()
    parts = split_amount(cell)
    if parts is None or header_unit == "1":
        return cell.strip()
    if not parts.unit:
        amount = table.amount(row, at)
        if amount.rival is None:
            return f"{unmistakable(amount.number)} {header_unit}".strip()
    # A cell formatted as money shows only the first word of a unit such as €/kW.
    if header_unit and (not parts.unit or header_unit.startswith(f"{parts.unit}/")):
        return f"{parts.sign}{parts.digits} {header_unit}"
    if header_unit and multiple_of(parts.unit):
        return f"{unmistakable(table.amount(row, at).number)} {header_unit}"
    return cell.strip()
