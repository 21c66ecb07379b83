"""Where each key and plain value stands in the text of a JSON or YAML file, so that it can be replaced alone."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import yaml

from waccflow.files.syntax.json_syntax import KeyPath, string_of, walk_json


@dataclass(frozen=True)
class ScalarSpan:
    # The keys that lead to it. The path of a key ends with the key itself.
    path: KeyPath
    is_key: bool
    text: str
    # The quote around it; "" for none.
    quote: str
    start: int
    end: int


def json_scalars(text: str) -> Iterator[ScalarSpan]:
    for token in walk_json(text):
        if token.role in ("key", "value"):
            quote = '"' if token.text.startswith('"') else ""
            content = string_of(token.text) if quote else token.text
            yield ScalarSpan(
                token.path, token.role == "key", content, quote, token.start, token.start + len(token.text)
            )


def yaml_scalars(text: str) -> Iterator[ScalarSpan]:
    """The keys and values of a YAML text, without blocks of text and scalars that have an anchor or a tag."""
    path: list[Any] = []
    for event in yaml.parse(text, Loader=yaml.SafeLoader):
        if isinstance(event, yaml.CollectionStartEvent):
            path.append(None if isinstance(event, yaml.MappingStartEvent) else 0)
            continue
        is_key = bool(path) and path[-1] is None
        if isinstance(event, yaml.CollectionEndEvent):
            path.pop()
            is_key = False
        elif isinstance(event, yaml.ScalarEvent):
            if is_key:
                path[-1] = event.value
            if not event.anchor and not event.tag and event.style in (None, "'", '"'):
                yield _yaml_scalar(event, tuple(path), is_key)
        if path and not is_key:
            path[-1] = path[-1] + 1 if isinstance(path[-1], int) else None


def _yaml_scalar(event: Any, path: KeyPath, is_key: bool) -> ScalarSpan:
    return ScalarSpan(path, is_key, event.value, event.style or "", event.start_mark.index, event.end_mark.index)
