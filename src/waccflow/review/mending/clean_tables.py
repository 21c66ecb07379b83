"""A CSV file with its readers' corrections: commas between the cells, and other text only in the corrected cells."""

from collections.abc import Iterator

from waccflow.files.corrections import Corrections
from waccflow.files.syntax.cell_range import column_letters
from waccflow.files.syntax.csv_rows import cell_text, typed_cells
from waccflow.files.syntax.csv_syntax import DELIMITERS
from waccflow.files.syntax.sheet import Sheet, spreadsheet_row
from waccflow.files.writing import quoted_cell
from waccflow.findings import listing
from waccflow.review.mending.typed_text import Rewrite, TextChange, TypedText, lines_of


def clean_table(typed: TypedText, layout: Sheet, corrections: Corrections) -> Rewrite:
    """Lines that are neither the header nor a row are removed, except for the empty ones below the header."""
    table_lines = {layout.header_line, *layout.lines.tolist()}
    rewriter = _RowRewriter(layout, corrections)
    kept = []
    removed = []
    for line, text, end in _rows(typed.text, layout):
        if line in table_lines:
            kept.append(rewriter.rewritten(line, text) + end)
        elif text.strip(f'{layout.delimiter}" \t'):
            removed += [part for part, _ in lines_of(text)]
        elif not text and line > layout.header_line:
            kept.append(end)
    text = "".join(kept)
    changes = rewriter.changes
    if corrections.last_row:
        end = lines_of(typed.text)[0][1]
        row = ",".join(quoted_cell(corrections.last_row.get(position, "")) for position in layout.positions)
        text = text.rstrip("\r\n") + end + row + end
        changes.append(TextChange("the last row", "", row))
    if layout.delimiter != ",":
        changes.insert(0, TextChange("the separators", DELIMITERS[layout.delimiter], "commas"))
    if corrections.unit_column is not None:
        units = listing(dict.fromkeys(filter(None, rewriter.units[1:])), most=100)
        removed.append(f"column {column_letters(corrections.unit_column)}, with the units {units or 'left empty'}")
    removed += [
        f"column {column_letters(at)}, which was empty" for at in range(rewriter.width) if at not in layout.positions
    ]
    return typed.rewritten(text, changes, removed)


def _rows(text: str, layout: Sheet) -> Iterator[tuple[int, str, str]]:
    """Each row's first line, its text and its line end. A row with a quoted cell may span several lines."""
    continued = set(layout.continued_lines)
    first_line = 1
    so_far = ""
    lines = lines_of(text)
    for line, (content, end) in enumerate(lines, start=1):
        if line + 1 in continued and line < len(lines):
            so_far += content + end
        else:
            yield first_line, so_far + content, end
            first_line = line + 1
            so_far = ""


class _RowRewriter:
    """Rewrites the header and the rows one by one, and keeps a list of what it has changed."""

    def __init__(self, layout: Sheet, corrections: Corrections) -> None:
        self._layout = layout
        self._corrections = corrections
        self.changes: list[TextChange] = []
        # The cells of the column of units that was removed, with its header first.
        self.units: list[str] = []
        # The most cells that any row had.
        self.width = 0

    def rewritten(self, line: int, text: str) -> str:
        cells = typed_cells(text, self._layout.delimiter)
        self.width = max(self.width, len(cells))
        kept = []
        for position in (position for position in self._layout.positions if position < len(cells)):
            if position == self._corrections.unit_column:
                self.units.append(cell_text(cells[position]).strip())
            else:
                kept.append(self._cell(line, position, cells[position]))
        return ",".join(kept)

    def _cell(self, line: int, position: int, typed: str) -> str:
        """A cell that is not corrected keeps its quotes and spaces, unless it now needs quotes for a comma."""
        old = cell_text(typed)
        new = self._corrections.cells.get((line, position), old)
        if new != old:
            row = spreadsheet_row(line, self._layout.continued_lines)
            self.changes.append(TextChange(f"{column_letters(position)}{row}", old, new))
            return quoted_cell(new)
        return quoted_cell(typed) if "," in typed and not typed.startswith('"') else typed
