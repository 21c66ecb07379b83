"""A JSON or YAML file with its readers' corrections. All other keys and values keep their text and layout."""

import json
import math
import re
from collections.abc import Iterator

import yaml

from waccflow.files.corrections import Corrections, Scalar
from waccflow.files.names import folded
from waccflow.files.syntax.json_syntax import strict_json
from waccflow.review.mending.scalar_spans import ScalarSpan, json_scalars, yaml_scalars
from waccflow.review.mending.typed_text import Rewrite, TextChange, TypedText, UnmendableError


def clean_mapping(typed: TypedText, corrections: Corrections) -> Rewrite:
    is_json = corrections.name.endswith(".json")
    text, comments = strict_json(typed.text) if is_json else (typed.text, [])
    try:
        spans = list(json_scalars(text) if is_json else yaml_scalars(text))
    except yaml.YAMLError:
        raise UnmendableError("its YAML cannot be edited in place") from None
    meant = {(key and _folded_key(key), old): new for (key, old), new in corrections.scalars.items()}
    changes = []
    units = []
    for span in reversed(spans):
        new = next((meant[key, span.text.strip()] for key in _keys_of(span) if (key, span.text.strip()) in meant), None)
        if new is None or (spelling := _spelling(new, span, is_json)) is None:
            continue
        changes.append(TextChange(".".join(map(str, span.path)), text[span.start : span.end], spelling))
        text = text[: span.start] + spelling + text[span.end :]
        # A unit may have said more than its size, as kW_el does.
        if span.path[-1:] == ("unit",) and not span.is_key:
            units.append(f"the unit {span.text}, in favour of {spelling}")
    return typed.rewritten(text, changes[::-1], [*comments, *dict.fromkeys(units)], keeps_mark=not is_json)


def _keys_of(span: ScalarSpan) -> Iterator[str | None]:
    """The keys by which a reader may have named the place of this key or value, the most exact first."""
    path = list(span.path)
    # Early datasets hold their attributes as a list of one-key mappings, which is read as one mapping.
    if path and isinstance(path[0], int):
        del path[0]
    yield _folded_key(".".join(map(str, path)))
    if span.is_key:
        yield None
    # A name in a list, or the default of an attribute, may be placed at that list or attribute.
    while not span.is_key and path and (isinstance(path[-1], int) or folded(path[-1]) == "default_value"):
        path.pop()
        yield _folded_key(".".join(map(str, path)))


def _folded_key(key: str) -> str:
    return ".".join(map(folded, key.split(".")))


def _spelling(meant: Scalar, span: ScalarSpan, is_json: bool) -> str | None:
    """How to write what is meant in this place; None if it is right as it stands."""
    if isinstance(meant, bool):
        # ZEN-garden reads YAML 1.1, where a bare yes or no is a boolean.
        is_right = not span.quote and isinstance(yaml.safe_load(span.text), bool)
        return None if is_right else json.dumps(meant)
    if isinstance(meant, str):
        return None if span.quote and meant == span.text else _text(meant, span.quote, is_json)
    return _number(meant)


def _text(text: str, quote: str, is_json: bool) -> str:
    if quote == "'":
        return "'" + text.replace("'", "''") + "'"
    is_plain_word = re.fullmatch(r"[A-Za-z_][\w/*-]*", text) is not None and yaml.safe_load(text) == text
    return text if is_plain_word and not quote and not is_json else json.dumps(text, ensure_ascii=False)


def _number(number: float) -> str:
    if math.isinf(number):
        return json.dumps(str(number))
    # YAML 1.1 reads an exponent only after a decimal point.
    return re.sub(r"^(-?\d)e", r"\1.0e", repr(number).removesuffix(".0"))
