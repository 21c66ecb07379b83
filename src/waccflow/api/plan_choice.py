"""Which plan a scenario is priced on."""

from functools import lru_cache
from pathlib import Path

from waccflow.api.plan_rates import as_repriced
from waccflow.dataset.selection.dataset_source import DatasetSource
from waccflow.files.folder import Folder
from waccflow.files.scenario_names import BASE
from waccflow.findings import Findings
from waccflow.options import SOLVE
from waccflow.plan.plan_source import NO_PLAN, PlanSource, no_plan_here, table_plan
from waccflow.zen.outputs.run_finder import Runs


def locate_plan(source: DatasetSource, scenario: str, findings: Findings) -> PlanSource:
    """The plan that the options name, or else the dataset's own. A solve has none before it has run.

    A policy without a plan of its own takes that of the scenario that it starts from.
    """
    if source.options.plan == SOLVE:
        return NO_PLAN
    folder = plan_folder(source)
    if folder is None:
        return NO_PLAN
    entry = source.entries(Findings()).get(scenario)
    if entry and entry.policy.base != BASE and not entry.errors and folder.subfolder("", scenario) is None:
        return as_repriced(locate_plan(source, entry.policy.base, findings))
    plan = _runs(source, folder).plan(scenario) or table_plan(folder, scenario, findings)
    # A dataset may hold plans for only some of its scenarios; a plan that is asked for must exist.
    if plan is None and source.options.plan:
        raise no_plan_here(folder, scenario)
    return plan or NO_PLAN


@lru_cache(maxsize=256)
def plan_folder(source: DatasetSource) -> Folder | None:
    if isinstance(source.options.plan, Path):
        return Folder.seen_from(source.options.plan, source.path, source.options.follow_links)
    directory = source.folder.subfolder("", "plan")
    return source.folder.inner(directory) if directory else None


@lru_cache(maxsize=256)
def _runs(source: DatasetSource, folder: Folder) -> Runs:
    return Runs(folder, source.path.name, source.entries(Findings()))
