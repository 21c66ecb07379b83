"""Findings as text for people, as JSON for programs, and as GitHub annotations."""

import os
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from waccflow.findings.finding import SEVERITIES, Finding, Place

# Every repeat of an error needs mending, so more of them are shown.
REPEATS_SHOWN = {"error": 20, "warning": 3, "note": 0}
REPEATS_RECORDED = 1000


def as_text(finding: Finding, root: str = "") -> str:
    lines = [
        f"{finding.severity}[{finding.code}] {_located(finding.place, root)}",
        f"  {finding.message}",
        f"  Mend: {finding.hint}",
    ]
    repeats = finding.others[: REPEATS_SHOWN[finding.severity]]
    for other in repeats:
        detail = "" if other.message == finding.message else f": {other.message}"
        lines.append(f"  Also {_located(other.place, root)}{detail}")
    if hidden := len(finding.others) - len(repeats):
        lines.append(f"  And {hidden} more like it.")
    return "\n".join(map(printable, lines))


def as_record(finding: Finding) -> dict[str, Any]:
    return {
        "severity": finding.severity,
        "code": finding.code,
        **vars(finding.place),
        "message": finding.message,
        "hint": finding.hint,
        "count": 1 + len(finding.others),
        "others": [{**vars(other.place), "message": other.message} for other in finding.others[:REPEATS_RECORDED]],
    }


def as_annotation(finding: Finding, root: str = "") -> str:
    level = "notice" if finding.severity == "note" else finding.severity
    file = _escaped(_path(finding.place, root)).replace(":", "%3A").replace(",", "%2C")
    line = f",line={finding.place.line}" if finding.place.line else ""
    body = "\n".join(line.strip() for line in as_text(finding, root).splitlines()[1:])
    return f"::{level} file={file}{line},title={finding.code}::{_escaped(body)}"


def tally(severities: Sequence[str]) -> str:
    counts = Counter(severities)
    return ", ".join(f"{counts[name]} {name}{'' if counts[name] == 1 else 's'}" for name in SEVERITIES)


def printable(text: str) -> str:
    """Users' text without the control characters that would steer a terminal or a CI log."""
    return "".join(character if character.isprintable() else repr(character)[1:-1] for character in text)


def _path(place: Place, root: str) -> str:
    return os.path.normpath(Path(root, place.file))


def _located(place: Place, root: str) -> str:
    return f"{Place(_path(place, root), place.line)}{f' ({place.key})' if place.key else ''}"


def _escaped(text: str) -> str:
    return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")
