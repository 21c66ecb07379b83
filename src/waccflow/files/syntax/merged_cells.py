"""A workbook stores the text of merged cells only in the first of them. Here it reaches the others."""

import re
from collections.abc import Iterable
from itertools import product

from waccflow.files.syntax.cell_range import CellRange, parse_range
from waccflow.files.syntax.sheet import Rows, padded
from waccflow.findings import Finding, Place, codes, shown

_MERGE = re.compile(rb"<(?:\w+:)?mergeCell\s[^>]*?ref=[\"']([A-Z]{1,3}[1-9]\d{0,6}:[A-Z]{1,3}[1-9]\d{0,6})[\"']")
_AMOUNT = re.compile(r"\W{0,2}\d[\d.,]*+(e[+-]?\d+)?(?![-/:]?\d)\s?\S*")
_YEAR = re.compile(r"(19|2[01])\d\d(\.0)?")


def merged_ranges(sheet_xml: bytes, file: str) -> list[CellRange]:
    """The merged ranges of a sheet, which openpyxl does not give in its fast, read-only mode."""
    return [parse_range(found.decode(), Place(file)) for found in _MERGE.findall(sheet_xml)]


def fill_merged(
    rows: Rows, merges: Iterable[CellRange], lines: Iterable[int], header_line: int, file: str
) -> list[Finding]:
    """Copy the text of each merged range into its cells on these lines. Returns a warning for each amount so copied.

    Nothing is copied from the header into the rows. In the rows, a text that is merged across is a heading or a
    footnote, so it is only copied downwards.
    """
    wanted = set(lines)
    last_line = max(wanted)
    width = max(len(rows[line]) for line in wanted)
    # A column that holds nothing stays empty: it may separate two tables.
    used = {at for line in wanted if line >= header_line for at, cell in enumerate(rows[line]) if cell.strip()}
    warnings = []
    for merge in merges:
        top, left = merge.first_row or 1, merge.first_column or 0
        text = padded(rows.get(top, []), left + 1)[left]
        is_in_rows = top > header_line
        is_amount = (
            is_in_rows and left > min(used) and _AMOUNT.fullmatch(text) is not None and not _YEAR.fullmatch(text)
        )
        bottom = min(merge.last_row or top, last_line if is_in_rows else header_line)
        right = min(merge.last_column or left, width - 1) if is_amount or not is_in_rows else left
        covered = product(filter(wanted.__contains__, range(top, bottom + 1)), range(left, right + 1))
        copies = [cell for cell in covered if text and cell != (top, left) and cell[1] in used]
        for line, column in copies:
            rows[line] = padded(rows[line], width)
            rows[line][column] = text
        if copies and is_amount:
            message = f"The cells {merge} are merged, so each of them is read as {shown(text)}."
            hint = "If that is their total, or belongs to only one of them, give each cell its own value."
            warnings.append(codes.MERGED_CELLS.at(Place(file, top), message, hint, group=file))
    return warnings
