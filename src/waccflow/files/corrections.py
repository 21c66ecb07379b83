"""A record of where the readers take a file to mean something other than its text, for `validate --fix`.

A reader notes each correction in the place where it decides on it. Outside `recording`, the notes are thrown away.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from waccflow.files.folder import File
from waccflow.findings import Place

if TYPE_CHECKING:
    from waccflow.files.syntax.sheet import Sheet

Scalar = str | float | bool


@dataclass
class Corrections:
    """What the readers have corrected in one file."""

    # The file and the name that it should have. Only the files that ZEN-garden reads have them.
    file: File | None = None
    name: str = ""
    # Why some reading of the file is a guess; "" if all are certain.
    doubt: str = ""
    # For a mapping: the key or value that is meant, by the key of its Place and by the text that was typed.
    scalars: dict[tuple[str | None, str], Scalar] = field(default_factory=dict)
    # For a table: where its header, rows and columns were found.
    layout: "Sheet | None" = None
    # The text that a cell should have, by its line and the position of its column.
    cells: dict[tuple[int, int], str] = field(default_factory=dict)
    # The position of a column of units, once those units have been worked into the values.
    unit_column: int | None = None
    # A row to add below the others, by the position of each column.
    last_row: dict[int, str] = field(default_factory=dict)


_RECORD: ContextVar[dict[str, Corrections] | None] = ContextVar("corrections", default=None)


@contextmanager
def recording() -> Iterator[dict[str, Corrections]]:
    """Collect the corrections to the files that are read within the block, by each file's label."""
    record: dict[str, Corrections] = {}
    token = _RECORD.set(record)
    try:
        yield record
    finally:
        _RECORD.reset(token)


def is_recording() -> bool:
    return _RECORD.get() is not None


def corrections_to(label: str) -> Corrections:
    record = _RECORD.get()
    return Corrections() if record is None else record.setdefault(label, Corrections())


def note_file(file: File, name: str) -> None:
    """Note that ZEN-garden reads this file, and looks for it under `name`."""
    corrections = corrections_to(file.label)
    corrections.file = file
    corrections.name = name


def note_scalar(place: Place, typed: str, meant: Scalar) -> None:
    """Note that a key or value of a mapping is read as `meant`. Without a key, the place stands for any key."""
    corrections_to(place.file).scalars[place.key, typed.strip()] = meant
