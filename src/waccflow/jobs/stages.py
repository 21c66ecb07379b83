"""The work of each rule. A stage takes a job, and writes that job's outputs."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from waccflow.api.dataset import Dataset
from waccflow.api.results import Results
from waccflow.costs import tables
from waccflow.files.folder import Folder
from waccflow.files.writing import write_json, write_table, write_text
from waccflow.findings import Findings, Place, codes
from waccflow.findings.render import as_record
from waccflow.jobs.datapackage import as_json, descriptor
from waccflow.jobs.layout import PLAN_TABLES, Layout
from waccflow.jobs.study import Study, versions
from waccflow.plan.source import TABLE_FILES, PlanSource
from waccflow.project.results import ProjectResults
from waccflow.report.comparison import comparison
from waccflow.report.page import render_page
from waccflow.report.project_figures import project_figures


@dataclass(frozen=True)
class Job:
    study: Study
    layout: Layout
    outputs: dict[str, Path]
    scenario: str = ""
    digest: str = ""

    @property
    def dataset(self) -> Dataset:
        assert isinstance(self.study.loaded, Dataset)
        return self.study.loaded

    @property
    def folder(self) -> Path:
        return self.layout.root / self.scenario

    def results(self) -> Results | ProjectResults:
        if self.study.is_solved:
            return self.dataset.price_on(self.scenario, _solved_plan(self.study, self.folder / "plan"))
        return self.study.loaded.price(self.scenario)

    def stamp(self, digest: str) -> None:
        """On a cluster, the job sees the inputs anew, and they may have moved on."""
        if digest != self.digest:
            raise codes.FILE_UNREADABLE.refusal(
                Place(""), "The input changed while waccflow was running.", "Run again."
            )
        write_json(self.outputs["stamp"], {"digest": digest})


def track_dataset(job: Job) -> None:
    job.study.clear_dataset(job.layout)
    job.stamp(job.study.dataset_digest)


def validate_dataset(job: Job) -> None:
    """Succeeds whatever it finds, because Snakemake deletes the outputs of a job that fails."""
    write_json(job.outputs["findings"], {"findings": [as_record(finding) for finding in job.study.loaded.validate()]})


def accept_dataset(job: Job) -> None:
    if any(record["severity"] == "error" for record in _findings(job.layout)):
        Findings(job.study.loaded.validate()).raise_errors()
    write_json(job.outputs["accepted"], {})


def validate_scenario(job: Job) -> None:
    """The plan is checked here too, so that a first run on a bad plan leaves no tables at all."""
    job.layout.clear_scenario(job.scenario, job.study.tables)
    job.study.loaded.price(job.scenario)
    job.stamp(job.study.digest(job.scenario))


def validate_plan(job: Job) -> None:
    job.layout.clear_plan(job.scenario)
    job.dataset.price(job.scenario)
    job.stamp(job.study.plan_digest(job.scenario))


def compute_wacc(job: Job) -> None:
    write_table(job.outputs["wacc"], tables.wacc(job.dataset.capital(job.scenario)))


def compute_annuity(job: Job) -> None:
    write_table(job.outputs["annuity"], tables.annuity(job.dataset.capital(job.scenario)))


def write_tables(job: Job) -> None:
    """Each output is the table of its name."""
    results = job.results()
    for name, path in job.outputs.items():
        write_table(path, getattr(results, name))


def describe_results(job: Job) -> None:
    study, results = job.study, job.results()
    inputs = study.inputs(job.scenario)
    provenance = {"versions": versions(), **inputs}
    files = inputs["files"] | inputs.get("wacc_table", {})
    if isinstance(results, Results):
        figures, names, plan = results.figures(), (*study.tables, *PLAN_TABLES), results.plan
        hashes = {file.relative: file.sha256() for file in plan.files}
        provenance["settings"] = inputs["settings"] | {"financing": study.options.financing}
        provenance["plan"] = {"status": plan.status, "source": plan.description, "files": hashes}
        provenance["base_units"] = results.costing.scenario.frame.units.names
        files |= {f"plan/{name}": digest for name, digest in hashes.items()}
    else:
        figures, names = project_figures(results), study.tables
    provenance["notes"] = figures["notes"]
    figures |= {"files": sorted(files.items()), "versions": versions(), "changes": as_json(inputs.get("scenario"))}
    write_text(job.outputs["figures"], json.dumps(figures, allow_nan=False))
    paths = (job.folder / f"{name}.csv" for name in names)
    write_json(job.outputs["descriptor"], descriptor(study.name, job.scenario, paths, figures["unit"], provenance))


def compare_scenarios(job: Job) -> None:
    write_table(job.outputs["comparison"], comparison(_figures(job), job.study.options.baseline))


def render_report(job: Job) -> None:
    scenarios = _figures(job)
    failed = sorted(set(job.study.scenarios) - {figures["scenario"] for figures in scenarios})
    page = render_page(job.study.name, scenarios, job.study.options.baseline, _findings(job.layout), failed)
    write_text(job.outputs["report"], page)


def export_dataset(job: Job) -> None:
    # These three stages import h5py, which other runs need not wait for.
    from waccflow.api import solving

    solving.export(job.dataset, job.scenario, job.folder / solving.EXPORT)


def solve_dataset(job: Job) -> None:
    from waccflow.api import solving

    write_json(job.outputs["record"], solving.run_solver(job.dataset, job.scenario, job.folder))


def read_plan(job: Job) -> None:
    from waccflow.api import solving

    record = json.loads((job.layout.state(job.scenario) / "solved.json").read_text(encoding="utf-8"))
    record |= solving.write_solved_plan(job.dataset, job.scenario, job.folder, job.folder / "plan")
    write_json(job.outputs["reconciliation"], record)


@cache
def _solved_plan(study: Study, folder: Path) -> PlanSource:
    files = Folder(folder, str(folder.absolute())).files()
    tables = tuple(file for file in files if file.name in TABLE_FILES)
    return PlanSource("re-optimised", f"solved by ZEN-garden with {study.options.solver.name}", "tables", tables)


def _figures(job: Job) -> Sequence[dict[str, Any]]:
    paths = map(job.layout.figures, job.study.scenarios)
    return [json.loads(path.read_text(encoding="utf-8")) for path in paths if path.exists()]


def _findings(layout: Layout) -> list[dict[str, Any]]:
    return list(json.loads((layout.root / "validation.json").read_text(encoding="utf-8"))["findings"])
