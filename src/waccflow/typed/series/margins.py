"""Rows that people and loggers put around a table's data: units above it, and a total below."""

import re
from collections.abc import Callable
from dataclasses import replace

from waccflow.findings import Findings, codes, shown
from waccflow.typed.series.stamps import is_stamp
from waccflow.typed.tables.headers import LONGEST_HEADER, heading
from waccflow.typed.tables.table import Table

TOTALS = ("total", "totals", "grand total", "sum", "summe", "gesamt")


def with_unit_row(table: Table, is_unit: Callable[[str], bool] = bool) -> Table:
    """A first row without any number holds units, which move to the header.

    `is_unit` tells whether the brackets of a header hold a unit, as in `load (kW)` and unlike in `price (DE-LU)`.
    """
    if len(table.lines) < 2 or not table.cells:
        return table
    cells = [column[0].strip() for column in table.cells]
    has_data = any(re.match(r"\W*\d", cell) or is_stamp(cell) for cell in cells)
    # The first cell could otherwise name an asset, unless the rows below it begin with a time.
    is_labelled = re.fullmatch(r"[\[(].*|-?|units?", cells[0].lower()) or re.match(r"\d", table.cells[0][1])
    if has_data or not is_labelled:
        return table
    header = []
    for at, cell in enumerate(cells):
        name, stated = heading(table.header[at])
        if stated and not is_unit(stated):
            name, stated = table.header[at].strip(), ""
        unit = _unit_in(cell, name)
        if stated and unit and unit != stated:
            message = f"The header gives {name} in {shown(stated)}, and the row below it in {shown(unit)}."
            raise codes.UNIT.refusal(table.place(0, at), message, "Keep the one that is right.")
        is_label = at == 0 and cell.lower() in ("-", "[-]", "unit", "units")
        header.append(f"{name} [{unit}]" if unit and not is_label else table.header[at])
    return replace(table.with_rows(range(1, len(table.lines))), header=header)


def _unit_in(cell: str, column: str) -> str:
    """The unit of a cell such as `kW`, `[kW]` or `Power (MW)`."""
    labelled = re.fullmatch(r"(?:[^\W\d]{5}[\w ]*)?[\[(](.*)[\])]", cell[:LONGEST_HEADER])
    unit = heading(f"[{labelled[1] if labelled else cell}]").unit
    # Energy-Charts heads all prices `Price (EUR/MWh, EUR/tCO2)`, and the column's name tells which unit it has.
    if both := re.fullmatch(r"(\S+/MWh), (\S+/tCO2)", unit):
        return both[2] if "CO2" in column else both[1]
    return unit


def without_total(table: Table, findings: Findings) -> Table:
    last = len(table.lines) - 1
    if last < 1 or not table.cells or table.cells[0][last].strip(" :").lower() not in TOTALS:
        return table
    message = f"The row {shown(table.cells[0][last].strip())} is taken for a total, and left out."
    findings.add(codes.TOTAL_ROW.at(table.place(last), message, "Rename it, if it is not one."))
    return table.with_rows(range(last))
