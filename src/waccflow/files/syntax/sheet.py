"""A table's cells as text, whether they come from a CSV file or a workbook, and how its header is found."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby, islice

import numpy as np
from numpy.typing import NDArray

from waccflow.files import limits
from waccflow.files.syntax.cell_range import WHOLE_SHEET, CellRange, column_letters
from waccflow.files.text import Quirk
from waccflow.findings import InvalidInputError, Place, codes

HEADER_SEARCH_LINES = 40
# A landmark is the name of a column that the table is expected to have. It tells the header from the titles above it.
IsLandmark = Callable[[str], bool]
# The cells of each row, by the line on which the row begins.
Rows = dict[int, list[str]]


@dataclass(frozen=True)
class Directions:
    """What is known about where a table stands in its file."""

    is_landmark: IsLandmark
    cells: CellRange = WHOLE_SHEET
    header_line: int | None = None
    # Whether a list of two columns may stand above the table, as a meter's details do above its readings.
    may_have_preamble: bool = False


@dataclass(eq=False)
class Sheet:
    file: str
    header: list[str]
    header_line: int
    # The line on which each row begins.
    lines: NDArray[np.int32]
    # Column by column, as typed.
    cells: list[Sequence[str]]
    # Where a spreadsheet shows each column: 0 stands for column A.
    positions: list[int]
    # The name of a workbook's sheet; None for a CSV file.
    sheet: str | None = None
    # "" for a workbook.
    delimiter: str = ""
    # Whether the header is merely the widest early row: it has no landmark, and nobody named its line.
    is_header_guessed: bool = False
    quirks: list[Quirk] = field(default_factory=list)
    # The lines above the header, and those of a legend below the rows.
    notes: list[str] = field(default_factory=list)
    # The rows above the header, each with all its cells from column A on.
    above: Rows = field(default_factory=dict)
    # The lines of a CSV file that continue a quoted cell, in order. A spreadsheet does not count them as rows.
    continued_lines: list[int] = field(default_factory=list)

    def address(self, row: int | None, column: int) -> str:
        """A cell's name in a spreadsheet, such as C4. Without a row, it is the cell of the header."""
        line = self.header_line if row is None else int(self.lines[row])
        return f"{column_letters(self.positions[column])}{spreadsheet_row(line, self.continued_lines)}"

    def span(self, columns: Sequence[int]) -> str:
        """The range that holds these columns, from their header to their last filled row."""
        filled = [row for row in range(len(self.lines)) if any(self.cells[at][row].strip() for at in columns)]
        return f"{self.address(None, min(columns))}:{self.address(max(filled, default=None), max(columns))}"


class HeaderSearch:
    """Takes a file's first rows one by one. The header is the first with a landmark, or else the widest."""

    def __init__(self, directions: Directions) -> None:
        self._is_landmark = directions.is_landmark
        self._may_have_preamble = directions.may_have_preamble
        self._best = (False, False, 0)
        self.line = 0

    @property
    def is_settled(self) -> bool:
        return self._best[0] and not self._may_be_preamble

    @property
    def has_landmark(self) -> bool:
        return self._best[1]

    @property
    def _may_be_preamble(self) -> bool:
        return self._may_have_preamble and self._best == (True, True, 2)

    def offer(self, line: int, cells: Sequence[str]) -> bool:
        """Whether these cells are the best header so far. A line may be offered again, split in another way."""
        filled = [cell for cell in cells if cell]
        marked = any(map(self._is_landmark, filled[:50]))
        # A marked row of several cells beats a title that happens to be a landmark, and a line such as `Date;1.5.2030`.
        is_fact = len(filled) == 2 and re.match(r"\d+(\s?min|[./-]\d+[./-]\d)", filled[1]) is not None
        score = (marked and len(filled) > 1 and not is_fact, marked, len(filled))
        # A header may leave the cell above its labels empty, and then is narrower than its rows.
        is_dated = bool(filled) and re.match(r"\d+[./-]\d+[./-]\d", filled[0]) is not None
        has_values = self._best[2] > 1 and any(re.fullmatch(r"-?\d*[.,]\d*[1-9]\d*%?", cell) for cell in filled[:50])
        may_widen = line == self.line or not self.line or not (marked or is_dated or has_values)
        if self._may_be_preamble and not any(re.match(r"[+-]?\d", cell) for cell in filled):
            may_widen = True
        if score[:2] > self._best[:2] or (score > self._best and may_widen):
            self._best = score
            self.line = line
            return True
        return False


