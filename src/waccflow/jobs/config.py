"""The workflow's config: a closed schema, and the options that it gives each dataset."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, get_args

from waccflow.files.folder import File, Folder
from waccflow.files.mapping import read_mapping
from waccflow.files.schema import DIALECT, Locate, Schema, check_schema
from waccflow.files.spelling import respell
from waccflow.findings import CATALOGUE, Findings, Place, codes, shown
from waccflow.options import INFLATION_RANGE, METHOD_NAMES, SOLVE, Financing, Options, Solver
from waccflow.project import codes as project_codes  # noqa: F401  (fills the catalogue)
from waccflow.zen import codes as zen_codes  # noqa: F401

SILENCEABLE = sorted(name for name, code in CATALOGUE.items() if code.severity != "error")
# Wider than what a scenario may be called, since users choose this name themselves; but nothing that quotes or expands.
RESULTS_NAME = re.compile(r"""[^.{}$`"'\\/\x00-\x1f][^{}$`"'\\/\x00-\x1f]*""")
_PATH = {"type": "string", "minLength": 1}


def _list(items: Schema, description: str) -> Schema:
    return {"type": "array", "items": items, "description": description}


OPTIONS: Schema = {
    "plan": {**_PATH, "description": "A folder of plan tables, a ZEN-garden output folder, or `solve`."},
    "financing": {"enum": list(get_args(Financing)), "description": "`payment_year`, the default, or `build_year`."},
    "scenarios": _list({"type": "string"}, "Run only these scenarios."),
    "baseline": {"type": "string", "description": "The scenario that the others are compared with; `base` by default."},
    "variable_CoC": {"type": "boolean", "description": "Overrides the dataset's setting; a scenario overrides this."},
    "calculate_WACC": {"type": "boolean", "description": "Overrides the dataset's setting, in the same way."},
    "wacc_table": {**_PATH, "description": "A location-by-technology table to lay over the dataset's WACC."},
    "inflation": {
        "type": "number",
        **dict(zip(("minimum", "maximum"), INFLATION_RANGE, strict=True)),
        "description": "Takes the WACC as nominal, and turns it into a real rate.",
    },
    "silence": _list({"enum": SILENCEABLE}, "Codes of warnings and notes to leave out."),
    "methods": _list({"enum": list(METHOD_NAMES)}, "For projects: overrides the project's appraisal methods."),
    "solver": {
        "type": "object",
        "description": "For `plan: solve`: the solver's `name` and `options`, and the `python` that has ZEN-garden.",
        "properties": {
            "name": {"type": "string"},
            "options": {"type": "object", "additionalProperties": {"type": ["string", "number", "boolean"]}},
            "python": _PATH,
        },
        "additionalProperties": False,
    },
}
CONFIG: Schema = {
    "$schema": DIALECT,
    "title": "config/config.yaml",
    "type": "object",
    "properties": {
        "datasets": _list(
            {
                "type": ["string", "object"],
                "properties": {"path": _PATH, "name": _PATH, **OPTIONS},
                "required": ["path"],
                "additionalProperties": False,
            },
            "Each is a path, or a mapping of `path`, options of its own, and a `name` for its results folder.",
        ),
        "results": {**_PATH, "description": "The output folder; `results` by default."},
        **OPTIONS,
    },
    "required": ["datasets"],
    "additionalProperties": False,
}


def checked_config(config: Mapping[str, Any], files: Sequence[Path] = ()) -> dict[str, Any]:
    """`files` are those that the config came from, so that a fault can be given its line."""
    documents = [read_mapping(File(Folder(path.parent, str(path.parent)), path.name), Findings()) for path in files]

    def locate(*keys: str | int) -> Place:
        stating = (d for d in reversed(documents) if isinstance(d.data, dict) and (not keys or keys[0] in d.data))
        document = next(stating, None)
        return document.place(*keys) if document else Place("config", key=".".join(map(str, keys)) or None)

    data, _ = respell(dict(config), CONFIG, locate)
    check_schema(data, CONFIG, locate)
    _check_names(data, locate)
    return dict(data)


def read_config(path: Path) -> dict[str, Any]:
    document = read_mapping(File(Folder(path.parent, str(path.parent)), path.name), Findings())
    check_schema(document.data, {"type": "object"}, document.place)
    return checked_config({"datasets": []} | document.data, [path])


def dataset_entries(config: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Each dataset's path, name and options, with the top level's options as defaults."""
    defaults = {key: value for key, value in config.items() if key in OPTIONS}
    entries = (defaults | ({"path": entry} if isinstance(entry, str) else entry) for entry in config["datasets"])
    return [{"name": Path(os.path.normpath(Path(entry["path"]).absolute())).name} | entry for entry in entries]


def as_options(entry: Mapping[str, Any]) -> Options:
    given: dict[str, Any] = {
        key.lower(): tuple(value) if isinstance(value, list) else value
        for key, value in entry.items()
        if key in OPTIONS
    }
    for key in given.keys() & {"plan", "wacc_table"}:
        given[key] = SOLVE if (key, given[key]) == ("plan", SOLVE) else Path(given[key]).absolute()
    solver = Solver(**given.pop("solver", {}))
    if solver.python and os.sep in solver.python:
        solver = replace(solver, python=str(Path(solver.python).absolute()))
    return Options(**given, solver=solver)


def _check_names(config: Mapping[str, Any], locate: Locate) -> None:
    taken = set()
    for position, entry in enumerate(dataset_entries(config)):
        name, place = entry["name"], partial(locate, "datasets", position)
        if not RESULTS_NAME.fullmatch(name):
            message = f"{shown(name)} cannot name a results folder."
            raise codes.UNSAFE_NAME.refusal(place(), message, "Rename the dataset, or give it a name in the config.")
        if name.casefold() in taken:
            raise codes.DUPLICATE.refusal(place(), f"Two datasets are named {name}.", "Give one of them a name.")
        taken.add(name.casefold())
