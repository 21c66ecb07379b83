"""Where a scenario's results lie in a ZEN-garden output folder."""

from collections.abc import Iterator

from waccflow.files.folder import File, Folder
from waccflow.plan.source import PlanSource

VARIABLE_FILES = ("variables.nc", "var_dict.h5")
SEQUENCE_FILE = "dict_all_sequence_time_steps"
WINDOW = "MF_"
SCENARIO = "scenario_"


def output_plan(folder: Folder, dataset: str, scenario: str) -> PlanSource | None:
    """The scenario's own run, or else that of the unchanged dataset."""
    # ZEN-garden puts each model's results in a folder of its name.
    runs = dict(_runs(folder, "")) or dict(_runs(folder, folder.subfolder("", dataset) or ""))
    directory = runs.get(scenario, runs.get("base"))
    if directory is None:
        return None
    names = [file for file in folder.files(directory) if file.name == "system.json" or _is_sequence(file)]
    description = f"ZEN-garden's output {'/'.join(filter(None, (folder.root.name, directory)))}"
    is_own = scenario in runs or folder.root.name == SCENARIO + scenario
    files = (*names, *_variable_files(folder, directory))
    return PlanSource("re-optimised" if is_own else "re-priced", description, "zen-garden", files)


def _runs(folder: Folder, directory: str, name: str = "", depth: int = 2) -> Iterator[tuple[str, str]]:
    if _variable_files(folder, directory):
        yield name or "base", directory
    for child in folder.folders(directory) if depth else ():
        if child.startswith(SCENARIO):
            full_name = "_".join(filter(None, (name, child.removeprefix(SCENARIO))))
            yield from _runs(folder, f"{directory}/{child}".lstrip("/"), full_name, depth - 1)


def _variable_files(folder: Folder, directory: str) -> list[File]:
    windows = [f"{directory}/{name}".lstrip("/") for name in folder.folders(directory) if name.startswith(WINDOW)]
    return [file for where in (directory, *windows) for file in folder.files(where) if file.name in VARIABLE_FILES]


def _is_sequence(file: File) -> bool:
    return file.name.startswith(SEQUENCE_FILE) and file.name.endswith((".json", ".h5"))
