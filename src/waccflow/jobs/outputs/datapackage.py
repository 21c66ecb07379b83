"""datapackage.json: what a scenario's tables hold, and what they were computed from."""

import hashlib
import json
import math
import re
from pathlib import Path
from typing import Any

from waccflow.api.dataset_results import Results
from waccflow.jobs.inputs.provenance import scenario_inputs
from waccflow.jobs.inputs.study import Study, versions
from waccflow.project.project_results import ProjectResults
from waccflow.report.dataset_figures import Figures
from waccflow.report.project_figures import project_figures
from waccflow.result_tables import TABLES
from waccflow.result_tables.declaration import MONEY

FORMAT = 1


def described(study: Study, scenario: str, results: Results | ProjectResults) -> tuple[Figures, dict[str, Any]]:
    """The scenario's figures for the summaries, and the descriptor of its tables, which have been written."""
    inputs = scenario_inputs(study.source, scenario)
    provenance = {"format": FORMAT, "versions": versions(), **inputs}
    files = inputs["files"] | inputs.get("wacc_table", {})
    if isinstance(results, Results):
        figures = results.figures()
        plan = results.plan
        plan_files = {file.relative: file.sha256() for file in plan.files}
        provenance["settings"] = inputs["settings"] | {"financing": study.options.financing}
        provenance["plan"] = {"status": plan.status, "source": plan.description, "files": plan_files}
        provenance["base_units"] = results.costing.scenario.axes.units.names
        files |= {f"plan/{name}": digest for name, digest in plan_files.items()}
    else:
        figures = project_figures(results)
    provenance["notes"] = figures["notes"]
    figures |= {"files": sorted(files.items()), "versions": versions(), "changes": as_json(inputs.get("scenario"))}
    if study.uncertainty:
        provenance["uncertainty"] = {"settings": json.loads(study.uncertainty[0]), "baseline": study.baseline}
    names = [name for name, table in TABLES.items() if table.stage in study.stage_names(scenario)]
    descriptor = {
        "name": re.sub(r"[^a-z0-9._-]", "-", f"{study.name}-{scenario}".lower()),
        "title": f"{study.name}, scenario {scenario}",
        "profile": "tabular-data-package",
        "resources": [_resource(study.folder / scenario / f"{name}.csv", figures["unit"]) for name in names],
        "waccflow": as_json(provenance),
    }
    return figures, descriptor


def as_json(value: Any) -> Any:
    """A user's settings may hold infinities, which JSON lacks."""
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
