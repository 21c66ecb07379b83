"""The names that a system looks for in a published table."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from waccflow.capital.patterns import Fits, first_matches
from waccflow.capital.setting import Setting
from waccflow.files.names import Names
from waccflow.findings import Findings, codes, did_you_mean, listing, shown
from waccflow.typed.countries import country_code


def distinct_labels(labels: Iterable[str]) -> list[str]:
    """Trimmed, without blanks, and in the table's order."""
    return list(dict.fromkeys(filter(None, map(str.strip, labels))))


class Wanted:
    """The system's technologies or its locations, each under the name that the capital file says the table has."""

    def __init__(self, kind: str, names: Sequence[str], table: Setting, fits: Fits, findings: Findings) -> None:
        """`kind` is the key of the table's setting that maps them: `technologies` or `locations`."""
        self.kind = kind
        self.names = names
        self._mapping = table[kind] if kind in table.data else None
        self._patterns = first_matches(self._mapping, names, fits, findings) if self._mapping else {}

    @property
    def is_mapped(self) -> bool:
        return self._mapping is not None

    def match(self, labels: Iterable[str]) -> dict[str, list[str]]:
        """For each of the system's names that the table has, the labels that stand for it."""
        known = Names(self._sought.values())
        by_name: dict[str, list[str]] = {}
        strangers = []
        for label in dict.fromkeys(labels):
            if (name := known.match(label)) is not None:
                by_name.setdefault(name, []).append(label)
            if not label[:1].isdigit():
                strangers.append(label)
        by_country: dict[str | None, list[str]] = {}
        if self.kind == "locations" and by_name.keys() != set(self._sought.values()):
            for label in strangers:
                by_country.setdefault(country_code(label), []).append(label)
            by_country.pop(None, None)
        matches = {}
        for name, sought in self._sought.items():
            # A location's own name counts above its country's.
            if sought in by_name:
                matches[name] = by_name[sought]
            elif by_country and country_code(sought) in by_country:
                matches[name] = by_country[country_code(sought)]
        return matches

    def require_mapped(self, labels: Sequence[str]) -> None:
        """A name that the capital file gives must be in the table."""
        found = self.match(labels)
        distinct = distinct_labels(labels)
        faults = Findings()
        for name, pattern in self._patterns.items():
            if self._mapping and name not in found:
                sought = self._sought[name]
                message = f"The table has no {shown(sought)} among its {self.kind}: {listing(distinct, most=30)}."
                hint = did_you_mean(sought, distinct, "Name one of those.")
                faults.add(codes.UNKNOWN_NAME.at(self._mapping.locate(pattern), message, hint))
        faults.raise_errors()

    @cached_property
    def _sought(self) -> dict[str, str]:
        mapping = self._mapping.data if self._mapping else {}
        return {name: str(mapping[self._patterns[name]]) if name in self._patterns else name for name in self.names}
