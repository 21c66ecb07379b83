"""The files of a plan, and how it relates to the scenario that is priced on it."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from waccflow.files.folder import File, Folder
from waccflow.findings import Findings, Place, codes, did_you_mean, listing
from waccflow.plan.plan_schemas import TABLES
from waccflow.typed.file_kinds import TABLE_SUFFIXES, looks_like_table, table_file, unread_mend

Status = Literal["existing fleet only", "re-priced", "own plan", "re-optimised"]
CSV_FILES = [f"{name}.csv" for name in TABLES]
TABLE_FILES = [name + suffix for suffix in TABLE_SUFFIXES for name in TABLES]


@dataclass(frozen=True)
class PlanSource:
    status: Status
    # Where the plan comes from, in words and without absolute paths.
    description: str
    format: Literal["tables", "zen-garden"] = "tables"
    files: tuple[File, ...] = field(default=())

    @property
    def is_own(self) -> bool:
        """Whether the plan was made for the scenario that is priced on it."""
        return self.status in ("own plan", "re-optimised")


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


def solved_plan(folder: Path, solver: str) -> PlanSource:
    """The plan whose tables waccflow wrote to this folder after a solve."""
    path = folder.absolute()
    tables = tuple(file for file in Folder(path, str(path)).files() if file.name in TABLE_FILES)
    return PlanSource("re-optimised", f"solved by ZEN-garden with {solver}", "tables", tables)


def _tables(folder: Folder, directory: str, findings: Findings) -> tuple[File, ...]:
    files = [file for name in TABLES if (file := table_file(folder, directory, name))]
    for file in folder.files(directory):
        if file in files:
            continue
        slip = did_you_mean(file.name, TABLE_FILES)
        # A folder without any of the tables may be full of other CSV files, as a solver's output is.
        is_stray = looks_like_table(file.name) and (bool(files) or not file.name.lower().endswith(".csv"))
        if slip or is_stray:
            hint = (
                unread_mend(file, files) or slip or f"A plan's tables are {listing(CSV_FILES)}, or the same as .xlsx."
            )
            findings.add(codes.FILE_UNUSED.at(Place(file.label), "This is not one of the plan's tables.", hint))
    return tuple(files)
