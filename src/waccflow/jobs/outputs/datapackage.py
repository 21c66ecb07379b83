"""datapackage.json: what a scenario's tables hold, and what they were computed from."""

import hashlib
import math
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

from waccflow.jobs.inputs.study import Study, versions
from waccflow.result_tables import TABLES
from waccflow.result_tables.declaration import MONEY

if TYPE_CHECKING:
    from waccflow.report.dataset_figures import Figures

FORMAT = 1


def described(study: Study, scenario: str) -> tuple["Figures", dict[str, Any]]:
    """The scenario's figures for the summaries, and the descriptor of its tables. These must have been written."""
    figures, inputs = study.record(scenario)
    provenance = {"format": FORMAT, "versions": versions(), **inputs, "notes": figures["notes"]}
    plan_files = inputs.get("plan", {}).get("files", {})
    files = inputs["files"] | inputs.get("wacc_table", {})
    files |= {f"plan/{name}": digest for name, digest in plan_files.items()}
    figures |= {"files": sorted(files.items()), "versions": versions(), "changes": as_json(inputs.get("scenario"))}
    stages = study.stage_names(scenario)
    names = [name for name, table in TABLES.items() if table.stage in stages]
    descriptor = {
        "name": re.sub(r"[^a-z0-9._-]", "-", f"{study.name}-{scenario}".lower()),
        "title": f"{study.name}, scenario {scenario}",
        "profile": "tabular-data-package",
        "resources": [_resource(study.folder / scenario / f"{name}.csv", figures["unit"]) for name in names],
        "waccflow": as_json(provenance),
    }
    return figures, descriptor


def as_json(value: Any) -> Any:
    """The value with each infinity as text. A user's settings may hold infinities, and JSON cannot."""
    if isinstance(value, dict):
        return {key: as_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [as_json(item) for item in value]
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def _resource(path: Path, money: str) -> dict[str, Any]:
    table = TABLES[path.stem]
    content = path.read_bytes()
    fields = []
    for name in content[: content.index(b"\n")].decode().split(","):
        kind, unit, meaning = table.columns[name]
        field = {"name": name, "type": kind}
        if unit:
            field["unit"] = money if unit == MONEY else unit
        fields.append(field | {"description": meaning})
    return {
        "name": path.stem,
        "path": path.name,
        "description": table.meaning,
        "profile": "tabular-data-resource",
        "format": "csv",
        "encoding": "utf-8",
        "dialect": {"delimiter": ","},
        "bytes": len(content),
        "hash": f"sha256:{hashlib.sha256(content).hexdigest()}",
        "schema": {"fields": fields},
    }
