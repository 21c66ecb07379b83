"""A shortcut for hourly tables, which hold nearly all of a dataset's bytes and nothing but plain numbers."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

_PLAIN = b"0123456789.,-+eEinf\n"


class PlainColumn(Sequence[str]):
    """A column whose numbers are known, and whose cells are cut from their rows only if asked for."""

    def __init__(self, rows: list[str], position: int, numbers: NDArray[np.float64]) -> None:
        self._rows, self._position, self.numbers = rows, position, numbers

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, at: Any) -> Any:
        if isinstance(at, slice):
            return [row.split(",")[self._position] for row in self._rows[at]]
        return self._rows[at].split(",")[self._position]


def plain_columns(body: str, width: int) -> list[Sequence[str]] | None:
    """The columns of comma-separated rows; None unless every line holds `width` numbers."""
    body = body.rstrip("\n")
    if not body[:1].isdigit() or "\n\n" in body or body.encode().translate(None, _PLAIN):
        return None
    rows = body.split("\n")
    try:
        # Unlike pandas' parser, this one rounds as float() does, so both ways of reading agree to the last bit.
        numbers = np.loadtxt(rows, delimiter=",", ndmin=2)
    except ValueError:
        return None
    return [PlainColumn(rows, at, numbers[:, at]) for at in range(width)] if numbers.shape[1] == width else None
