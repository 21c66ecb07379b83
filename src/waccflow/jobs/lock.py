"""One run at a time writes to a results folder."""

import atexit
from pathlib import Path

from filelock import FileLock, Timeout
from snakemake_interface_common.exceptions import WorkflowError


def results_lock(results: Path) -> FileLock:
    """The system releases this lock when its process dies. Snakemake's own would outlive a killed run."""
    return FileLock(results.resolve() / ".waccflow.lock", is_singleton=True, thread_local=False)


def take_results(results: Path) -> None:
    """Lock the folder until this process ends."""
    lock = results_lock(results)
    if lock.is_locked:
        return
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise WorkflowError(f"Another run is writing to {results}. Start again when it has ended.") from None
    atexit.register(lock.release)
