"""The work of each rule: a function that takes a job, and writes that job's outputs.

Imports of pandas and h5py stand inside the functions, because the Snakefile names these to build its graph.
"""

import json
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from waccflow.api.plan_choice import locate_plan
from waccflow.files.writing import write_json, write_table, write_text
from waccflow.findings import Findings
from waccflow.findings.render import as_record
from waccflow.jobs.inputs.study import Study
from waccflow.jobs.outputs import layout
from waccflow.plan.plan_source import PlanSource, solved_plan
from waccflow.result_tables import TABLES

if TYPE_CHECKING:
    from waccflow.api.dataset import Dataset
    from waccflow.api.dataset_results import Results
    from waccflow.costs.costing import Costing
    from waccflow.project.project_results import ProjectResults
    from waccflow.report.effects import Effects


@dataclass(frozen=True)
class Job:
    study: Study
    # Empty for a job of the whole dataset.
    scenario: str
    outputs: dict[str, Path]
    # Scenarios that have failed, which a summary of the others leaves out.
    failed: tuple[str, ...] = ()

    @property
    def dataset(self) -> "Dataset":
        from waccflow.api.dataset import Dataset

        assert isinstance(self.study.loaded, Dataset)
        return self.study.loaded

    @property
    def folder(self) -> Path:
        return self.study.folder / self.scenario

    def results(self) -> "Results | ProjectResults":
        return self.study.loaded.price(self.scenario) if self.study.is_project else self.priced(self.scenario)

    def priced(self, scenario: str) -> "Results":
        if self.study.is_solved:
            return self.dataset.price_on(scenario, _solved_plan(self.study, scenario))
        return self.dataset.price(scenario)

    def priced_baseline(self) -> "Costing | None":
        """None if it has an error, which its own jobs report."""
        with Findings().collecting():
            return self.priced(self.study.baseline).costing
        return None


def validate_dataset(job: Job) -> None:
    """Succeeds whatever it finds, because Snakemake deletes the outputs of a job that fails."""
    records = [as_record(finding) for finding in job.study.loaded.validate()]
    write_json(job.outputs["findings"], {"findings": records})


def accept_dataset(job: Job) -> None:
    if any(record["severity"] == "error" for record in stored_findings(job.study)):
        Findings(job.study.loaded.validate()).raise_errors()
    write_json(job.outputs["accepted"], {})


def validate_scenario(job: Job) -> None:
    if job.study.is_project:
        job.study.loaded.price(job.scenario)
    else:
        job.dataset.capital(job.scenario)
    write_json(job.outputs["stamp"], {})


def validate_plan(job: Job) -> None:
    job.dataset.price(job.scenario)
    write_json(job.outputs["stamp"], {})


def compute_wacc(job: Job) -> None:
    from waccflow.costs import cost_tables

    write_table(job.outputs["wacc"], cost_tables.wacc(job.dataset.capital(job.scenario)))


def compute_annuity(job: Job) -> None:
    from waccflow.costs import cost_tables

    write_table(job.outputs["annuity"], cost_tables.annuity(job.dataset.capital(job.scenario)))


def write_tables(job: Job) -> None:
    """Each output is the table of its name."""
    results = job.results()
    for name, path in job.outputs.items():
        write_table(path, results.columns(name))


def draw_rates(job: Job) -> None:
    from waccflow.report.spread_figures import spread_figures

    results = replace(job.priced(job.scenario), baseline=job.priced_baseline)
    tables = {name: results.columns(name) for name in job.outputs if name in TABLES}
    for name, table in tables.items():
        write_table(job.outputs[name], table)
    write_text(job.outputs["figures"], json.dumps(spread_figures(results.spread, tables), allow_nan=False))


def export_dataset(job: Job) -> None:
    from waccflow.api import solving

    solving.export(job.dataset, job.scenario, job.folder / solving.EXPORT)


def solve_dataset(job: Job) -> None:
    from waccflow.api import solving

    write_json(job.outputs["record"], solving.run_solver(job.dataset, job.scenario, job.folder))


def read_plan(job: Job) -> None:
    from waccflow.api import solving

    record = _stored(job.study, layout.filled(layout.SOLVE_RECORD, job.scenario))
    record |= solving.write_solved_plan(job.dataset, job.scenario, job.folder, job.folder / "plan")
    write_json(job.outputs["reconciliation"], record)


def describe_results(job: Job) -> None:
    from waccflow.jobs.outputs.datapackage import described

    figures, descriptor = described(job.study, job.scenario, job.results())
    if job.study.uncertainty:
        figures["spread"] = _stored(job.study, layout.filled(layout.SPREAD_FIGURES, job.scenario))
    write_text(job.outputs["figures"], json.dumps(figures, allow_nan=False))
    write_json(job.outputs["descriptor"], descriptor)


def compare_scenarios(job: Job) -> None:
    """Pricing on the baseline's plan is done here, so that a change of that plan reruns no other scenario."""
    from waccflow.api.repricing import effects_of
    from waccflow.report.comparison import baseline_of, comparison

    scenarios = _finished_figures(job)
    baseline = baseline_of(scenarios, job.study.options.baseline)["scenario"]
    effects = None
    if not job.study.is_project:
        plans = {figures["scenario"]: _plan(job, figures["scenario"]) for figures in scenarios}
        effects = effects_of(job.dataset, plans, baseline)
    write_text(job.outputs["effects"], json.dumps(effects or {"on_baseline_plan": {}, "uniform_planning": []}))
    write_table(job.outputs["comparison"], comparison(scenarios, baseline, effects))


def render_report(job: Job) -> None:
    from waccflow.report.effects import with_effects
    from waccflow.report.page import render_page

    study = job.study
    scenarios = with_effects(_finished_figures(job), stored_effects(study))
    page = render_page(study.name, scenarios, study.options.baseline, stored_findings(study), job.failed)
    write_text(job.outputs["report"], page)


def stored_figures(study: Study, scenario: str) -> dict[str, Any]:
    return _stored(study, layout.filled(layout.FIGURES, scenario))


def stored_effects(study: Study) -> "Effects":
    return cast("Effects", _stored(study, layout.EFFECTS))


def stored_findings(study: Study) -> list[dict[str, Any]]:
    return list(_stored(study, layout.FINDINGS)["findings"])


def _finished_figures(job: Job) -> list[dict[str, Any]]:
    return [stored_figures(job.study, name) for name in job.study.scenarios if name not in job.failed]


def _plan(job: Job, scenario: str) -> PlanSource:
    if job.study.is_solved:
        return _solved_plan(job.study, scenario)
    return locate_plan(job.dataset.source, scenario, Findings())


def _stored(study: Study, name: str) -> dict[str, Any]:
    return dict(json.loads((study.folder / name).read_text(encoding="utf-8")))


@lru_cache(maxsize=8)
def _solved_plan(study: Study, scenario: str) -> PlanSource:
    """The same object for each of a scenario's jobs, so that they share its pricing."""
    return solved_plan(study.folder / scenario / "plan", study.options.solver.name)
