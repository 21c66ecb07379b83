"""The table reader: CSV as spreadsheets save it, with the line of every row."""

import csv
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from waccflow.files import limits
from waccflow.files.folder import File
from waccflow.files.names import folded
from waccflow.files.numbers import DecimalMark, decimal_marks, parse_number
from waccflow.files.plain import PlainColumn, plain_columns
from waccflow.files.text import Quirk, read_text
from waccflow.findings import Findings, InvalidInputError, Place, codes, shown

DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
REMARKS = ("comment", "description", "note", "remark", "source")
HEADER_SEARCH_LINES = 30
# A column of bad cells has one cause, and listing them all would only take time.
MOST_FAULTS = 25


@dataclass(eq=False)
class Table:
    file: str
    header: list[str]
    header_line: int
    lines: NDArray[np.int32]
    # Column by column, as typed.
    cells: list[Sequence[str]]
    delimiter: str
    quirks: list[Quirk]

    def place(self, row: int | None = None, column: int | None = None) -> Place:
        line = self.header_line if row is None else int(self.lines[row])
        return Place(self.file, line, None if column is None else self.header[column].strip())

    def column(self, *names: str) -> int | None:
        """The position of the first of these columns that the table has, in any spelling."""
        keys = [column_key(name) for name in self.header]
        return next((keys.index(column_key(name)) for name in names if column_key(name) in keys), None)

    def without_remarks(self) -> "Table":
        """For tables that ZEN-garden never reads, where a column of notes does no harm."""
        kept = [at for at, name in enumerate(self.header) if column_key(name).removesuffix("s") not in REMARKS]
        return replace(self, header=[self.header[at] for at in kept], cells=[self.cells[at] for at in kept])

    def with_cells(self, column: int, cells: Sequence[str]) -> "Table":
        return replace(self, cells=[cells if at == column else own for at, own in enumerate(self.cells)])

    def numbers(
        self, column: int, scale: float | NDArray[np.float64] = 1.0, percent: bool = False
    ) -> NDArray[np.float64]:
        """A column times `scale`, with NaN for empty cells. A cell such as 5% needs `percent`."""
        cells = self.cells[column]
        if isinstance(cells, PlainColumn):
            return cells.numbers * scale
        if self.delimiter == "," and self._decimal_mark == ".":
            try:
                return np.array(cells, dtype=np.float64) * scale
            except ValueError:
                pass
        numbers = np.full(len(cells), np.nan)
        scales = np.broadcast_to(scale, len(cells)).tolist()
        faults = Findings()
        for row, cell in enumerate(cells):
            if cell.strip().lower() not in ("", "nan") and len(faults) < MOST_FAULTS:
                with faults.collecting():
                    numbers[row] = self._number(row, column, scales[row], percent)
        faults.raise_errors()
        return numbers

    def _number(self, row: int, column: int, scale: float, percent: bool) -> float:
        cell = self.cells[column][row]
        try:
            number, is_percent = parse_number(cell, self._decimal_mark)
            if is_percent and not percent:
                raise ValueError("is a percentage, and this column holds no rate")
        except ValueError as error:
            raise codes.NOT_A_NUMBER.refusal(
                self.place(row, column),
                f"{shown(cell)} {error}.",
                "Write a plain number, with a decimal point and no thousands separator.",
                group=self.file,
            ) from None
        description = "has numbers with commas, percent signs or separators"
        if re.search(r"[^\d.eE+inftyINFTY-]", cell.strip()) and not any(
            quirk.description == description for quirk in self.quirks
        ):
            self.quirks.append(Quirk(description, int(self.lines[row])))
        return number / 100 if is_percent else number * scale

    @cached_property
    def _decimal_mark(self) -> DecimalMark | None:
        """What 1,234 and 1.234 mean in this table; None where it does not show."""
        has_commas = any("," in "".join(column) for column in self.cells)
        if self.delimiter == "," and not has_commas:
            return "."
        cells = list(chain.from_iterable(self.cells))
        if marks := decimal_marks(cells):
            return marks.pop() if len(marks) == 1 else None
        if self.delimiter == ";":
            # Spreadsheets choose semicolons where the comma is the decimal mark.
            return None if any(re.search(r"\d\.\d{3}", cell) for cell in cells) else ","
        return None if any(re.search(r"\d,\d{3}", cell) for cell in cells) else "."


def column_key(name: str) -> str:
    return re.sub(r"[\s_]+", "_", folded(name))


