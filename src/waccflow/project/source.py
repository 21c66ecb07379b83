"""A project's folder, and what each of its scenarios reads."""

import os
from dataclasses import dataclass
from functools import partial, reduce
from pathlib import Path
from typing import Any

from waccflow.dataset.scenarios import BASE, RESERVED, claim_name
from waccflow.files import limits
from waccflow.files.folder import File, Folder
from waccflow.files.mapping import SUFFIXES, Document, find_mapping
from waccflow.files.schema import Locate, Schema, check_schema
from waccflow.files.spelling import respelled
from waccflow.findings import Findings, Memo, Place, codes, did_you_mean, shown
from waccflow.options import Options
from waccflow.project import schemas

ASSETS_FILE = "assets.csv"
SERIES_FILE = "series.csv"


def is_project(path: Path) -> bool:
    names = {f"project{suffix}" for suffix in SUFFIXES}
    return path.is_dir() and os.access(path, os.R_OK) and any(entry.name.lower() in names for entry in path.iterdir())


@dataclass(frozen=True)
class Layer:
    """Fields from one file. Later layers win, field by field."""

    data: dict[str, Any]
    locate: Locate


class ProjectSource:
    def __init__(self, path: Path, options: Options) -> None:
        self.path = Path(os.path.normpath(path.absolute()))
        self.options = options
        self.folder = Folder(path)
        self._memo = Memo()

    def entries(self, findings: Findings) -> dict[str, list[Layer]]:
        """Each scenario's layers: the project file, then its own changes."""
        return self._memo.recall("entries", self._read_entries, findings)

    def assets_file(self) -> File | None:
        return self.folder.file("", ASSETS_FILE)

    def series_file(self, layers: list[Layer]) -> File | None:
        naming = next((layer for layer in reversed(layers) if isinstance(layer.data.get("series"), str)), None)
        file = self.folder.file("", naming.data["series"] if naming else SERIES_FILE)
        if naming and file is None:
            name = naming.data["series"]
            hint = did_you_mean(name, (file.name for file in self.folder.files()), "Put it beside the project file.")
            raise codes.FILE_MISSING.refusal(naming.locate("series"), f"There is no file {shown(name)}.", hint)
        return file

    def _read_entries(self, findings: Findings) -> dict[str, list[Layer]]:
        project = self._mapping("project", schemas.PROJECT, findings)
        if project is None:
            raise codes.FILE_MISSING.refusal(
                Place("project.yaml"), "The file is missing or empty.", "Describe the project."
            )
        entries = {BASE: [Layer(project.data, project.place)]}
        scenarios = self._mapping("scenarios", {"additionalProperties": schemas.PROJECT}, findings)
        if scenarios is None:
            return entries
        if len(scenarios.data) > limits.SCENARIOS:
            raise codes.LIMIT.refusal(
                scenarios.place(), f"There are more than {limits.SCENARIOS:,} scenarios.", "Keep fewer."
            )
        taken = set(RESERVED)
        for name, changes in sorted(scenarios.data.items()):
            with findings.collecting():
                claim_name(name, scenarios.place(name), taken)
                check_schema(changes, {"type": "object"}, partial(scenarios.place, name))
                entries[name] = [*entries[BASE], Layer(changes, partial(scenarios.place, name))]
        return entries

    def _mapping(self, stem: str, schema: Schema, findings: Findings) -> Document | None:
        document = find_mapping(self.folder, "", stem, findings)
        if document is None or document.data is None:
            return None
        check_schema(document.data, {"type": "object"}, document.place)
        return respelled(document, schema)


def with_assets(layers: list[Layer], table: Layer) -> list[Layer]:
    """The project file may add to an asset of the table; only a scenario may change one."""
    stated = layers[0].data.get("assets")
    for name, fields in table.data["assets"].items():
        own = stated.get(name) if isinstance(stated, dict) else None
        for key in fields.keys() & own.keys() if isinstance(own, dict) else ():
            message = f"The {key} of {name} is given both here and in {ASSETS_FILE}."
            raise codes.DUPLICATE.refusal(layers[0].locate("assets", name, key), message, "Keep one of the two.")
    return [layers[0], table, *layers[1:]]


def merged(layers: list[Layer]) -> dict[str, Any]:
    def overlaid(under: Any, over: Any) -> Any:
        if not (isinstance(under, dict) and isinstance(over, dict)):
            return over
        return under | {key: overlaid(under.get(key), value) for key, value in over.items()}

    return dict(reduce(overlaid, (layer.data for layer in layers), {}))


def place_in(layers: list[Layer], *keys: str | int) -> Place:
    """Where the field is stated: in the last layer that has it, or most of its path."""

    def depth(layer: Layer) -> int:
        data: Any = layer.data
        for count, key in enumerate(keys):
            if not isinstance(data, dict) or key not in data:
                return count
            data = data[key]
        return len(keys)

    deepest = max(map(depth, layers))
    candidates = [layer for layer in layers if depth(layer) == deepest]
    return candidates[-1 if keys else 0].locate(*keys)
