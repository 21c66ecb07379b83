"""ZEN-garden's scenario grammar: an entry with lists becomes one scenario for each combination."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from waccflow.capital.policies.listing import NO_POLICY, Policy
from waccflow.dataset.declared import dataset_schemas
from waccflow.files import limits
from waccflow.files.mapping import Document
from waccflow.files.names import folded
from waccflow.files.scenario_names import BASE, RESERVED, claim_name
from waccflow.files.schema_check import Locate, schema_findings
from waccflow.findings import Finding, Findings, Place, codes, shown

# What ZEN-garden puts before a scenario's name, for the folder of its run.
RUN_PREFIX = "scenario_"

Changes = dict[str, dict[str, Any]]


@dataclass(frozen=True, eq=False)
class Entry:
    """One scenario's changes, by element or settings section, with every list settled on one value."""

    name: str
    changes: Changes = field(default_factory=dict)
    locate: Locate = lambda *keys: Place("scenario", key=".".join(map(str, keys)) or None)
    # A scenario with errors keeps its place, so that it fails alone.
    errors: tuple[Finding, ...] = ()
    policy: Policy = NO_POLICY


@dataclass(frozen=True)
class _Sweep:
    section: str
    parameter: str
    operation: str
    values: list[Any]
    labels: list[str]


def read_entries(document: Document | None, findings: Findings) -> dict[str, Entry]:
    entries = {BASE: Entry(BASE)}
    if document is None or document.data is None:
        return entries
    if not isinstance(document.data, dict):
        Findings(schema_findings(document.data, dataset_schemas.SCENARIOS, document.place)).raise_errors()
    taken = set(RESERVED)
    for name, changes in sorted(document.data.items()):
        # An empty entry under either name is how some datasets list the unchanged case.
        if folded(name) in ("", BASE) and not changes:
            continue
        for entry in expand(name, changes, document.place, limits.SCENARIOS - len(entries) + 1):
            own = _renamed(entry, findings) if folded(entry.name) in ("", BASE) else entry
            with findings.collecting():
                claim_name(own.name, own.locate(), taken)
                entries[own.name] = own
    return entries


def _renamed(entry: Entry, findings: Findings) -> Entry:
    """To ZEN-garden, base is a name like any other. The scenario takes the name of its folder in an output."""
    name = RUN_PREFIX + entry.name
    message = f"{BASE} is the unchanged dataset, so the scenario {shown(entry.name)} is called {name}."
    findings.add(codes.ASSUMED.at(entry.locate(), message, "Rename the scenario, to choose its name yourself."))
    return replace(entry, name=name)


def given_entry(name: str, changes: Changes) -> Entry:
    """A scenario that Python code gives, and that stands in no file."""
    first, *others = expand(name, changes, Entry(name).locate, limits.SCENARIOS)
    if others:
        raise ValueError("changes must describe one scenario: price each value of a list in turn")
    return first


def expand(name: str, changes: Any, locate_in_file: Locate, room: int) -> Iterator[Entry]:
    def locate(*keys: str | int) -> Place:
        return locate_in_file(name, *keys)

    errors = tuple(schema_findings({name: changes}, dataset_schemas.SCENARIOS, locate_in_file))
    sweeps = [] if errors else list(_sweeps(changes))
    if math.prod(len(sweep.values) for sweep in sweeps) > room:
        raise codes.LIMIT.refusal(
            locate(),
            f"With this entry's lists, there are more than {limits.SCENARIOS:,} scenarios.",
            "Lists multiply: shorten them, or split the sweep over several datasets.",
        )
    if errors:
        yield Entry(name, {}, locate, errors)
        return
    for picks in itertools.product(*(range(len(sweep.values)) for sweep in sweeps)):
        settled = {
            section: {key: _without_formats(value) for key, value in content.items()}
            for section, content in changes.items()
        }
        for sweep, pick in zip(sweeps, picks, strict=True):
            settled[sweep.section][sweep.parameter][sweep.operation] = sweep.values[pick]
        for section in settled.keys() & set(dataset_schemas.SETTING_SECTIONS):
            settled[section] = {
                key: value.get("value", value) if isinstance(value, dict) else value
                for key, value in settled[section].items()
            }
        labels = [sweep.labels[pick] for sweep, pick in zip(sweeps, picks, strict=True)]
        yield Entry("_".join([name, *labels]), settled, locate)


def _without_formats(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    return {key: item for key, item in value.items() if not key.endswith("_fmt")}


def _sweeps(changes: Changes) -> Iterator[_Sweep]:
    """The lists of an entry in the order, and with the labels, that give ZEN-garden's names."""
    unnamed = itertools.count()
    for section, content in sorted(changes.items()):
        operations = ["value"] if section in dataset_schemas.SETTING_SECTIONS else sorted(dataset_schemas.OPERATIONS)
        for (parameter, change), operation in itertools.product(sorted(content.items()), operations):
            if isinstance(change, dict) and isinstance(values := change.get(operation), list):
                if pattern := change.get(f"{operation}_fmt"):
                    labels = [pattern[:200].replace("{}", str(value)[:200], 1) for value in values]
                else:
                    number = next(unnamed)
                    labels = [f"p{number:02d}_{position:03d}" for position in range(len(values))]
                yield _Sweep(section, parameter, operation, values, labels)
