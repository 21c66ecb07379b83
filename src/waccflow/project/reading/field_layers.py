"""A scenario's fields, from the project file, the table of assets and the scenarios file in turn."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from typing import Any

from waccflow.files.mapping import Document
from waccflow.files.schema_check import Locate
from waccflow.files.syntax.json_syntax import KeyPath
from waccflow.findings import Place, codes
from waccflow.typed.amounts.numbers import TWO_WAY, Notation, notation_of, proven_marks

# Fields that hold names and prose, whose digits say nothing about the decimal mark.
PROSE = ("description", "series", "currency")


@dataclass(frozen=True)
class FieldLayer:
    """Fields from one file. Later layers win, field by field."""

    data: dict[str, Any]
    locate: Locate
    notation: Notation


def with_notation(document: Document, text: str) -> tuple[dict[str, Any], Notation]:
    """How the file writes numbers, and its data with each bare 100.000 put back as the text that YAML took it from."""
    values = dict(_leaves(document.data, ()))
    texts = [value for value in values.values() if isinstance(value, str)]
    fractions = {path: value for path, value in values.items() if isinstance(value, float)}
    if document.file.name.lower().endswith(".json"):
        return document.data, notation_of(texts, has_fractions=bool(fractions))
    lines = text.split("\n")
    doubtful = {}
    for path, value in fractions.items():
        typed = f"{value:.3f}"
        line = lines[min((document.place(*path).line or 1), len(lines)) - 1]
        if TWO_WAY.fullmatch(typed) and float(typed) == value and re.search(rf":\s+{re.escape(typed)}(?![\w.])", line):
            doubtful[path] = typed
    has_fractions = len(fractions) > len(doubtful)
    if has_fractions and "," not in proven_marks(texts):
        # Among other fractions, only a needless last zero hints at thousands.
        doubtful = {path: typed for path, typed in doubtful.items() if typed.endswith("0")}
    return _replaced(document.data, (), doubtful), notation_of(texts, has_fractions)


def layer_from_changes(changes: dict[str, Any]) -> FieldLayer:
    """A scenario's changes that stand in no file."""

    def locate(*keys: str | int) -> Place:
        return Place("scenario", key=".".join(map(str, keys)) or None)

    texts = [value for _, value in _leaves(changes, ()) if isinstance(value, str)]
    return FieldLayer(changes, locate, notation_of(texts, has_fractions=True))


def with_assets(layers: list[FieldLayer], table: FieldLayer) -> list[FieldLayer]:
    """The project file may add to an asset of the table; only a scenario may change one."""
    stated = layers[0].data.get("assets")
    for name, fields in table.data["assets"].items():
        own = stated.get(name) if isinstance(stated, dict) else None
        if isinstance(own, dict) and (twice := sorted(fields.keys() & own.keys())):
            message = f"The {twice[0]} of {name} is given both here and in {table.locate().file}."
            raise codes.DUPLICATE.refusal(layers[0].locate("assets", name, twice[0]), message, "Keep one of the two.")
    return [layers[0], table, *layers[1:]]


def merged(layers: list[FieldLayer]) -> dict[str, Any]:
    def overlaid(under: Any, over: Any) -> Any:
        if not (isinstance(under, dict) and isinstance(over, dict)):
            return over
        return under | {key: overlaid(under.get(key), value) for key, value in over.items()}

    return dict(reduce(overlaid, (layer.data for layer in layers), {}))


def layer_of(layers: list[FieldLayer], *keys: str | int) -> FieldLayer:
    """Where the field is stated: in the last layer that has it, or most of its path."""

    def depth(layer: FieldLayer) -> int:
        data: Any = layer.data
        for count, key in enumerate(keys):
            if not isinstance(data, dict) or key not in data:
                return count
            data = data[key]
        return len(keys)

    return max(reversed(layers), key=depth) if keys else layers[0]


def place_in(layers: list[FieldLayer], *keys: str | int) -> Place:
    return layer_of(layers, *keys).locate(*keys)


def _leaves(data: Any, path: KeyPath) -> Iterator[tuple[KeyPath, Any]]:
    if not isinstance(data, dict):
        yield path, data
        return
    for key, value in data.items():
        if key not in PROSE:
            yield from _leaves(value, (*path, key))


def _replaced(data: Any, path: KeyPath, texts: dict[KeyPath, str]) -> Any:
    if isinstance(data, dict):
        return {key: _replaced(value, (*path, key), texts) for key, value in data.items()}
    return texts.get(path, data)
