"""Commands that a message suggests, written so that the user can paste them into a shell.

`command_line` and `typed_path` depend on where the process was started. The text of a finding must be the same in every
process, because it is stored and hashed, so a finding uses `quoted` alone.
"""

import os
import shlex
import shutil
import subprocess
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

PROGRAM = "waccflow"

_held_folders: list[Path] = []


def command_line(*arguments: str | Path) -> str:
    """A waccflow command with these arguments, quoted for the shell. Paths are shown as `typed_path` shows them."""
    words = [typed_path(word) if isinstance(word, Path) else word for word in (_program(), *arguments)]
    return quoted(*words)


def quoted(*words: str) -> str:
    """The words as a shell needs them, with quotes around those that hold spaces or other special characters."""
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def flag(name: str, value: str | Path) -> list[str | Path]:
    """A flag with its value. A value that starts with a dash is joined to the flag, or it would be taken for one."""
    if isinstance(value, str) and value.startswith("-"):
        return [f"{name}={value}"]
    return [name, value]


def typed_path(path: Path) -> str:
    """The path from the folder of the user's shell if it lies within that folder, and otherwise the absolute path."""
    path = path.absolute()
    shell = _shell_folder()
    if shell is None or not path.is_relative_to(shell):
        return str(path)
    relative = str(path.relative_to(shell))
    # Without the dot, the first would be read as a flag, and the second as the word in `--plan solve`.
    is_misread = relative.startswith("-") or relative == "solve"
    return f"{os.curdir}{os.sep}{relative}" if is_misread else relative


@contextmanager
def started_here() -> Iterator[None]:
    """Keep showing paths from the current folder, even after Snakemake has moved the process to another one."""
    _held_folders.append(Path.cwd())
    try:
        yield
    finally:
        _held_folders.pop()


def _shell_folder() -> Path | None:
    """None if the process may have left the folder in which it was started, as under `snakemake --directory`."""
    if _held_folders:
        return _held_folders[-1]
    here = Path.cwd()
    return here if "PWD" in os.environ and Path(os.environ["PWD"]).resolve() == here else None


def _program() -> str | Path:
    """The program's name, or its path if the shell would not find it, as in an environment that is not activated."""
    installed = shutil.which(PROGRAM, path=sysconfig.get_path("scripts"))
    if installed is None or shutil.which(PROGRAM):
        return PROGRAM
    return Path(installed)
