"""A plan as its source states it: with names as typed, and not yet matched with a dataset."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from waccflow.files.folder import File
from waccflow.files.names import folded
from waccflow.findings import Findings, Place
from waccflow.plan.plan_schemas import TABLES
from waccflow.typed.tables.records import read_records


@dataclass(frozen=True, eq=False)
class Rows:
    columns: dict[str, NDArray[Any]]
    place: Callable[[int], Place]

    def __len__(self) -> int:
        return len(self.columns["year"])


# By table name. Each table is optional.
PlanRows = dict[str, Rows]


def read_tables(files: Iterable[File], findings: Findings) -> PlanRows:
    plan = {}
    faults = Findings()
    for file in files:
        name = folded(file.name).partition(".")[0]
        with faults.collecting():
            records = read_records(file, TABLES[name], findings)
            plan[name] = Rows(records.columns, records.place)
    faults.raise_errors()
    return plan
