"""What a scenario may be called, in a dataset or a project. Its name becomes that of a results folder."""

import re
import sys

from waccflow.files.names import folded
from waccflow.findings import Place, codes, shown

# The scenario that changes nothing.
BASE = "base"
# These names are taken in the results folder, where a scenario's folder goes.
RESERVED = (BASE, "validation.json", "comparison.csv", "report.html")
# Snakemake's wildcards, and its path variables such as <results>.
SNAKEMAKE_PATTERN = re.compile(r"[{}]|<[a-z][a-z0-9_]*>")

# One path component that is not hidden, and that a user's shell script would not take for a command.
_FOLDER_NAME = re.compile(r"(?![.\s])(?!.*\$\()[^/\\;`]{1,150}")
# What Windows refuses in the name of a folder: certain signs, certain endings, and the names of devices.
_NOT_ON_WINDOWS = re.compile(r'[:*?"<>|]|[. ]$|^(con|prn|aux|nul|com[1-9]|lpt[1-9]) *(\.|$)', re.IGNORECASE)
WINDOWS_RULE = (
    'On Windows, leave out : * ? " < > | and a final dot or space, and avoid device names such as CON or NUL.'
)
_NAME_BYTES = 255
_RULE = "Use up to 150 letters, digits and signs, without / \\ { } ; ` $( <word> or a leading dot."


def claim_name(name: str, place: Place, taken: set[str]) -> None:
    """A scenario names a folder, so its name must be safe, and unique in any letter case."""
    if not _can_name_folder(name):
        raise codes.UNSAFE_NAME.refusal(place, f"{shown(name)} cannot name a results folder.", _RULE)
    if is_refused_by_windows(name):
        raise codes.UNSAFE_NAME.refusal(place, f"{shown(name)} cannot name a results folder.", WINDOWS_RULE)
    if folded(name) in taken:
        raise codes.SCENARIO.refusal(place, f"The name {shown(name)} is already in use.", "Rename the scenario.")
    taken.add(folded(name))


def is_refused_by_windows(name: str) -> bool:
    """Whether this is Windows and no folder can have the name. Other systems keep accepting such names."""
    return sys.platform == "win32" and bool(_NOT_ON_WINDOWS.search(name))


def _can_name_folder(name: str) -> bool:
    is_plain = name.isprintable() and not SNAKEMAKE_PATTERN.search(name)
    return is_plain and bool(_FOLDER_NAME.fullmatch(name)) and len(name.encode()) <= _NAME_BYTES