def search_header(rows: Iterable[tuple[int, list[str]]], directions: Directions) -> HeaderSearch:
    search = HeaderSearch(directions)
    for line, row in islice(rows, HEADER_SEARCH_LINES):
        if not search.is_settled and not "".join(row).startswith("#"):
            search.offer(line, [cell.strip() for cell in row])
    return search


def choose_header(rows: Rows, directions: Directions, file: str) -> tuple[int, bool]:
    """The header's line, and whether it is a guess. `rows` are the filled rows of the range, cut to its columns."""
    cells = directions.cells
    within = "" if cells == WHOLE_SHEET else f" within the range {cells}"
    if not rows and within:
        hint = "Open the file in a spreadsheet, and name the cells that hold the table, with its header."
        raise codes.TABLE_SHAPE.refusal(Place(file), f"No cell is filled{within}.", hint)
    if not rows:
        raise empty_table(file)
    if (line := directions.header_line) is not None:
        if line not in rows:
            message = f"Line {line} is named as the header, but no filled row begins there{within}."
            hint = f"Name the line that holds the columns' names. The rows are on lines {min(rows)} to {max(rows)}."
            raise codes.TABLE_SHAPE.refusal(Place(file, min(line, max(rows))), message, hint)
        return line, False
    if cells.first_row is not None:
        # A row that fills only the range's first column is a title.
        return next((line for line, row in rows.items() if is_filled(row[1:])), min(rows)), False
    search = search_header(rows.items(), directions)
    return search.line or min(rows), not search.has_landmark


def is_filled(cells: Iterable[str]) -> bool:
    return any(map(str.strip, cells))


def spreadsheet_row(line: int, continued_lines: Sequence[int]) -> int:
    return line - bisect_right(continued_lines, line)


def padded(row: list[str], width: int) -> list[str]:
    return row if len(row) == width else [*row, *[""] * width][:width]


def as_columns(width: int, rows: Rows, file: str) -> list[Sequence[str]]:
    """The first `width` columns. A short row is filled up with empty cells."""
    if width * len(rows) > limits.TABLE_CELLS:
        raise codes.LIMIT.refusal(
            Place(file), f"The table spans more than {limits.TABLE_CELLS:,} cells.", "Remove unused columns."
        )
    return list(zip(*(padded(row, width) for row in rows.values()), strict=True)) if rows else [()] * width


def sheet_below(header_line: int, rows: Rows, cells: CellRange, file: str) -> Sheet:
    """The table that has its header on that line. `rows` are the filled rows of the range, cut to its columns."""
    body = {line: row for line, row in rows.items() if line > header_line}
    titles = {line: row for line, row in rows.items() if line < header_line}
    width = max(map(len, (rows[header_line], *body.values())))
    left = cells.first_column or 0
    return Sheet(
        file,
        padded(rows[header_line], width),
        header_line,
        np.array(list(body), dtype=np.int32),
        as_columns(width, body, file),
        list(range(left, left + width)),
        notes=[",".join(cell for cell, _ in groupby(row)) for row in titles.values()],
        above={line: [""] * left + row for line, row in titles.items()},
    )


def empty_table(file: str) -> InvalidInputError:
    return codes.TABLE_SHAPE.refusal(Place(file, 1), "The file is empty.", "Give it a header and rows, or remove it.")
