"""JSON text to values and lines."""

import json
import re
from typing import Any

from waccflow.files import limits
from waccflow.files.text import Quirk
from waccflow.findings import InvalidInputError, Place, codes, shown

KeyPath = tuple[str | int, ...]

_STRING = r'"(?:[^"\\\n]|\\.)*+"?'
_TOKEN = re.compile(_STRING + r"|[{}\[\],\n]")
_COMMENT = re.compile(f"({_STRING})" + r"|//[^\n]*|/\*(?s:.*?)(?:\*/|\Z)")
_TRAILING_COMMA = re.compile(f"({_STRING})" + r"|,(?=\s*+[}\]])")


def parse_json(text: str, file: str) -> tuple[Any, list[Quirk]]:
    try:
        return _load(text, file), []
    except json.JSONDecodeError as strict_error:
        try:
            return _load(_tidied(text), file), [Quirk("has comments or trailing commas", strict_error.lineno)]
        except json.JSONDecodeError as error:
            raise codes.SYNTAX.refusal(
                Place(file, error.lineno),
                f"This is not valid JSON: {error.msg}, at line {error.lineno}, column {error.colno}.",
                'Look there for a missing comma or bracket, a decimal comma, or quotes other than "…".',
            ) from None


def json_lines(text: str, file: str) -> dict[KeyPath, int]:
    """The line of each key and list item. Refuses repeated keys and deep nesting."""
    lines: dict[KeyPath, int] = {}
    # For each open bracket, its current key or position; None where an object awaits its next key.
    path: list[Any] = []
    line = 1
    for match in _TOKEN.finditer(_tidied(text)):
        token = match[0]
        if token == "\n":
            line += 1
        elif token in "}]":
            del path[-1:]
        elif token == "," and path:
            path[-1] = path[-1] + 1 if isinstance(path[-1], int) else None
        elif path and path[-1] is None and token[0] == '"':
            path[-1] = key = json.loads(token, strict=False).strip()
            if tuple(path) in lines:
                raise repeated_key(Place(file, line), key, lines[tuple(path)])
            lines[tuple(path)] = line
        else:
            lines.setdefault(tuple(path), line)
            if token in "{[":
                path.append(None if token == "{" else 0)
                if len(path) > limits.NESTING:
                    raise too_deep(Place(file, line))
    return lines


def repeated_key(place: Place, key: str, first_line: int) -> InvalidInputError:
    return codes.DUPLICATE.refusal(
        place, f"The key {shown(key)} is already given on line {first_line}.", "Keep only one of the two."
    )


def too_deep(place: Place) -> InvalidInputError:
    return codes.LIMIT.refusal(
        place, f"The file nests more than {limits.NESTING} levels deep.", "Check for brackets left open."
    )


def _load(text: str, file: str) -> Any:
    def mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        result = {key.strip(): value for key, value in pairs}
        if len(result) < len(pairs):
            raise KeyError
        return result

    try:
        # NaN is kept as text, so that it is refused where a number is expected.
        data = json.loads(
            text,
            object_pairs_hook=mapping,
            parse_int=lambda digits: int(digits) if len(digits) < 19 else float(digits),
            parse_constant=lambda name: name if name == "NaN" else float(name),
        )
        _descend(data, limits.NESTING)
    except (KeyError, RecursionError):
        # The parser knows no lines; the slower pass meets the same fault and says where.
        json_lines(text, file)
        raise too_deep(Place(file)) from None
    return data


def _descend(value: Any, levels: int) -> None:
    if isinstance(value, dict | list):
        if levels == 0:
            raise RecursionError
        for item in value.values() if isinstance(value, dict) else value:
            _descend(item, levels - 1)


def _tidied(text: str) -> str:
    """Comments and trailing commas blanked out, with every line and column kept."""
    for pattern in (_COMMENT, _TRAILING_COMMA):
        text = pattern.sub(lambda match: match[1] or re.sub(r"[^\n]", " ", match[0]), text)
    return text
