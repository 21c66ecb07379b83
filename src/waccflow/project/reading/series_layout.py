"""What a project's `series` field says: which file holds the time series, and how to read it."""

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from waccflow.files.schema_check import Locate, Schema, check_schema
from waccflow.findings import Place
from waccflow.project.reading.field_layers import FieldLayer, merged, place_in

SERIES_SCHEMA: Schema = {
    "type": ["string", "object"],
    "description": "The file of the time series (series.csv or series.xlsx by default), or how to read it.",
    "properties": {
        "file": {"type": "string", "description": "The CSV file or workbook."},
        "sheet": {"type": ["string", "integer", "null"], "description": "The name of the workbook's sheet."},
        "header": {"type": ["integer", "null"], "minimum": 1, "description": "The line of the header, counted from 1."},
        "time": {"type": ["string", "null"], "description": "The column that says when each step is."},
        "units": {
            "type": "object",
            "additionalProperties": {"type": ["string", "null"], "minLength": 1},
            "description": "For each column that the file gives no unit, its unit.",
        },
    },
    "additionalProperties": False,
}


def _somewhere_in_the_project(*_: str | int) -> Place:
    return Place("project.yaml")


@dataclass(frozen=True)
class SeriesLayout:
    """Whatever is None is found by looking at the folder or the file."""

    file: str | None = None
    sheet: str | None = None
    header: int | None = None
    time: str | None = None
    # Pairs of a column's name and its unit.
    units: tuple[tuple[str, str], ...] = ()
    # Gives the place where one of these keys is stated.
    locate: Locate = field(default=_somewhere_in_the_project, compare=False)


def series_layout(layers: list[FieldLayer]) -> SeriesLayout:
    """`series: NAME` is short for `series: {file: NAME}`, so a scenario with another file keeps the other keys."""
    stating = [layer for layer in layers if "series" in layer.data]
    for layer in stating:
        check_schema({"series": layer.data["series"]}, {"properties": {"series": SERIES_SCHEMA}}, layer.locate)
    if not stating:
        return SeriesLayout()
    stating = [replace(layer, data={"series": _as_mapping(layer.data["series"])}) for layer in stating]
    keys = _without_nulls(merged(stating)["series"])
    return SeriesLayout(
        file=keys.get("file"),
        sheet=str(keys["sheet"]) if "sheet" in keys else None,
        header=int(keys["header"]) if "header" in keys else None,
        time=keys.get("time"),
        units=tuple((str(name), unit) for name, unit in _without_nulls(keys.get("units", {})).items()),
        locate=partial(place_in, stating, "series"),
    )


def _without_nulls(mapping: dict[str, Any]) -> dict[str, Any]:
    """A scenario takes a key back by setting it to null."""
    return {key: value for key, value in mapping.items() if value is not None}


def _as_mapping(series: str | dict[str, Any]) -> dict[str, Any]:
    return {"file": series} if isinstance(series, str) else series
