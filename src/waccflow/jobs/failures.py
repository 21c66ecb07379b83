"""Why a job failed, as text for people."""

import re
from collections.abc import Iterable

from snakemake_interface_common.exceptions import WorkflowError

from waccflow.findings import Findings, InvalidInputError
from waccflow.findings.render import REPEATS_SHOWN, as_text, repeat_line

# An error as `as_text` writes it.
_ERROR = re.compile(
    r"error\[(?P<code>.+?)\] (?P<place>.*)\n  (?P<message>.*)\n  Mend: (?P<mend>.*)(?P<repeats>(\n.*)*)"
)


class JobError(WorkflowError):  # type: ignore[misc]
    """A failure whose cause the run's summary shows."""


def as_texts(error: Exception, dataset: str = "") -> list[str]:
    """One text for each cause of the error. The places of findings are shown from the folder `dataset`."""
    if isinstance(error, InvalidInputError):
        return [as_text(finding, dataset) for finding in Findings(error.findings).grouped()]
    if isinstance(error, OSError):
        return [f"error: {error.filename or 'A file'} cannot be written: {error.strerror}."]
    return [f"error: {error}"]


def distinct(texts: Iterable[str]) -> list[str]:
    """Merge the errors of many jobs, so that a cause that several scenarios share is reported once.

    The errors are texts, because those of jobs on a cluster are read from their logs. Errors with the same code and the
    same mend become one, which lists the other places and messages as its repeats.
    """
    by_cause: dict[tuple[str, ...], list[re.Match[str]]] = {}
    unexplained = []
    for text in dict.fromkeys(texts):
        if error := _ERROR.fullmatch(text):
            by_cause.setdefault((error["code"], error["mend"]), []).append(error)
        else:
            unexplained.append(text)
    return [*map(_merged, by_cause.values()), *unexplained]


def _merged(errors: list[re.Match[str]]) -> str:
    # The error with the most repeats comes from the validation of the whole dataset, and covers those of single jobs.
    first = max(errors, key=lambda error: len(error["repeats"]))
    lines = first[0].splitlines()
    known = {repeat_line(first["place"], first["message"], first["message"]), *lines}
    further: list[str] = []
    for error in errors:
        further += [repeat_line(error["place"], error["message"], first["message"]), *error["repeats"].splitlines()[1:]]
    further = [line for line in dict.fromkeys(further) if line not in known]
    most = REPEATS_SHOWN["error"]
    if len(further) > most:
        further[most:] = [f"  And {len(further) - most} more like it."]
    return "\n".join([*lines, *further])
