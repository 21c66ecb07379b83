"""`waccflow capital`: draft a capital file for a table, or write the resolved rates into a copy of the dataset."""

import argparse
import os
import sys
from dataclasses import replace
from pathlib import Path

from waccflow.api.dataset import Dataset
from waccflow.api.fork_copy import write_fork_copy
from waccflow.capital.tables.draft import Draft
from waccflow.cli.dataset_commands import named_dataset
from waccflow.dataset.selection.dataset_source import DatasetSource
from waccflow.files.folder import File, Folder
from waccflow.files.writing import write_text
from waccflow.findings import Findings, Place, codes, listing
from waccflow.findings.render import as_text


def capital(arguments: argparse.Namespace) -> int:
    if arguments.write:
        # Only a table's own names count here, never a proposal.
        arguments.wacc_table = arguments.table or arguments.wacc_table
        _write(named_dataset(arguments), Path(arguments.write).absolute())
    elif arguments.table:
        _draft(named_dataset(arguments), arguments)
    else:
        arguments.refuse("name a TABLE to draft a capital file for, or a folder to --write the rates to")
    return 0


def _draft(dataset: Dataset, arguments: argparse.Namespace) -> None:
    table = Path(arguments.table).resolve()
    if not table.is_file():
        raise codes.FILE_MISSING.refusal(Place(str(table)), "The table does not exist.", "Check its path.")
    out = Path(arguments.out).absolute() if arguments.out else None
    if out and os.path.lexists(out):
        raise codes.FILE_CONFLICT.refusal(Place(str(out)), "The file exists already.", "Choose another name.")
    keys = {"file": Path(os.path.relpath(table, out.parent.resolve() if out else Path.cwd())).as_posix()}
    if arguments.sheet:
        keys["sheet"] = arguments.sheet
    # Only the system's names are wanted, and the dataset may have no rates yet.
    names_only = Dataset(DatasetSource(dataset.source.path, replace(dataset.options, variable_coc=False)))
    file = File(Folder.seen_from(table.parent, dataset.source.folder.root), table.name)
    findings = Findings()
    text = Draft(file, keys, arguments.parameter, names_only.capital().sites, findings).text()
    _show(findings, dataset)
    if out:
        write_text(out, text)
        print(f"Drafted {out}. Check its proposals, and then run with --capital {arguments.out}.")
    else:
        print(text, end="")


def _write(dataset: Dataset, folder: Path) -> None:
    write_fork_copy(dataset, folder)
    # The copy has these rates as plain numbers, which nothing would warn of again.
    about_rates = (codes.WACC_TABLE_GAP.name, codes.UNKNOWN_KEY.name, codes.OUTLIER.name)
    _show(Findings(finding for finding in dataset.validate() if finding.code in about_rates), dataset)
    print(f"Wrote the rates of {listing(dataset.scenarios)} to {folder}.")
    print('In the config that the fork runs with, set "variable_CoC": true and "calculate_WACC": false.')
    if markups := dataset.capital().markup_factors:
        message = f"warning: the fork has no term for {listing(markups)}, so the copy costs less. `export` keeps them."
        print(message, file=sys.stderr)


def _show(findings: Findings, dataset: Dataset) -> None:
    for finding in findings.grouped(dataset.options.silence):
        if finding.severity == "warning":
            print(as_text(finding, str(dataset.source.path)), file=sys.stderr)
