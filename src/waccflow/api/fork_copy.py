"""A copy of a dataset that holds its resolved rates, for ZEN-garden's fork with a variable cost of capital."""

import os
import shutil
import tempfile
from pathlib import Path

import numpy as np

from waccflow.api.dataset import Dataset
from waccflow.api.plan_choice import locate_plan
from waccflow.api.plan_rates import labelled_for, record_rates
from waccflow.dataset.selection.dataset_source import DatasetSource
from waccflow.files.folder import Folder
from waccflow.files.scenario_names import BASE
from waccflow.files.writing import write_text
from waccflow.findings import Finding, Findings, Place, codes
from waccflow.options import Options
from waccflow.zen.exporting.fork_files import ForkFiles
from waccflow.zen.exporting.losses import lost_in_fork


def write_fork_copy(dataset: Dataset, target: Path) -> None:
    """The folder appears whole or not at all, and only if each scenario reads back with the same rates."""
    source = dataset.source.folder
    if target.resolve().is_relative_to(source.root) or (target.exists() and any(target.iterdir())):
        message = "The copy needs a new or empty folder outside the dataset."
        raise codes.FILE_CONFLICT.refusal(Place(str(target)), message, "Choose another.")
    others = [name for name in dataset.scenarios if name != BASE]
    files = ForkFiles(source, dataset.capital(BASE), map(dataset.capital, others)).files
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".waccflow-", dir=target.parent) as scratch:
        copy = Path(scratch, "copy")
        _copy(source, copy, files)
        _check(dataset, copy, [BASE, *others])
        _mark_plans_of_other_rates(dataset, copy, [BASE, *others])
        copy.replace(target)


def lost_settings(dataset: Dataset) -> list[Finding]:
    """A warning for each setting that the copy cannot keep."""
    names = dict.fromkeys([BASE, *dataset.scenarios])
    return list(Findings(finding for name in names for finding in lost_in_fork(dataset.capital(name))))


def _copy(source: Folder, copy: Path, files: dict[str, str | None]) -> None:
    """Without hidden folders such as .git, links that the dataset may not follow, or read-only flags."""
    for parent, folders, names in os.walk(source.root, followlinks=True):
        here = Path(parent)
        # A link to a folder above itself would never end.
        inner = [name for name in folders if not here.resolve().is_relative_to((here / name).resolve())]
        folders[:] = [name for name in inner if name[0] != "." and source.admits((here / name).resolve())]
        directory = here.relative_to(source.root)
        (copy / directory).mkdir()
        for name in names:
            is_readable = (here / name).is_file() and source.admits((here / name).resolve())
            if is_readable and (directory / name).as_posix() not in files:
                shutil.copyfile(here / name, copy / directory / name)
    for name, text in files.items():
        if text is not None:
            write_text(copy / name, text)


def _mark_plans_of_other_rates(dataset: Dataset, copy: Path, scenarios: list[str]) -> None:
    """The copy holds the capital file's rates as its own, which does not make its plans any more its own."""
    for name in scenarios:
        # A plan that cannot be found is reported when the copy is priced.
        with Findings().collecting():
            plan = locate_plan(dataset.source, name, Findings())
            if plan.status == "own plan" and not labelled_for(plan, dataset.capital(name)).is_own:
                folder = copy / Path(plan.files[0].label).parent
                if folder.is_dir() and folder.resolve().is_relative_to(copy.resolve()):
                    record_rates(folder, None)


def _check(dataset: Dataset, copy: Path, scenarios: list[str]) -> None:
    # The settings of a config beside the dataset hold for the copy too.
    for document in dataset.source.settings_documents(Findings()):
        if document.file.folder is not dataset.source.folder:
            shutil.copyfile(document.file.folder.root / document.file.relative, copy.parent / document.file.name)
    written = Dataset(DatasetSource(copy, Options()))
    for name in scenarios:
        own = dataset.capital(name).wacc
        read = written.capital(name).wacc
        if own.shape != read.shape or not np.allclose(own, read, rtol=1e-12, atol=0):
            message = f"The rates of the scenario {name} cannot be written so that they read back the same."
            raise codes.NOT_EXPORTABLE.refusal(Place(""), message, "Leave it out with --scenario, or use `export`.")
