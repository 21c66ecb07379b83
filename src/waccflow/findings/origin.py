"""Where a number comes from. An origin stays a value until it is printed."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from waccflow.findings.finding import Place

# Joins two lines of one table, of which the second is printed without its file.
TO = " to "


class Link(NamedTuple):
    """One place of an origin, with the words that are printed before it."""

    words: str
    place: Place


@dataclass(frozen=True)
class Origin:
    """The places that a number was made from, in the order of their use. It is empty where nothing gives a number."""

    links: tuple[Link, ...] = ()

    @classmethod
    def at(cls, place: Place, words: str = "") -> "Origin":
        return cls((Link(words, place),))

    @classmethod
    def between(cls, first: Place, second: Place) -> "Origin":
        """The origin of a value that is interpolated between two lines of a table."""
        return cls.at(first) if first == second else cls.at(first).joined(TO, cls.at(second))

    @property
    def place(self) -> Place | None:
        """The first place, which is where the value was found."""
        return self.links[0].place if self.links else None

    def after(self, words: str) -> "Origin":
        """This origin with these words before it."""
        if not self:
            return self
        first, *rest = self.links
        return Origin((Link(words + first.words, first.place), *rest))

    def joined(self, words: str, other: "Origin") -> "Origin":
        """This origin, then the words, and then the other origin."""
        if not self or not other:
            return self or other
        return Origin(self.links + other.after(words).links)

    def __bool__(self) -> bool:
        return bool(self.links)

    def __hash__(self) -> int:
        return self._hash

    def __str__(self) -> str:
        return self._text

    # Thousands of cells share a few origins, so each works out its hash and its text once.

    @cached_property
    def _hash(self) -> int:
        return hash(self.links)

    @cached_property
    def _text(self) -> str:
        text = ""
        previous_file = None
        for words, place in self.links:
            is_further_line = words == TO and place.file == previous_file
            text += words + str(place.line if is_further_line else place)
            # A mapping from Python has no lines, so its keys tell the place.
            if place.key and not place.line:
                text += f" ({place.key})"
            previous_file = place.file
        return text


NOWHERE = Origin()
