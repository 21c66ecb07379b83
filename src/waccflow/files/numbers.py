"""Numbers as people type them: decimal commas, thousands separators and percent signs."""

import math
import re
from collections.abc import Iterable
from typing import Literal

DecimalMark = Literal[".", ","]

_GROUPING_SPACE = re.compile(r"(?<=\d)[ '\u2019\u00a0\u202f\u2009](?=\d{3}(?!\d))")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_FORMS: dict[DecimalMark, re.Pattern[str]] = {
    ".": re.compile(r"[+-]?((\d+|[1-9]\d{0,2}(,\d{3})+)(\.\d*)?|\.\d+)(e[+-]?\d{1,3})?"),
    ",": re.compile(r"[+-]?((\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?|,\d+)(e[+-]?\d{1,3})?"),
}


def decimal_marks(cells: Iterable[str]) -> set[DecimalMark]:
    """The decimal marks that these cells prove to be in use."""
    marks: set[DecimalMark] = set()
    for cell in cells:
        if "." in cell or "," in cell:
            text = _bare(cell)
            fits = [mark for mark, form in _FORMS.items() if form.fullmatch(text)]
            if len(fits) == 1:
                marks.add(fits[0])
    return marks


def parse_number(typed: str, mark: DecimalMark | None) -> tuple[float, bool]:
    """The number, and whether it has a percent sign. `mark` settles texts such as 1,234."""
    text = _bare(typed)
    percent = typed.strip().endswith("%")
    if text.lstrip("+-") in ("inf", "infinity", ".inf", "∞"):
        return (-math.inf if text.startswith("-") else math.inf), percent
    if _EITHER.fullmatch(text):
        if mark is None:
            raise ValueError(f"could be {text.replace(',', '.')} or {re.sub('[.,]', '', text)}")
    else:
        mark = next((mark for mark, form in _FORMS.items() if form.fullmatch(text)), None)
        if mark is None:
            raise ValueError("is not a number")
    return float(text.replace("," if mark == "." else ".", "").replace(",", ".")), percent


def _bare(typed: str) -> str:
    text = typed.strip().lower().removeprefix("'").removesuffix("%").rstrip().replace("−", "-")
    return _GROUPING_SPACE.sub("", text)
