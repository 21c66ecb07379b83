"""`waccflow diff`."""

import argparse
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from waccflow.cli.chosen_options import config_of, entry_of, with_flags
from waccflow.files.folder import relative_path
from waccflow.findings import InvalidInputError, listing
from waccflow.findings.render import printable
from waccflow.jobs.config import PATH_OPTIONS, as_options, dataset_entries
from waccflow.options import SOLVE
from waccflow.review.diffing.diff_formats import diff_json, diff_markdown, diff_text
from waccflow.review.diffing.difference import Difference, Side, compare_versions
from waccflow.review.repository.pairing import Pair, file_gaps, pairs
from waccflow.review.repository.version_names import named_versions
from waccflow.review.repository.versions import Revision, Version

Entry = dict[str, Any]

FORMATS = {"text": diff_text, "json": diff_json, "markdown": diff_markdown}
# These options say what to compare and how, so the new version's hold for both. All others are inputs of the costs.
SHARED_OPTIONS = ("path", "name", "plan", "scenarios", "baseline", "silence", "follow_links", "solver")
CONFIG_UNKNOWN = "The old revision has no readable version of the config, so a change in its {options} would not show."


def diff(arguments: argparse.Namespace) -> int:
    with tempfile.TemporaryDirectory(prefix="waccflow-") as scratch:
        old, new = named_versions(arguments.old, arguments.new, Path(scratch).resolve())
        differences = dict(sorted(_differences(old, new, arguments), key=lambda item: item[0]))
    print(FORMATS[arguments.format](differences))
    faults = [
        f"{printable(dataset)}: {printable(fault)}"
        for dataset, difference in differences.items()
        for fault in _faults(difference, arguments.fail_above)
    ]
    for fault in faults:
        print(f"error: {fault}", file=sys.stderr)
    return 1 if faults else 0


def _differences(old: Version, new: Version, arguments: argparse.Namespace) -> Iterator[tuple[str, Difference]]:
    """Each dataset's label and difference. A dataset that the config lists twice is compared under each entry."""
    found, gaps = pairs(old, new)
    for path, gap in gaps.items():
        yield _label(path), Difference(status="unknown", gaps=[str(gap)])
    new_arguments = _with_own_config(new, arguments) or arguments
    old_arguments = _with_own_config(old, arguments)
    for pair in found:
        path = pair.path
        entries = _entries(path, new_arguments)
        for entry in entries:
            if entry.get("plan") == SOLVE:
                arguments.refuse("diff does not solve: name a solved plan with --plan, as in DIR/DATASET/SCENARIO/plan")
            label = _label(path) if len(entries) == 1 else f"{_label(path)} ({entry['name']})"
            old_entry = _old_entry(pair, old, entry, old_arguments) if old_arguments else entry
            difference = _difference(pair, old, new, old_entry, entry)
            if old_arguments is None and pair.old and (options := _set_by_config(entry, arguments)):
                difference.gaps.append(CONFIG_UNKNOWN.format(options=listing(options)))
            yield label, difference


def _difference(pair: Pair, old: Version, new: Version, old_entry: Entry, new_entry: Entry) -> Difference:
    before = _side(old, pair.old, old_entry)
    after = _side(new, pair.new, new_entry)
    difference = compare_versions(before, after, new_entry.get("scenarios", ()))
    if pair.old and pair.new:
        difference.gaps += file_gaps(old, new, before.files_read(), after.files_read())
        if pair.old != old.path / pair.new.relative_to(new.path):
            difference.moved_from = _label(pair.old)
    return difference


def _side(version: Version, model: Path | None, entry: Entry) -> Side:
    """The version reads its own copy of each file that an option names. The plan is the same for both versions."""
    own = {key: str(version.own_copy(Path(entry[key]))) for key in PATH_OPTIONS if key in entry and key != "plan"}
    return Side(version.readable(model) if model else None, as_options(entry | own))


def _with_own_config(version: Version, arguments: argparse.Namespace) -> argparse.Namespace | None:
    """The arguments, with the version's own copy of the config. None if it lacks one that can be read."""
    if not arguments.config or not isinstance(version, Revision):
        return arguments
    copy = version.own_copy(Path(arguments.config))
    if version.borrows(copy.resolve()):
        return None
    own = argparse.Namespace(**vars(arguments) | {"config": str(copy)})
    try:
        config_of(own)
    except InvalidInputError:
        return None
    return own


def _entries(dataset: Path, arguments: argparse.Namespace) -> list[Entry]:
    """Each entry of the config for this dataset, or else a new one, with the flags laid over it."""
    entries = dataset_entries(config_of(arguments))
    listed = [entry for entry in entries if Path(entry["path"]).resolve() == dataset.resolve()]
    return [with_flags(entry, arguments) for entry in listed] or [entry_of(str(dataset), arguments)]


def _old_entry(pair: Pair, old: Version, new_entry: Entry, old_arguments: argparse.Namespace) -> Entry:
    """A revision is priced under the options of its own config, so that a change of the config shows."""
    if pair.old is None or not isinstance(old, Revision):
        return new_entry
    entries = _entries(pair.old, old_arguments)
    entry = next((entry for entry in entries if entry["name"] == new_entry["name"]), entries[0])
    own = {key: value for key, value in entry.items() if key not in SHARED_OPTIONS}
    return own | {key: value for key, value in new_entry.items() if key in SHARED_OPTIONS}


def _set_by_config(entry: Entry, arguments: argparse.Namespace) -> list[str]:
    """The options of the entry that bear on the costs, and that no flag sets."""
    return [key for key in entry if key not in SHARED_OPTIONS and getattr(arguments, key, None) is None]


def _label(path: Path) -> str:
    if path == Path.cwd():
        return path.name
    return relative_path(path) if path.is_relative_to(Path.cwd()) else str(path)


def _faults(difference: Difference, limit: float | None) -> Iterator[str]:
    """The reasons why the command fails."""
    if difference.has_errors:
        yield "the new version has errors."
    if limit is None:
        return
    if above := difference.above(limit):
        yield f"the NPC moves by more than {100 * limit:g}% in {listing(above)}."
    if above := difference.npv_above(limit):
        yield f"the NPV moves by more than {100 * limit:g}% in {listing(above)}."
    for reason, scenarios in difference.uncompared_by_reason().items():
        yield f"--fail-above cannot be checked for {listing(scenarios)}: {reason}."
    for gap in difference.gaps:
        yield f"--fail-above cannot be checked. {gap}"
