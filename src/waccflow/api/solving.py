"""The round trip through ZEN-garden: export, solve, read the plan, reconcile."""

from pathlib import Path
from typing import Any

from waccflow.api.dataset import Dataset
from waccflow.files.folder import Folder
from waccflow.files.writing import as_csv, write_folder
from waccflow.findings import Findings, Place
from waccflow.plan.source import PlanSource
from waccflow.zen import codes
from waccflow.zen.export import export_files
from waccflow.zen.folders import output_plan
from waccflow.zen.output import Output
from waccflow.zen.reconcile import reconcile
from waccflow.zen.solve import solve

EXPORT, SOLVE_FOLDER = "export", "solve"


def export(dataset: Dataset, scenario: str, folder: Path) -> None:
    """Write the scenario as a dataset for ZEN-garden 3.4, with its cost of capital folded into CAPEX."""
    capital, source = dataset.capital(scenario), dataset.source
    analysis = source.analysis(source.entries(Findings())[scenario])
    write_folder(folder, export_files(capital, dataset.options.financing, analysis, source.path.name))


def run_solver(dataset: Dataset, scenario: str, work: Path) -> dict[str, Any]:
    """Solve the export in `work`, unless that has been done."""
    return solve(work / EXPORT, work / SOLVE_FOLDER, dataset.options.solver, f"{dataset.source.path.name}/{scenario}")


def write_solved_plan(dataset: Dataset, scenario: str, work: Path, folder: Path) -> dict[str, Any]:
    """Write the plan of the solve in `work`, if it reconciles. Returns the reconciliation."""
    plan = output_plan(Folder(work / SOLVE_FOLDER, str(work.absolute() / SOLVE_FOLDER)), EXPORT, "base")
    if plan is None:
        raise codes.ZEN_OUTPUT.refusal(
            Place(str(work.absolute() / SOLVE_FOLDER)), "The output is gone.", "Solve again."
        )
    costing = dataset.price_on(scenario, plan).costing
    record = reconcile(costing, Output(plan.files, costing.scenario.outline))
    write_plan(dataset, scenario, plan, folder)
    return record


def write_plan(dataset: Dataset, scenario: str, plan: PlanSource, folder: Path) -> None:
    """A ZEN-garden output as plan tables."""
    outline = dataset.price_on(scenario, plan).costing.scenario.outline
    tables = Output(plan.files, outline).plan_tables()
    write_folder(folder, {f"{name}.csv": as_csv(table) for name, table in tables.items()})


def solve_plan(dataset: Dataset, scenario: str, work: Path, folder: Path) -> dict[str, Any]:
    """All three steps: the export and the solver's output stay in `work`, and the plan goes to `folder`."""
    export(dataset, scenario, work / EXPORT)
    return run_solver(dataset, scenario, work) | write_solved_plan(dataset, scenario, work, folder)
