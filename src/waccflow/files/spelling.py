"""A mapping as typed, brought to the spelling that its schema expects."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from waccflow.files.json_syntax import KeyPath
from waccflow.files.mapping import Document
from waccflow.files.names import Names
from waccflow.files.schema import Locate, Schema
from waccflow.files.text import Quirk
from waccflow.findings import codes, shown

BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def respelled(document: Document, schema: Schema) -> Document:
    data, quirks = respell(document.data, schema, document.place, document.quirks)
    return replace(document, data=data, quirks=quirks)


def respell(data: Any, schema: Schema, locate: Locate, known_quirks: Iterable[Quirk] = ()) -> tuple[Any, list[Quirk]]:
    """Known keys in their own letter case, and booleans, whole numbers and names in their own type."""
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
            line = locate(*path).line
            quirks[:] = [quirk for quirk in quirks if quirk.line != line]
            return BOOLEANS[typed]
        if rule.get("type") == "integer" and re.fullmatch(r"[0-9]{1,9}", typed):
            quirks.append(Quirk("has a whole number in quotes", locate(*path).line))
            return int(typed)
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
            result[key] = conform(value, known.get(key, others), (*path, key))
        return result

    return conform(data, schema, ()), quirks
