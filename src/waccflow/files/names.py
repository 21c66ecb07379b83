"""Names as people type them."""

import unicodedata
from collections.abc import Iterable

# A spreadsheet takes a cell that starts with one of these for a formula, unless an apostrophe comes first.
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def folded(name: str) -> str:
    """A name without its letter case, outer spaces and Unicode form."""
    return unicodedata.normalize("NFKC", name).strip().casefold()


class Names:
    """Known names, which can be looked up in any letter case and with spaces around them, unless two would then fit."""

    def __init__(self, known: Iterable[str]) -> None:
        self._exact = dict.fromkeys(known)
        self._folded: dict[str, str | None] = {}
        for name in self._exact:
            self._folded[folded(name)] = None if folded(name) in self._folded else name

    def match(self, typed: str) -> str | None:
        if typed in self._exact:
            return typed
        if typed.strip() in self._exact:
            return typed.strip()
        return self._folded.get(folded(typed)) or self._folded.get(folded(typed).removeprefix("'"))
