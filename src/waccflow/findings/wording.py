"""Phrases that findings share."""

from collections.abc import Iterable
from difflib import get_close_matches

LONGEST_QUOTE = 60


def shown(value: object) -> str:
    """A user's value, quoted and short enough for a message."""
    text = repr(str(value) if isinstance(value, str) else value)
    return text if len(text) <= LONGEST_QUOTE else text[: LONGEST_QUOTE - 1] + "…"


def listing(items: Iterable[object], most: int = 8) -> str:
    names = [str(item) for item in items]
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def did_you_mean(name: str, known: Iterable[str], otherwise: str = "", cutoff: float = 0.7) -> str:
    by_folded = {candidate.casefold(): candidate for candidate in known}
    close = get_close_matches(name[:LONGEST_QUOTE].strip().casefold(), by_folded, n=1, cutoff=cutoff)
    return f"Did you mean {by_folded[close[0]]!r}?" if close else otherwise
