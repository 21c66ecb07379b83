"""A column's header: its name, and the unit that it may carry."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from waccflow.files.names import folded
from waccflow.typed.amounts.money import YEAR
from waccflow.typed.amounts.numbers import PERCENT, plain_percent, with_plain_signs

LONGEST_HEADER = 300
# Other headers that a column of nodes may have.
NODE_HEADERS = ("location", "country", "region")
_HOURS = ("h", "hr", "hour", "hours")
_YEARS = ("a", "y", "yr", "year", "years")
_DEGREES = ("°", "deg", "degrees")
# The units that go without saying for each column of keys, as in `time [h]`.
PLAIN_KEY_UNITS = {"time": _HOURS, "year": _YEARS, "year_construction": _YEARS, "lon": _DEGREES, "lat": _DEGREES}
NO_UNIT = ("-", "1", "pu", "p.u.", "fraction", "share")

_FORMS = (
    re.compile(r"(?P<name>[^\[]*)\[(?P<unit>.*)\].*"),
    re.compile(r"(?P<name>.*?)\((?P<unit>(?:[^()]|\([^()]*\))*)\)(\s+-\s.*)?"),
    re.compile(r"(?P<name>.+?)(?:\sin\s|[\s_,/]*)(?P<unit>%)"),
    re.compile(r"(?P<name>.+?)\sin\s(?P<unit>\S+/\S+|[kMGT]?Wh?|\S*(?:€|\$|EUR|Euro|USD)|years)"),
)


class Heading(NamedTuple):
    name: str
    # "" for none.
    unit: str


def column_key(name: str) -> str:
    """A header in one spelling, without differences of letter case, spaces and underscores."""
    return re.sub(r"[\s_]+", "_", folded(name))


def heading(header: str) -> Heading:
    """Split a header such as `size [kW]`, `size in kW` or `rate %`. The caller checks that the unit is a real one."""
    text = " ".join(with_plain_signs(header).split())
    for form in _FORMS if len(text) <= LONGEST_HEADER else ():
        if (found := form.fullmatch(text)) and not re.fullmatch(YEAR, found["unit"]):
            return Heading(found["name"].strip(), _unit(found["unit"]))
    return Heading(text, "")


def _unit(text: str) -> str:
    unit = text.strip().removeprefix("in ")
    if unit in NO_UNIT:
        return "1"
    # As in `WACC (real, %)`.
    if any(plain_percent(part.strip()) == PERCENT for part in re.split("[,;]", unit)):
        return PERCENT
    return unit


def units_in_notes(notes: Iterable[str]) -> dict[str, str]:
    """The unit of each column key that a file states outside its header, as PVGIS and Renewables.ninja do."""
    units: dict[str, str] = {}
    for note in notes:
        if listed := re.match(r'[#"\s]*Units:([^"]*)', note):
            units |= {column_key(name): unit for name, unit in re.findall(r"(\w+) in ([^,\s]+)", listed[1][:2000])}
        elif legend := re.fullmatch(r"([^:]{1,40}): .*\(([^()]*)\)[\s,;]*", note[:LONGEST_HEADER]):
            units[column_key(legend[1])] = legend[2]
    return units
