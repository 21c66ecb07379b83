"""A shortcut for hourly tables, which hold nearly all of a dataset's bytes and nothing but plain numbers."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

_PLAIN = b"0123456789-+eEinf\n"


class PlainColumn(Sequence[str]):
    """A column whose numbers are known, and whose cells are cut from their rows only if asked for."""

    def __init__(self, rows: list[str], delimiter: str, position: int, numbers: NDArray[np.float64]) -> None:
        self._rows = rows
        self._delimiter = delimiter
        self._position = position
        self.numbers = numbers

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, at: Any) -> Any:
        if isinstance(at, slice):
            return [row.split(self._delimiter)[self._position] for row in self._rows[at]]
        return self._rows[at].split(self._delimiter)[self._position]


def plain_columns(body: str, delimiter: str, width: int) -> list[Sequence[str]] | None:
    """The table's columns, or None unless every line holds `width` numbers with a decimal mark that is certain."""
    body = body.rstrip("\n")
    mark = "," if delimiter != "," and "," in body else "."
    if not body[:1].isdigit() or "\n\n" in body or body.encode().translate(None, _PLAIN + (delimiter + mark).encode()):
        return None
    # Only a mark that is followed by three digits could be grouping thousands.
    if delimiter != "," and mark in body and not re.search(rf"[{mark}](?!\d{{3}}(?!\d))|\b0[{mark}]", body):
        return None
    rows = body.split("\n")
    try:
        # Unlike pandas' parser, this one rounds as float() does, so both ways of reading agree to the last bit.
        numbers = np.loadtxt(body.replace(",", ".").split("\n") if mark == "," else rows, delimiter=delimiter, ndmin=2)
    except ValueError:
        return None
    if numbers.shape[1] != width:
        return None
    return [PlainColumn(rows, delimiter, at, numbers[:, at]) for at in range(width)]
