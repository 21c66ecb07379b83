"""The system file and the WACC settings, with a scenario's changes applied."""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, Literal

from waccflow.dataset import schemas
from waccflow.dataset.agreement import warn_of_quirks
from waccflow.dataset.scenarios import Entry
from waccflow.files.mapping import Document
from waccflow.files.schema import Locate, Schema, check_schema
from waccflow.files.spelling import respell
from waccflow.findings import Findings, Place, codes, did_you_mean, shown
from waccflow.options import Options

WaccMode = Literal["uniform", "given", "calculated"]
WACC_SETTINGS = ("variable_CoC", "calculate_WACC")
SYSTEM_DEFAULTS = {key: rule["default"] for key, rule in schemas.SYSTEM["properties"].items() if "default" in rule}


@dataclass(frozen=True, eq=False)
class System:
    document: Document
    entry: Entry
    # What the file and the scenario state; `system[key]` falls back on the defaults.
    stated: dict[str, Any]

    def __getitem__(self, key: str) -> Any:
        return self.stated.get(key, SYSTEM_DEFAULTS.get(key))

    def place(self, key: str, *below: str | int) -> Place:
        if key in self.entry.changes.get("system", {}):
            return self.entry.locate("system", key, *below)
        return self.document.place(key, *below)

    @cached_property
    def years(self) -> tuple[int, ...]:
        first = int(self["reference_year"])
        return tuple(first + period * self.interval for period in range(int(self["optimized_years"])))

    @property
    def interval(self) -> int:
        return int(self["interval_between_years"])

    @property
    def hours(self) -> int:
        return int(self["unaggregated_time_steps_per_year"])

    @property
    def year_share(self) -> float:
        """φ: the share of a year that the modelled hours cover."""
        return self.hours / int(self["total_hours_per_year"])


def read_system(document: Document, entry: Entry, findings: Findings) -> System:
    changes = _section(entry, "system", schemas.SYSTEM, findings)
    system = System(document, entry, document.data | changes)
    known = schemas.SYSTEM["properties"]
    for key in (key for key in system.stated if key not in known):
        hint = did_you_mean(key, known, "Remove it, unless another tool needs it.")
        findings.add(codes.UNKNOWN_KEY.at(system.place(key), f"The setting {shown(key)} is not read.", hint))
    if "reference_year" not in system.stated:
        message = f"No reference_year is given, so the first year is {system.years[0]}."
        findings.add(codes.ASSUMED.at(document.place(), message, "Add reference_year."))
    return system


def wacc_mode(documents: list[Document], options: Options, entry: Entry, findings: Findings) -> WaccMode:
    """Later sources win: the documents in their order, the options, the scenario."""
    settings: dict[str, Any] = {}
    for document in documents:
        for path, section in (((), document.data), (("analysis",), document.data.get("analysis", {}))):
            settings |= section
            _warn_of_slips(section, partial(document.place, *path), findings)
    chosen = (options.variable_coc, options.calculate_wacc)
    if options.wacc_table:
        settings["variable_CoC"] = True
    settings |= {key: value for key, value in zip(WACC_SETTINGS, chosen, strict=True) if value is not None}
    changes = _section(entry, "analysis", schemas.ANALYSIS, findings)
    _warn_of_slips(changes, partial(entry.locate, "analysis"), findings)
    settings |= changes
    if not settings.get("variable_CoC"):
        return "uniform"
    return "calculated" if settings.get("calculate_WACC") else "given"


def _section(entry: Entry, name: str, schema: Schema, findings: Findings) -> dict[str, Any]:
    """A scenario's settings, held to the schema of the file that they change."""
    if name not in entry.changes:
        return {}
    locate = partial(entry.locate, name)
    changes, quirks = respell(entry.changes[name], schema, locate)
    warn_of_quirks(locate().file, quirks, findings)
    check_schema(changes, schema, locate)
    return dict(changes)


def _warn_of_slips(section: dict[str, Any], locate: Locate, findings: Findings) -> None:
    for key in section:
        if key not in WACC_SETTINGS and (hint := did_you_mean(key, WACC_SETTINGS)):
            findings.add(codes.UNKNOWN_KEY.at(locate(key), f"The setting {shown(key)} is not read.", hint))
