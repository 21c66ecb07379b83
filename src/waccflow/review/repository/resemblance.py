"""Recognise a dataset or project that was renamed or moved, and perhaps edited too, by what its files say."""

import re
from collections.abc import Mapping
from pathlib import Path

# The start of a file is enough to recognise it.
BYTES_READ = 16_384
# Two models are versions of each other if the files of the smaller one agree with the other's by at least this share.
LEAST_AGREEMENT = 0.5
WORD = re.compile(rb"[\w.]+")


def most_alike(model: Path, candidates: Mapping[Path, Path]) -> Path | None:
    """The candidate of which the model is most likely a later version. None if it resembles none of them.

    `candidates` maps the path of each to the folder in which it can be read. A candidate with the model's own name
    counts as alike, whatever its files say.
    """
    if not candidates:
        return None
    own = _words_by_file(model)
    scores = {}
    for path, folder in candidates.items():
        other = _words_by_file(folder)
        agreement = sum(_overlap(own[name], other[name]) for name in own.keys() & other.keys())
        has_same_name = path.name == model.name
        if has_same_name or agreement >= LEAST_AGREEMENT * min(len(own), len(other)) > 0:
            scores[path] = (has_same_name, agreement / max(len(own), len(other), 1))
    return max(scores, key=scores.__getitem__, default=None)


def _overlap(first: set[bytes], second: set[bytes]) -> float:
    return len(first & second) / len(first | second) if first or second else 1.0


def _words_by_file(folder: Path) -> dict[str, set[bytes]]:
    """The words and numbers of each file. The key lacks the suffix, since JSON may have been turned into YAML."""
    words = {}
    for file in folder.rglob("*"):
        name = file.relative_to(folder).with_suffix("")
        if file.is_file() and not any(part.startswith(".") for part in name.parts):
            with file.open("rb") as stream:
                words[name.as_posix().lower()] = set(WORD.findall(stream.read(BYTES_READ)))
    return words
