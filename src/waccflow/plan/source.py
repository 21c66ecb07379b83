"""Which plan a scenario is priced on."""

from dataclasses import dataclass, field
from typing import Literal

from waccflow.files.folder import File, Folder
from waccflow.findings import Findings, InvalidInputError, Place, codes, did_you_mean, listing
from waccflow.plan.schemas import TABLES

Status = Literal["existing fleet only", "re-priced", "own plan", "re-optimised"]
TABLE_FILES = [f"{name}.csv" for name in TABLES]


@dataclass(frozen=True)
class PlanSource:
    status: Status
    # For people, and free of absolute paths.
    description: str
    format: Literal["tables", "zen-garden"] = "tables"
    files: tuple[File, ...] = field(default=())


NO_PLAN = PlanSource("existing fleet only", "no plan")


def table_plan(folder: Folder, scenario: str, findings: Findings) -> PlanSource | None:
    """The scenario's own folder of tables, or else the shared one, or else that of `base`."""
    own = folder.subfolder("", scenario)
    for directory in (own, "", folder.subfolder("", "base")):
        if directory is not None and (files := _tables(folder, directory, findings)):
            is_own = directory == own or scenario in ("base", folder.root.name)
            name = "/".join(filter(None, (folder.root.name, directory)))
            return PlanSource("own plan" if is_own else "re-priced", f"the tables in {name}", "tables", files)
    return None


def no_plan_here(folder: Folder, scenario: str) -> InvalidInputError:
    return codes.FILE_MISSING.refusal(
        Place(folder.label),
        f"The folder holds no plan for the scenario {scenario}.",
        f"Name a ZEN-garden output folder, or one with any of {listing(TABLE_FILES)}.",
    )


def _tables(folder: Folder, directory: str, findings: Findings) -> tuple[File, ...]:
    files = tuple(filter(None, (folder.file(directory, name) for name in TABLE_FILES)))
    for file in folder.files(directory):
        hint = did_you_mean(file.name, TABLE_FILES)
        if file not in files and (hint or (files and file.name.lower().endswith((".csv", ".xlsx")))):
            hint = hint or f"A plan's tables are {listing(TABLE_FILES)}."
            findings.add(codes.FILE_UNUSED.at(Place(file.label), "This is not one of the plan's tables.", hint))
    return files
