"""A published table's cells as rates: their unit, and whether they are plausible."""

from typing import NamedTuple

import numpy as np

from waccflow.capital.schema import RANGES, WACC
from waccflow.capital.setting import Setting
from waccflow.capital.tables.table_shape import UNIT_HEADERS
from waccflow.files.names import folded
from waccflow.findings import Findings, codes, shown
from waccflow.typed.amounts.numbers import PERCENT
from waccflow.typed.amounts.range_checks import check_range
from waccflow.typed.amounts.ranges import Range
from waccflow.typed.tables.table import Table

# What statistical offices and spreadsheets put for "no value".
NO_VALUE = ("", "na", "n/a", "n.a.", "#n/a", "nan", "null", "-", "–", "..", "...", ":")
FRACTION_UNITS = ("1", "-", "pu", "p.u.", "fraction", "share", "ratio")


class Cell(NamedTuple):
    row: int
    column: int


class Point(NamedTuple):
    """A cell's rate, as a fraction."""

    value: float
    cell: Cell
    in_percent: bool


class CellValues:
    def __init__(self, table: Table, setting: Setting, rate: str, corner: int, findings: Findings) -> None:
        """`corner` is the column of labels, whose header may give the unit of all others."""
        self._table = table
        self._setting = setting
        self._rate = rate
        self._corner = corner
        self._findings = findings
        self.unit_column = table.column(*UNIT_HEADERS)

    def is_empty(self, cell: Cell) -> bool:
        return self._table.cells[cell.column][cell.row].strip().lower() in NO_VALUE

    def point(self, cell: Cell) -> Point:
        table = self._table
        amount = table.amount(*cell)
        listed = "" if self.unit_column is None else table.cells[self.unit_column][cell.row].strip()
        corner = table.units.get(self._corner)
        stated = amount.unit or table.units.get(cell.column) or listed or corner
        unit = folded(str(stated or self._setting.data.get("unit", "1")))
        if PERCENT in unit or unit.startswith(("percent", "per cent", "pct")):
            return Point(_fraction(amount.number), cell, True)
        if unit in FRACTION_UNITS:
            return Point(amount.number, cell, False)
        if stated == listed and "unit" in self._setting.data:
            # A code such as PC or PA, which the capital file has translated.
            in_percent = self._setting.data["unit"] == PERCENT
            return Point(_fraction(amount.number) if in_percent else amount.number, cell, in_percent)
        hint = "Select the rows of rates with `where`, and give their `unit`."
        raise codes.UNIT.refusal(table.place(*cell), f"{shown(stated)} is no unit of a rate.", hint, group=table.file)

    def check_ranges(self, points: list[Point]) -> None:
        valid = RANGES[self._rate]
        if self._are_percentages(points, valid):
            return
        for in_percent in (True, False):
            own = [point for point in points if point.in_percent == in_percent]
            # Interest and premiums near zero are normal, so only a WACC is held against the others of its table.
            doubtful = [[point] for point in own if not 0 <= point.value <= min(valid.usual, valid.high)]
            for group in [own] if self._rate == WACC else doubtful:
                places = [self._table.place(*point.cell) for point in group]
                values = np.array([point.value for point in group])
                check_range(self._rate, values, valid, places.__getitem__, self._findings, in_percent)

    def _are_percentages(self, points: list[Point], valid: Range) -> bool:
        """Several values that are all too large have one cause, and moving their decimal points would not mend it."""
        values = [point.value for point in points if not point.in_percent]
        if len(values) < 2 or min(values) <= valid.usual or max(values) > valid.high:
            return False
        message = f"Every {self._rate} that is read is above {valid.usual:.0%}, as is this one of {values[0]:g}."
        hint = 'If they are percentages, give `unit: "%"` in a capital file.'
        self._findings.add(codes.OUTLIER.at(self._table.place(*points[0].cell), message, hint))
        return True


def _fraction(percent: float) -> float:
    """6.14% is 0.0614, where plain division gives 0.061399999999999996."""
    return float(f"{percent / 100:.15g}")
