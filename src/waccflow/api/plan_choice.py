"""Which plan a scenario is priced on."""

from functools import lru_cache
from pathlib import Path

from waccflow.api.plan_rates import as_repriced
from waccflow.dataset.selection.dataset_source import DatasetSource
from waccflow.files.folder import Folder
from waccflow.files.scenario_names import BASE
from waccflow.findings import Findings, InvalidInputError, Place, codes, listing
from waccflow.findings.commands import quoted
from waccflow.options import SOLVE
from waccflow.plan.plan_source import CSV_FILES, NO_PLAN, PlanSource, table_plan
from waccflow.zen.outputs.run_finder import Runs

# How many folders within a wrongly named one are searched for the plan that was meant.
FOLDERS_SEARCHED = 50


def locate_plan(source: DatasetSource, scenario: str, findings: Findings) -> PlanSource:
    """The plan that the options name, or else the one in the dataset. With `plan: solve`, there is none yet."""
    if source.options.plan == SOLVE:
        return NO_PLAN
    folder = plan_folder(source)
    if folder is None:
        return NO_PLAN
    plan = _plan_in(source, folder, scenario, findings)
    # A dataset may hold plans for only some of its scenarios; a plan that is asked for must exist.
    if plan is None and source.options.plan:
        raise _no_plan(source, folder)
    return plan or NO_PLAN


@lru_cache(maxsize=256)
def plan_folder(source: DatasetSource) -> Folder | None:
    """The folder that the option `plan` names, or else the dataset's folder `plan` if it has one."""
    if isinstance(source.options.plan, Path):
        return Folder.seen_from(source.options.plan, source.path, source.options.follow_links)
    directory = source.folder.subfolder("", "plan")
    return source.folder.inner(directory) if directory else None


def _plan_in(source: DatasetSource, folder: Folder, scenario: str, findings: Findings) -> PlanSource | None:
    """The scenario's plan in the folder. A policy without one takes that of the scenario that it starts from."""
    entry = source.entries(Findings()).get(scenario)
    if entry and entry.policy.base != BASE and not entry.errors and folder.subfolder("", scenario) is None:
        plan = _plan_in(source, folder, entry.policy.base, findings)
        return as_repriced(plan) if plan else None
    return _runs(source, folder).plan(scenario) or table_plan(folder, scenario, findings)


def _no_plan(source: DatasetSource, folder: Folder) -> InvalidInputError:
    """The error is the same for every scenario that lacks a plan, so that it is reported once."""
    message, hint = _why_no_plan(source, folder)
    return codes.FILE_MISSING.refusal(Place(folder.label), message, hint)


@lru_cache(maxsize=256)
def _why_no_plan(source: DatasetSource, folder: Folder) -> tuple[str, str]:
    """The cause and the mend, for a folder that lacks the plan of at least one scenario."""
    if planned := _planned_scenarios(source, folder):
        unplanned = [name for name in source.entries(Findings()) if name not in planned]
        return (
            f"The folder holds no plan for {listing(unplanned)}, only for {listing(planned)}.",
            "Add a folder of tables named base, which other scenarios then share, or choose scenarios with --scenario.",
        )
    inner = [name for name in folder.folders()[:FOLDERS_SEARCHED] if _holds_a_plan(source, folder, name)]
    if inner:
        assert isinstance(source.options.plan, Path)
        paths = [quoted(str(source.options.plan / name)) for name in inner]
        return "The folder holds no plan, but a folder within it does.", f"Did you mean {' or '.join(paths)}?"
    return "The folder holds no plan.", f"Name a ZEN-garden output folder, or one with any of {listing(CSV_FILES)}."


def _planned_scenarios(source: DatasetSource, folder: Folder) -> list[str]:
    return [name for name in source.entries(Findings()) if _plan_in(source, folder, name, Findings())]


def _holds_a_plan(source: DatasetSource, folder: Folder, name: str) -> bool:
    # A folder that cannot be read is simply not suggested.
    with Findings().collecting():
        return bool(_planned_scenarios(source, folder.inner(name)))
    return False


@lru_cache(maxsize=256)
def _runs(source: DatasetSource, folder: Folder) -> Runs:
    return Runs(folder, source.path.name, source.entries(Findings()))
