"""CSV as spreadsheets, meters and data portals save it, with the line of every row."""

import re
from dataclasses import replace
from itertools import islice, pairwise, takewhile

import numpy as np

from waccflow.files import limits
from waccflow.files.folder import File
from waccflow.files.syntax.cell_range import WHOLE_SHEET
from waccflow.files.syntax.csv_rows import RowReader, row_texts
from waccflow.files.syntax.plain_numbers import plain_columns
from waccflow.files.syntax.sheet import (
    HEADER_SEARCH_LINES,
    Directions,
    HeaderSearch,
    Rows,
    Sheet,
    as_columns,
    choose_header,
    empty_table,
    is_filled,
    sheet_below,
    spreadsheet_row,
)
from waccflow.files.text import Quirk, read_text
from waccflow.findings import Findings, InvalidInputError, Place, codes

DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
LEGEND_LENGTH = 5000


def read_csv(file: File, directions: Directions, findings: Findings) -> Sheet:
    text, encoding = read_text(file, limits.TABLE_BYTES, findings)
    delimiter, search = _search_header(text, directions)
    if text.count(delimiter) + text.count("\n") > limits.TABLE_CELLS:
        raise codes.LIMIT.refusal(
            Place(file.label),
            f"The table has more than {limits.TABLE_CELLS:,} cells.",
            "Remove the rows and columns that the model does not use.",
        )
    reader = RowReader(delimiter, file.label, findings)
    if directions.header_line == search.line:
        text = _without_comment_sign(text, search.line)
    if directions.cells == WHOLE_SHEET and directions.header_line in (None, search.line):
        is_guess = directions.header_line is None and not search.has_landmark
        sheet = _from_header_on(text, reader, search.line or 1, is_guess)
    else:
        sheet = _in_range(text, reader, directions)
    quirks = []
    if not encoding.startswith("utf-8"):
        quirks.append(Quirk(f"is encoded as {encoding}"))
    if delimiter != ",":
        quirks.append(Quirk(f"is separated by {DELIMITERS[delimiter]}"))
    return replace(sheet, delimiter=delimiter, quirks=quirks + sheet.quirks)


def _search_header(text: str, directions: Directions) -> tuple[str, HeaderSearch]:
    """The delimiter under which a line looks most like the header, and the search that found that line."""
    rows = islice(row_texts(text), (directions.cells.first_row or 1) - 1, None)
    if (told := directions.header_line) is None:
        rows_to_try = (row for row in rows if not row[1].lstrip('" ').startswith("#"))
    else:
        rows_up_to = takewhile(lambda row: row[0] <= told, rows)
        rows_to_try = (row for row in rows_up_to if row[0] == told and not _is_empty(row[1]))
    search = HeaderSearch(directions)
    chosen = ","
    for line, row in islice(rows_to_try, HEADER_SEARCH_LINES):
        for delimiter in _possible_delimiters(row[:20_000]):
            if search.offer(line, [cell.strip('" \n') for cell in row[:20_000].split(delimiter)]):
                chosen = delimiter
        if search.is_settled:
            break
    if told is not None and not search.line:
        # The line that was named holds no header. Saying so takes the right delimiter.
        return _search_header(text, replace(directions, header_line=None))
    return chosen, search


def _is_empty(row: str) -> bool:
    return not row.strip("".join(DELIMITERS) + '" \n')


def _possible_delimiters(row: str) -> list[str]:
    """The delimiters that a row may have. Its commas are none if they are part of its cells."""
    # Eurostat's first header, `freq,unit,geo\TIME_PERIOD`, has commas of its own.
    if re.search(r"\\time(_period)?\t", row, re.IGNORECASE):
        return ["\t"]
    # Beside semicolons or tabs, commas that all stand between digits are decimal commas.
    has_decimal_commas = re.search(r"[;\t]", row) and not re.search(r"(?<!\d),|,(?!\d)", row)
    return [delimiter for delimiter in DELIMITERS if delimiter != "," or not has_decimal_commas]


def _without_comment_sign(text: str, line: int) -> str:
    """A line that is named as the header is one, even if it begins like a comment, as NumPy's headers do."""
    *before, rest = text.split("\n", line - 1)
    return "\n".join([*before, rest.removeprefix("# ")])