def read_table(file: File, landmarks: Collection[str], findings: Findings) -> Table:
    """Read a table whose header holds at least one of `landmarks`, or else is its widest early row."""
    text, encoding = read_text(file, limits.TABLE_BYTES, findings)
    delimiter, skipped = _find_header(text, {column_key(name) for name in landmarks})
    if text.count(delimiter) + text.count("\n") > limits.TABLE_CELLS:
        raise codes.LIMIT.refusal(
            Place(file.label),
            f"The table has more than {limits.TABLE_CELLS:,} cells.",
            "Remove the rows and columns that the model does not use.",
        )
    quirks = []
    if not encoding.startswith("utf-8"):
        quirks.append(Quirk(f"is encoded as {encoding}"))
    if delimiter != ",":
        quirks.append(Quirk(f"is separated by {DELIMITERS[delimiter]}"))
    if any(line.strip() for line in text.split("\n", skipped)[:skipped]):
        quirks.append(Quirk("has a title above its header", 1))
    rows = _rows(text, delimiter, skipped, file.label, quirks)
    header_line, header = next(rows, (0, []))
    if not header:
        raise codes.TABLE_SHAPE.refusal(
            Place(file.label, 1), "The file is empty.", "Give it a header and rows, or remove it."
        )
    plain = delimiter == "," and "\n" not in "".join(header)
    if plain and (columns := plain_columns("".join(text.split("\n", header_line)[header_line:]), len(header))):
        lines = np.arange(len(columns[0]), dtype=np.int32) + header_line + 1
    else:
        body = dict(rows)
        columns, lines = _columns(header, body, file.label), np.array(list(body), dtype=np.int32)
    kept = [i for i, name in enumerate(header) if name.strip() or "".join(columns[i]).strip()]
    if len(kept) < len(header):
        quirks.append(Quirk("has empty columns", header_line))
    names, cells = [header[i] for i in kept], [columns[i] for i in kept]
    table = Table(file.label, names, header_line, lines, cells, delimiter, quirks)
    _refuse_repeated_columns(table)
    return table


def _find_header(text: str, landmarks: set[str]) -> tuple[str, int]:
    """The delimiter, and how many lines come before the header."""
    best = (False, False, 0), ",", 0
    for number, line in enumerate(text.split("\n", HEADER_SEARCH_LINES)[:HEADER_SEARCH_LINES]):
        if line.lstrip('" ').startswith("#"):
            continue
        for delimiter in DELIMITERS:
            cells = [cell for cell in (cell.strip('" ') for cell in line[:20_000].split(delimiter)) if cell]
            marked = any(column_key(cell) in landmarks for cell in cells[:50])
            # A marked row of several cells beats a title that happens to be a landmark.
            score = (marked and len(cells) > 1, marked, len(cells))
            if score[:2] > best[0][:2] or (score > best[0] and (number == best[2] or not marked)):
                best = score, delimiter, number
        if best[0][0]:
            break
    return best[1], best[2]


def _rows(text: str, delimiter: str, skipped: int, file: str, quirks: list[Quirk]) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(islice(_lines(text), skipped, None), delimiter=delimiter)
    line, padded = skipped + 1, ' "' in text
    try:
        for row in reader:
            if reader.line_num + skipped > line and any(delimiter in c and "\n" in c for c in row):
                raise csv.Error("a quote that opens here swallows the rows below")
            if row and row[0].lstrip().startswith("# "):
                quirks.append(Quirk("has comment lines", line))
            elif row and (row[0].strip() or "".join(row).strip()):
                yield line, [_unquoted(cell) for cell in row] if padded else row
            line = skipped + reader.line_num + 1
    except csv.Error as error:
        raise codes.SYNTAX.refusal(
            Place(file, line), f"This is not valid CSV: {error}.", "Check the quotes on this line."
        ) from None


def _lines(text: str) -> Iterator[str]:
    return (line[0] for line in re.finditer(r"[^\n]*\n|[^\n]+", text))


def _unquoted(cell: str) -> str:
    """Quotes that follow a space are part of the cell for the csv module, and not for the user."""
    return quoted[1] if (quoted := re.fullmatch(r'\s+"(.*)"\s*', cell)) else cell


def _columns(header: list[str], rows: dict[int, list[str]], file: str) -> list[Sequence[str]]:
    width = len(header)
    if width * len(rows) > limits.TABLE_CELLS:
        raise codes.LIMIT.refusal(
            Place(file), f"The table spans more than {limits.TABLE_CELLS:,} cells.", "Remove unused columns."
        )
    faults = Findings()
    for line, row in rows.items():
        if len(row) != width:
            if "".join(row[width:]).strip() and len(faults) < MOST_FAULTS:
                faults.add(
                    codes.TABLE_SHAPE.at(
                        Place(file, line),
                        f"The row has {len(row)} cells, and the header {width}.",
                        "Write decimals with a point, or quote cells that hold the separator.",
                        group=file,
                    )
                )
            rows[line] = [*row, *[""] * width][:width]
    faults.raise_errors()
    return list(zip(*rows.values(), strict=True)) if rows else [()] * width


def _refuse_repeated_columns(table: Table) -> None:
    seen: set[str] = set()
    for name in map(column_key, table.header):
        if name and name in seen:
            message = f"The column {shown(name)} appears twice."
            raise InvalidInputError([codes.DUPLICATE.at(table.place(), message, "Keep only one of the two.")])
        seen.add(name)
