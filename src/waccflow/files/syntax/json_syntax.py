"""JSON text to values and lines."""

import json
import re
from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from waccflow.files import limits
from waccflow.files.corrections import note_scalar
from waccflow.files.text import Quirk
from waccflow.findings import Findings, InvalidInputError, Place, codes, shown

KeyPath = tuple[str | int, ...]

_STRING = r'"(?:[^"\\\n]|\\.)*+"?'
_TOKEN = re.compile(_STRING + r'|[{}\[\],\n]|[^\s{}\[\],:"]+')
_COMMENT = r"//[^\r\n]*|/\*(?>(?s:.*?)(?:\*/|\Z))"
_STRING_OR_COMMENT = re.compile(f"({_STRING})|{_COMMENT}")
# A comment with the spaces before it, or with its whole line if nothing else stands there.
_STRING_OR_COMMENT_LINE = re.compile(
    rf"({_STRING})|^[ \t]*(?:{_COMMENT})[ \t]*\r?\n|[ \t]*(?:{_COMMENT})", re.MULTILINE
)
_TRAILING_COMMA = re.compile(f"({_STRING})" + r"|,(?=\s*+[}\]])")


class Token(NamedTuple):
    role: Literal["key", "value", "open", "close"]
    # The keys and list positions that lead to it. The path of a key ends with the key itself.
    path: KeyPath
    # As typed, with any quotes.
    text: str
    start: int
    line: int


class Repeat(NamedTuple):
    """A key that a mapping gives again."""

    key: str
    line: int
    first_line: int


def parse_json(text: str, file: str, findings: Findings) -> tuple[Any, list[Quirk]]:
    try:
        return _load(text, file, findings), []
    except json.JSONDecodeError as strict_error:
        try:
            data = _load(_tidied(text), file, findings)
            return data, [Quirk("has comments or trailing commas", strict_error.lineno)]
        except json.JSONDecodeError as error:
            raise codes.SYNTAX.refusal(
                Place(file, error.lineno),
                f"This is not valid JSON: {error.msg}, at line {error.lineno}, column {error.colno}.",
                'Look there for a missing comma or bracket, a decimal comma, or quotes other than "…".',
            ) from None


def json_lines(text: str, file: str) -> dict[KeyPath, int]:
    """The line of each key and list item."""
    return _scan(text, file)[0]


def report_repeat(file: str, repeat: Repeat, same_value: bool, findings: Findings) -> None:
    """A key that is given twice is an error only if that leaves a choice."""
    place = Place(file, repeat.line)
    message = f"The key {shown(repeat.key)} is already given on line {repeat.first_line}"
    if not same_value:
        raise codes.DUPLICATE.refusal(place, f"{message}, with another value.", "Keep only one of the two.")
    hint = "Remove one of the two, unless it should be another key."
    findings.add(codes.REPEATED_KEY.at(place, f"{message}, with the same value.", hint, group=""))


def too_deep(place: Place) -> InvalidInputError:
    return codes.LIMIT.refusal(
        place, f"The file nests more than {limits.NESTING} levels deep.", "Check for brackets left open."
    )


def walk_json(text: str) -> Iterator[Token]:
    """The keys, plain values and brackets of a JSON text that has no comments, in their order."""
    # For each open bracket, its current key or position; None where an object awaits its next key.
    path: list[Any] = []
    line = 1
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token == "\n":
            line += 1
        elif token in ("{", "["):
            yield Token("open", tuple(path), token, match.start(), line)
            path.append(None if token == "{" else 0)
        elif token in ("}", "]") and path:
            path.pop()
            yield Token("close", tuple(path), token, match.start(), line)
        elif token == "," and path:
            path[-1] = path[-1] + 1 if isinstance(path[-1], int) else None
        elif path and path[-1] is None and token[0] == '"':
            path[-1] = string_of(token).strip()
            yield Token("key", tuple(path), token, match.start(), line)
        else:
            yield Token("value", tuple(path), token, match.start(), line)


def string_of(token: str) -> str:
    """The text that a quoted token stands for."""
    return str(json.loads(token, strict=False)) if "\\" in token else token[1:-1]


def strict_json(text: str) -> tuple[str, list[str]]:
    """The text without its comments and trailing commas, and those comments."""
    comments = [found[0] for found in _STRING_OR_COMMENT.finditer(text) if found[1] is None]
    for pattern in (_STRING_OR_COMMENT_LINE, _TRAILING_COMMA):
        text = pattern.sub(lambda found: found[1] or "", text)
    return text, comments


def _scan(text: str, file: str) -> tuple[dict[KeyPath, int], list[Repeat]]:
    """The line of each path, and the repeated keys in the order in which their mappings close."""
    lines: dict[KeyPath, int] = {}
    repeats: list[Repeat] = []
    # For each open bracket, the first line of each of its keys, and its repeats.
    seen: list[tuple[dict[str, int], list[Repeat]]] = []
    for role, path, _, _, line in walk_json(_tidied(text)):
        lines.setdefault(path, line)
        if role == "open":
            seen.append(({}, []))
            if len(seen) > limits.NESTING:
                raise too_deep(Place(file, line))
        elif role == "close":
            repeats += seen.pop()[1]
        elif role == "key":
            key = str(path[-1])
            first_lines, own_repeats = seen[-1]
            if key in first_lines:
                own_repeats.append(Repeat(key, line, first_lines[key]))
            first_lines.setdefault(key, line)
    return lines, repeats


def _load(text: str, file: str, findings: Findings) -> Any:
    # For each repeated key, whether it has its first value.
    agreements: list[bool] = []

    def mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        result: dict[str, Any] = {}
        for typed, value in pairs:
            key = typed.strip()
            if key != typed:
                note_scalar(Place(file), typed, key)
            if key in result:
                agreements.append(result[key] == value)
            result.setdefault(key, value)
        return result

    try:
        # NaN is kept as text, for the reader of numbers to judge.
        data = json.loads(
            text,
            object_pairs_hook=mapping,
            parse_int=lambda digits: int(digits) if len(digits) < 19 else float(digits),
            parse_constant=lambda name: name if name == "NaN" else float(name),
        )
        _descend(data, limits.NESTING)
    except RecursionError:
        # The parser knows no lines; the slower pass meets the same fault and says where.
        _scan(text, file)
        raise too_deep(Place(file)) from None
    if agreements:
        for repeat, same_value in zip(_scan(text, file)[1], agreements, strict=True):
            report_repeat(file, repeat, same_value, findings)
    return data


def _descend(value: Any, levels: int) -> None:
    if isinstance(value, dict | list):
        if levels == 0:
            raise RecursionError
        for item in value.values() if isinstance(value, dict) else value:
            _descend(item, levels - 1)


def _tidied(text: str) -> str:
    """The text with spaces in place of its comments and trailing commas, so that nothing else moves."""
    for pattern in (_STRING_OR_COMMENT, _TRAILING_COMMA):
        text = pattern.sub(lambda match: match[1] or re.sub(r"[^\n]", " ", match[0]), text)
    return text