def _from_header_on(text: str, reader: RowReader, first_line: int, is_guess: bool) -> Sheet:
    """The table that fills the file from `first_line` on. The titles above it need not be valid CSV."""
    *titles, text = text.split("\n", first_line - 1)
    delimiter, file = reader.delimiter, reader.file
    above = _title_rows("\n".join(titles), reader)
    notes = [line for line in titles if line.strip()]
    reader.quirks = [Quirk("has a title above its header", 1)] if notes else []
    header_line, header = next(reader.rows(text, first_line), (0, []))
    if not header:
        raise empty_table(file)
    if legend := _legend(text, header):
        text = text.removesuffix(legend)
        notes += legend.strip().split("\n")
        reader.quirks.append(Quirk("has a legend below its rows"))
    body_line = header_line + "".join(header).count("\n") + 1
    body = "".join(text.split("\n", body_line - first_line)[body_line - first_line :])
    if columns := plain_columns(body, delimiter, len(header)):
        lines = np.arange(len(columns[0]), dtype=np.int32) + body_line
    else:
        rows = dict(reader.rows(body, body_line))
        _refuse_long_rows(rows, len(header), Place(file, header_line), is_guess, delimiter)
        columns = as_columns(len(header), rows, file)
        lines = np.array(list(rows), dtype=np.int32)
    return Sheet(
        file,
        header,
        header_line,
        lines,
        columns,
        list(range(len(header))),
        is_header_guessed=is_guess,
        quirks=reader.quirks,
        notes=notes,
        above=above,
        continued_lines=reader.continued_lines,
    )


def _title_rows(text: str, reader: RowReader) -> Rows:
    rows: Rows = {}
    for line, row in row_texts(text):
        with Findings().collecting():
            rows.update(reader.rows(row, line))
    return rows


def _in_range(text: str, reader: RowReader, directions: Directions) -> Sheet:
    """The table in a range of cells. The rows outside the range need not be valid CSV."""
    cells = directions.cells
    delimiter, file = reader.delimiter, reader.file
    whole: Rows = {}
    for line, row in islice(row_texts(text), cells.last_row):
        if cells.has_row(spreadsheet_row(line, reader.continued_lines)):
            whole.update(reader.rows(row, line))
        else:
            reader.continued_lines += range(line + 1, line + row.rstrip("\n").count("\n") + 1)
    rows = {line: cells.cut(row) for line, row in whole.items() if is_filled(cells.cut(row))}
    header_line, is_guess = choose_header(rows, directions, file)
    # A range must not hide that a row has fallen apart at a decimal comma.
    width = len(whole[header_line])
    reach = None if cells.last_column is None else cells.last_column + 2
    below = (line for line in rows if line > header_line)
    split = {line: whole[line] for line in below if _has_split_number(whole[line][:reach], delimiter)}
    _refuse_long_rows(split, width, Place(file, header_line), is_guess, delimiter)
    sheet = sheet_below(header_line, rows, cells, file)
    return replace(sheet, is_header_guessed=is_guess, quirks=reader.quirks, continued_lines=reader.continued_lines)


def _legend(text: str, header: list[str]) -> str:
    """What follows an empty line and begins by explaining a column, as `P: PV system power (W)` does in PVGIS."""
    tail = text[-LEGEND_LENGTH:]
    for found in re.finditer(r"\n[,;\t]*\n([^\n:]+): ", tail):
        if found[1] in header:
            return tail[found.start() :]
    return ""


def _refuse_long_rows(rows: Rows, width: int, header: Place, is_guess: bool, delimiter: str) -> None:
    long = {line: row for line, row in rows.items() if len(row) > width and is_filled(row[width:])}
    if not long:
        return
    if is_guess or (width == 1 and not _has_split_number(long[min(long)], delimiter)):
        message = (
            f"No header was found. This line looks most like one, but it has {width} "
            f"{'cell' if width == 1 else 'cells'}, and line {min(long)} has {len(long[min(long)])}."
        )
        hint = "Remove the lines above the header, or say where it is: with `range` for rates, `header` for a series."
        raise codes.TABLE_SHAPE.refusal(header, message, hint)
    faults = []
    for line, row in islice(long.items(), limits.MOST_FAULTS):
        hint = "Give every column a name in the header, or quote cells that hold the separator."
        if _has_split_number(row, delimiter):
            hint = "Write decimals with a point, or quote cells that hold the separator."
        message = f"The row has {len(row)} cells, and the header {width}."
        faults.append(codes.TABLE_SHAPE.at(Place(header.file, line), message, hint, group=header.file))
    raise InvalidInputError(faults)


def _has_split_number(row: list[str], delimiter: str) -> bool:
    """Whether two neighbouring cells could be the halves of a number such as 0,04."""
    halves = (re.fullmatch(r"[^.]*\d,\d+(?![\d.])[^,]*", f"{left},{right}") for left, right in pairwise(row))
    return delimiter == "," and any(halves)
