"""A file's text with its own line ends, so that what is not mended keeps its bytes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from waccflow.files import limits
from waccflow.files.folder import File
from waccflow.files.text import read_text
from waccflow.findings import Findings

_LINE = re.compile(r"([^\r\n]*)(\r\r\n|\r\n|\r|\n|\Z)")


class UnmendableError(Exception):
    """Holds the reason why a file is left as it is."""


class TextChange(NamedTuple):
    # A cell such as B3, a key such as lifetime.unit, or a property of the whole file such as "the encoding".
    where: str
    old: str
    new: str


@dataclass(frozen=True)
class Rewrite:
    content: bytes
    changes: tuple[TextChange, ...]
    # Titles, comments and units that ZEN-garden cannot read past. They are shown, so that they can be kept elsewhere.
    removed: tuple[str, ...]


@dataclass(frozen=True)
class TypedText:
    text: str
    encoding: str

    @classmethod
    def of(cls, file: File) -> "TypedText":
        _, encoding = read_text(file, limits.TABLE_BYTES, Findings())
        text = file.read(limits.TABLE_BYTES).decode(encoding)
        return cls(text.lstrip("\ufeff").rstrip("\x1a"), encoding)

    def rewritten(
        self, text: str, changes: Sequence[TextChange], removed: Sequence[str], keeps_mark: bool = True
    ) -> Rewrite:
        """The new text in UTF-8. Spreadsheets go by a byte-order mark, so one that does no harm stays."""
        encoding = "utf-8-sig" if keeps_mark and self.encoding == "utf-8-sig" else "utf-8"
        if encoding != self.encoding:
            changes = [TextChange("the encoding", self.encoding, encoding), *changes]
        return Rewrite(text.encode(encoding), tuple(changes), tuple(removed))


def lines_of(text: str) -> list[tuple[str, str]]:
    """Each line and its end, counted as the readers count them."""
    return [(line, end) for line, end in _LINE.findall(text) if line or end]
