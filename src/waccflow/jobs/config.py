"""The workflow's config: a closed schema, and the options that it gives each dataset."""

import os
import re
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any, get_args

from waccflow.files.folder import File, Folder
from waccflow.files.mapping import Document, read_mapping
from waccflow.files.scenario_names import SNAKEMAKE_PATTERN
from waccflow.files.schema_check import DIALECT, Locate, Schema, check_schema
from waccflow.findings import CATALOGUE, Findings, Place, codes, shown
from waccflow.jobs.invocation import Invocation
from waccflow.options import METHOD_NAMES, SOLVE, Financing, Options, Solver
from waccflow.typed.amounts.rates import read_inflation
from waccflow.typed.spelling import respell

SILENCEABLE = sorted(name for name, code in CATALOGUE.items() if code.severity != "error")
# Wider than what a scenario may be called, since users choose this name themselves; but nothing that quotes or expands.
RESULTS_NAME = re.compile(r"""[^.{}$`"'\\/\x00-\x1f][^{}$`"'\\/\x00-\x1f]*""")
DEFAULT_CONFIG = "config/config.yaml"
PATH_OPTIONS = ("plan", "capital", "wacc_table")
_PATH = {"type": "string", "minLength": 1}


def _list(items: Schema, description: str) -> Schema:
    return {"type": "array", "items": items, "description": description}


OPTIONS: Schema = {
    "plan": {**_PATH, "description": "A folder of plan tables, a ZEN-garden output folder, or `solve`."},
    "financing": {
        "enum": list(get_args(Financing)),
        "description": "`payment_year`, the default, or `build_year`. It overrides the capital file's.",
    },
    "scenarios": _list({"type": "string"}, "Run only these scenarios."),
    "baseline": {"type": "string", "description": "The scenario that the others are compared with; `base` by default."},
    "variable_CoC": {"type": "boolean", "description": "Overrides the dataset's setting; a scenario overrides this."},
    "calculate_WACC": {"type": "boolean", "description": "Overrides the dataset's setting, in the same way."},
    "capital": {**_PATH, "description": "The capital file; `capital.yaml` in the dataset by default."},
    "wacc_table": {**_PATH, "description": "A table of the WACC: short for a capital file with `WACC: {file: …}`."},
    "inflation": {
        "type": ["number", "string"],
        "description": "Turns each nominal rate into a real one, as in 0.02 or 2%. It overrides the capital file's.",
    },
    "silence": _list({"enum": SILENCEABLE}, "Codes of warnings and notes to leave out."),
    "methods": _list({"enum": list(METHOD_NAMES)}, "For projects: overrides the project's appraisal methods."),
    "follow_links": {"type": "boolean", "description": "Follow links that lead out of the dataset or its plan."},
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


def checked_config(
    config: Mapping[str, Any], files: Sequence[Path] = (), overridden: Collection[str] = ()
) -> dict[str, Any]:
    """`files` are those that the config came from, but for its `overridden` keys, so that a fault gets its line."""
    documents = [_document(path) for path in files]

    def locate(*keys: str | int) -> Place:
        for document in reversed(documents):
            if not keys or (_states(document, keys[0]) and keys[0] not in overridden):
                return document.place(*keys)
        return Place("config", key=".".join(map(str, keys)) or None)

    data, _ = respell(dict(config), CONFIG, locate)
    check_schema(data, CONFIG, locate)
    _check_names(data, locate)
    for keys, entry in [((), data), *((("datasets", at), entry) for at, entry in enumerate(data["datasets"]))]:
        if isinstance(entry, dict) and "inflation" in entry:
            entry["inflation"] = read_inflation(entry["inflation"], locate(*keys, "inflation"))
    return dict(data)


def read_config(path: Path) -> dict[str, Any]:
    document = _document(path)
    check_schema(document.data, {"type": "object"}, document.place)
    return checked_config({"datasets": []} | document.data, [path])


def reads_default_config(config: Mapping[str, Any], invocation: Invocation) -> bool:
    """A config file or a module's config that lists datasets stands alone. `--config` changes only its own keys."""
    if "datasets" not in config:
        return True
    if "datasets" not in invocation.command_line_keys or not Path(DEFAULT_CONFIG).exists():
        return False
    # A file that cannot be read is reported once the config is checked.
    with Findings().collecting():
        return not any(_states(_document(path), "datasets") for path in invocation.config_files)
    return False


def dataset_entries(config: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Each dataset's path, name and options, with the top level's options as defaults."""
    defaults = {key: value for key, value in config.items() if key in OPTIONS}
    entries = (defaults | ({"path": entry} if isinstance(entry, str) else entry) for entry in config["datasets"])
    return [{"name": Path(os.path.normpath(Path(entry["path"]).absolute())).name} | entry for entry in entries]


def as_options(entry: Mapping[str, Any]) -> Options:
    given: dict[str, Any] = {}
    for key, value in absolute(entry).items():
        if key == "solver":
            given[key] = Solver(**value)
        elif key in PATH_OPTIONS and (key, value) != ("plan", SOLVE):
            given[key] = Path(value)
        elif key in OPTIONS:
            given[key.lower()] = tuple(value) if isinstance(value, list) else value
    return Options(**given)


def absolute(entry: Mapping[str, Any]) -> dict[str, Any]:
    """A dataset's entry with absolute paths, so that it holds from any folder."""
    result = dict(entry)
    for key in ("path", *PATH_OPTIONS):
        if key in entry and (key, entry[key]) != ("plan", SOLVE):
            result[key] = str(Path(entry[key]).absolute())
    python = entry.get("solver", {}).get("python", "")
    # A bare name is looked up on the PATH.
    if os.sep in python:
        result["solver"] = entry["solver"] | {"python": str(Path(python).absolute())}
    return result


def _document(path: Path) -> Document:
    return read_mapping(File(Folder(path.parent, str(path.parent)), path.name), Findings())


def _states(document: Document, key: str | int) -> bool:
    return isinstance(document.data, dict) and key in document.data


def _check_names(config: Mapping[str, Any], locate: Locate) -> None:
    if SNAKEMAKE_PATTERN.search(config.get("results", "")):
        message = f"Snakemake would take part of {shown(config['results'])} for a pattern."
        raise codes.UNSAFE_NAME.refusal(locate("results"), message, "Choose a folder without braces or <…>.")
    taken = set()
    for position, entry in enumerate(dataset_entries(config)):
        name = entry["name"]
        if not RESULTS_NAME.fullmatch(name) or SNAKEMAKE_PATTERN.search(name):
            message = f"{shown(name)} cannot name a results folder."
            hint = "Give the results a name of their own: with --name, or as `name` in the config."
            raise codes.UNSAFE_NAME.refusal(locate("datasets", position), message, hint)
        if name.casefold() in taken:
            message = f"Two datasets are named {name}."
            raise codes.DUPLICATE.refusal(locate("datasets", position), message, "Give one of them a name.")
        taken.add(name.casefold())
