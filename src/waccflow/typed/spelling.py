"""A mapping as typed, brought to the spelling that its schema expects."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from waccflow.files.corrections import is_recording, note_scalar
from waccflow.files.mapping import Document
from waccflow.files.names import Names
from waccflow.files.schema_check import Locate, Schema
from waccflow.files.syntax.json_syntax import KeyPath
from waccflow.files.text import Quirk
from waccflow.findings import codes, shown
from waccflow.typed.amounts.numbers import PERCENT, Notation

BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def respelled(document: Document, schema: Schema) -> Document:
    data, quirks = respell(document.data, schema, document.place, document.quirks)
    return replace(document, data=data, quirks=quirks)


def respell(data: Any, schema: Schema, locate: Locate, known_quirks: Iterable[Quirk] = ()) -> tuple[Any, list[Quirk]]:
    """Known keys in their own letter case, and booleans, numbers and names in their own type."""
    quirks = list(known_quirks)

    def conform(value: Any, rule: Any, path: KeyPath) -> Any:
        if not isinstance(rule, dict):
            return value
        if "$ref" in rule:
            rule = schema["$defs"][rule["$ref"].rpartition("/")[2]]
        if isinstance(value, list):
            return [conform(item, rule.get("items"), (*path, i)) for i, item in enumerate(value)]
        if isinstance(value, dict):
            return conform_keys(value, rule.get("properties", {}), rule.get("additionalProperties"), path)
        typed = value.strip().lower() if isinstance(value, str) else ""
        if rule.get("type") == "boolean" and typed in BOOLEANS:
            # YAML 1.1 reads a bare yes or no as the boolean that is meant here.
            place = locate(*path)
            quirks[:] = [quirk for quirk in quirks if quirk.line != place.line]
            note_scalar(place, value, BOOLEANS[typed])
            return BOOLEANS[typed]
        if typed and (number := _quoted_number(typed, rule)) is not None:
            quirks.append(Quirk("has a number as text", locate(*path).line))
            note_scalar(locate(*path), value, number)
            return number
        if rule.get("type") == "string" and typed in BOOLEANS and is_recording():
            # A name such as NO is meant as text, and so needs quotes in YAML 1.1.
            note_scalar(locate(*path), value, value)
        if rule.get("type") == "string" and type(value) is int:
            return str(value)
        return value

    def conform_keys(mapping: dict[str, Any], known: Schema, others: Any, path: KeyPath) -> dict[str, Any]:
        result = {}
        for typed, value in mapping.items():
            key = typed if typed in known else Names(known).match(typed) or typed
            if key in result:
                message = f"The key {shown(key)} is given twice, in different spellings."
                raise codes.DUPLICATE.refusal(locate(*path, key), message, "Keep only one of the two.")
            if key != typed:
                quirks.append(Quirk(f"spells {key} as {typed}", locate(*path, key).line))
                note_scalar(locate(*path, key), typed, key)
            result[key] = conform(value, known.get(key, others), (*path, key))
        return result

    return conform(data, schema, ()), quirks


def _quoted_number(text: str, rule: Schema) -> float | None:
    """The number that a text such as "1.25" or "2.5%" stands for, where the rule takes a number and no text."""
    types = rule.get("type", ())
    types = {types} if isinstance(types, str) else set(types)
    if "string" in types or not types & {"number", "integer"}:
        return None
    try:
        number, unit, _ = Notation().read(text)
    except ValueError:
        return None
    if "number" in types and unit == PERCENT:
        return number / 100
    if unit or not math.isfinite(number):
        return None
    # A list of factors names its scenarios after them, so "2" must give what 2 gives.
    return int(number) if number.is_integer() and ("integer" in types or "." not in text) else number
