"""`waccflow validate`."""

import argparse
import json
import os
from contextlib import closing
from pathlib import Path
from typing import Any

from waccflow.api.loading import opened
from waccflow.api.model import Model
from waccflow.api.opening import open_source
from waccflow.cli.chosen_options import config_of, entry_of
from waccflow.files.folder import relative_path
from waccflow.findings import Finding, Findings, InvalidInputError
from waccflow.findings.render import as_annotation, as_record, as_text, printable, tally
from waccflow.jobs.config import as_options, dataset_entries
from waccflow.jobs.running.progress import Progress
from waccflow.options import Options
from waccflow.review.repository.git import Repository
from waccflow.review.repository.holders import concerned_by


def validate(arguments: argparse.Namespace) -> int:
    if arguments.dry_run and not arguments.fix:
        arguments.refuse("--dry-run goes with --fix")
    if arguments.deleted and not arguments.files:
        arguments.refuse("--deleted goes with --files")
    records: list[dict[str, Any]] = []
    mends: list[dict[str, Any]] = []
    try:
        outcomes = [_check(dataset, arguments, records, mends) for dataset in _datasets(arguments)]
    except BaseException:
        # The list of mends may hold the only copy of a comment that was removed.
        if mends:
            _print_json({"findings": records, "mends": mends})
        raise
    if arguments.format == "json":
        _print_json({"findings": records, "mends": mends} if arguments.fix else {"findings": records})
    return int(not all(outcomes))


def _check(
    dataset: str, arguments: argparse.Namespace, records: list[dict[str, Any]], mends: list[dict[str, Any]]
) -> bool:
    """Mend and validate one dataset, and say whether it passes. For JSON, the lists are filled instead of printing."""
    is_json = arguments.format == "json"
    options = as_options(entry_of(dataset, arguments))
    is_written = not arguments.fix or _fix(dataset, options, arguments.dry_run, mends if is_json else None)
    findings = _validated(opened(open_source(Path(dataset), options)))
    if is_json:
        records += [as_record(finding) | {"dataset": dataset} for finding in findings]
    else:
        render = as_annotation if arguments.format == "github" else as_text
        for finding in findings:
            print(render(finding, dataset))
        print(f"Checked {printable(dataset)}: {tally([finding.severity for finding in findings])}")
    failing = ("error", "warning") if arguments.strict else ("error",)
    return is_written and not any(finding.severity in failing for finding in findings)


def _print_json(data: dict[str, Any]) -> None:
    print(json.dumps(data, indent=2))


def _datasets(arguments: argparse.Namespace) -> list[str]:
    named = arguments.datasets
    if arguments.deleted:
        named = [*named, *_deleted_files()]
    else:
        named = named or [entry["path"] for entry in dataset_entries(config_of(arguments))]
        if not named:
            arguments.refuse("name a dataset, or a config that lists some")
    return list(dict.fromkeys(concerned_by(named) if arguments.files else named))


def _deleted_files() -> list[str]:
    """pre-commit hands a hook no deleted files. Before a push, it names the revisions in the environment."""
    repository = Repository.around(Path.cwd())
    if repository is None:
        return []
    first = os.environ.get("PRE_COMMIT_FROM_REF")
    last = os.environ.get("PRE_COMMIT_TO_REF")
    files = repository.deleted_files(f"{first}...{last}") if first and last else repository.deleted_files()
    return [relative_path(file) for file in files]


def _fix(dataset: str, options: Options, is_dry_run: bool, records: list[dict[str, Any]] | None) -> bool:
    # Validating alone should not wait for these imports.
    from waccflow.review.mending.mend_report import MendReport
    from waccflow.review.mending.repair import fix

    return fix(Path(dataset), options, MendReport(dataset, is_dry_run, records), is_dry_run)


def _validated(dataset: Model) -> list[Finding]:
    try:
        progress = Progress(len(dataset.scenarios), "scenario")
    except InvalidInputError:
        return dataset.validate()

    def checked(scenario: str) -> Findings:
        findings = dataset.scenario_findings(scenario)
        progress.advance()
        return findings

    with closing(progress):
        return dataset.findings(checked)
