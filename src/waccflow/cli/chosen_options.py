"""Flags and an optional config file, as one dataset's entry of a config."""

import argparse
import json
from pathlib import Path
from typing import Any

from waccflow.findings import InvalidInputError
from waccflow.jobs.config import OPTIONS, absolute, checked_config, dataset_entries, read_config


def config_of(arguments: argparse.Namespace) -> dict[str, Any]:
    if not arguments.config:
        return {"datasets": []}
    # Findings are shown from the dataset's folder, which the config is not in.
    return read_config(Path(arguments.config).absolute())


def entry_of(dataset: str, arguments: argparse.Namespace) -> dict[str, Any]:
    """The dataset's entry in the config, or else a new one, with the flags laid over it."""
    config = config_of(arguments)
    listed = [entry for entry in dataset_entries(config) if Path(entry["path"]).resolve() == Path(dataset).resolve()]
    entries = listed or dataset_entries(config | {"datasets": [dataset]})
    return with_flags(entries[0], arguments)


def with_flags(entry: dict[str, Any], arguments: argparse.Namespace) -> dict[str, Any]:
    flags = {key: value for key, value in vars(arguments).items() if key in OPTIONS and value is not None}
    solver = _solver(arguments, entry.get("solver", {}))
    try:
        checked = checked_config({"datasets": [], **flags, "solver": solver})
    except InvalidInputError as error:
        arguments.refuse(f"{error.findings[0].message} {error.findings[0].hint}")
    return absolute(entry | {key: checked[key] for key in flags} | {"solver": solver})


def _solver(arguments: argparse.Namespace, configured: dict[str, Any]) -> dict[str, Any]:
    solver: dict[str, Any] = {"options": {}} | configured
    for key, flag in (("name", "solver_name"), ("python", "zen_python")):
        if value := getattr(arguments, flag, None):
            solver[key] = value
    for option in getattr(arguments, "solver_option", None) or ():
        key, equals, text = option.partition("=")
        if not equals:
            arguments.refuse(f"--solver-option takes KEY=VALUE, not {option!r}")
        try:
            solver["options"] = solver["options"] | {key: json.loads(text)}
        except ValueError:
            solver["options"] = solver["options"] | {key: text}
    return solver
