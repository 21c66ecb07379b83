"""Cells and ranges of cells, named as in a spreadsheet: `C4`, `D1:E200` or `A:B`."""

import re
from dataclasses import dataclass
from typing import TypeVar

from waccflow.findings import Place, codes, shown

T = TypeVar("T")

_CORNER = r"([A-Z]{1,3})?([1-9][0-9]{0,7})?"
_RANGE = re.compile(f"{_CORNER}:{_CORNER}")


@dataclass(frozen=True)
class CellRange:
    """Columns count from 0 and rows from 1. Both ends belong to the range, and None leaves an end open."""

    first_column: int | None = None
    first_row: int | None = None
    last_column: int | None = None
    last_row: int | None = None

    def __str__(self) -> str:
        corners = ((self.first_column, self.first_row), (self.last_column, self.last_row))
        return ":".join(f"{'' if column is None else column_letters(column)}{row or ''}" for column, row in corners)

    def has_row(self, row: int) -> bool:
        return (self.first_row or 1) <= row <= (self.last_row or row)

    def shares_columns(self, other: "CellRange") -> bool:
        """Whether the two ranges share a column."""
        left = max(self.first_column or 0, other.first_column or 0)
        return all(right is None or left <= right for right in (self.last_column, other.last_column))

    def cut(self, row: list[T]) -> list[T]:
        """The cells of a row that lie in the range's columns."""
        return row[self.first_column : None if self.last_column is None else self.last_column + 1]


WHOLE_SHEET = CellRange()


def parse_range(text: str, place: Place) -> CellRange:
    """The range that a user typed at `place`."""
    found = _RANGE.fullmatch(re.sub(r"[\s$]", "", text).upper())
    if found is None or not (found[1] or found[2]) or not (found[3] or found[4]) or bool(found[1]) != bool(found[3]):
        hint = "Write two corners, such as D1:E200, or two columns, such as A:B."
        if "!" in text:
            hint = f"Name the sheet under `sheet`. {hint}"
        raise codes.SCHEMA.refusal(place, f"{shown(text)} is not a range of cells.", hint)
    left, right = (_column_position(letters) if letters else None for letters in (found[1], found[3]))
    top, bottom = (int(digits) if digits else None for digits in (found[2], found[4]))
    if (left or 0) > (right or 0) or (bottom is not None and (top or 1) > bottom):
        hint = "Write its top left corner first, as in D1:E200."
        raise codes.SCHEMA.refusal(place, f"The range {shown(text)} ends before it begins.", hint)
    return CellRange(left, top, right, bottom)


def column_letters(position: int) -> str:
    """`A` for 0, and `AA` for 26."""
    higher, letter = divmod(position, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + letter)


def _column_position(letters: str) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
