"""datapackage.json: what a scenario's tables hold, and what they were computed from."""

import hashlib
import math
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from waccflow.report.columns import MONEY, TABLES, column


def descriptor(
    name: str, scenario: str, tables: Iterable[Path], money: str, provenance: dict[str, Any]
) -> dict[str, Any]:
    return {
        "name": re.sub(r"[^a-z0-9._-]", "-", f"{name}-{scenario}".lower()),
        "title": f"{name}, scenario {scenario}",
        "profile": "tabular-data-package",
        "resources": [_resource(path, money) for path in tables],
        "waccflow": as_json({"format": 1, **provenance}),
    }


def as_json(value: Any) -> Any:
    """A user's settings may hold infinities, which JSON lacks."""
    if isinstance(value, dict):
        return {key: as_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [as_json(item) for item in value]
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def _resource(path: Path, money: str) -> dict[str, Any]:
    content, fields = path.read_bytes(), []
    for name in content[: content.index(b"\n")].decode().split(","):
        kind, unit, meaning = column(path.stem, name)
        units = {"unit": money if unit == MONEY else unit} if unit else {}
        fields.append({"name": name, "type": kind, **units, "description": meaning})
    return {
        "name": path.stem,
        "path": path.name,
        "description": TABLES[path.stem],
        "profile": "tabular-data-resource",
        "format": "csv",
        "encoding": "utf-8",
        "dialect": {"delimiter": ","},
        "bytes": len(content),
        "hash": f"sha256:{hashlib.sha256(content).hexdigest()}",
        "schema": {"fields": fields},
    }
