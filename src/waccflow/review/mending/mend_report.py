"""What `validate --fix` has done, or would do."""

import difflib
import os
from collections.abc import Iterator
from typing import Any

from waccflow.findings.render import counted, printable
from waccflow.review.mending.trial import Mend
from waccflow.review.mending.typed_text import TextChange, TypedText, lines_of

# Comparing lines takes quadratic time, and nobody reads more.
LINES_COMPARED = 2000
CHANGES_SHOWN = 10


class MendReport:
    """Tells of each file as soon as it is dealt with, so that no later failure can hide what was removed from it."""

    def __init__(self, dataset: str, is_dry_run: bool, records: list[dict[str, Any]] | None) -> None:
        """The report is printed, unless there is a list of `records` to add it to."""
        self._dataset = dataset
        self._is_dry_run = is_dry_run
        self._records = records
        self._verb = "Would mend" if is_dry_run else "Mended"
        self._count = 0
        self._last_changes: tuple[TextChange, ...] = ()

    def mended(self, mend: Mend) -> None:
        self._count += 1
        removed = mend.rewrite.removed
        record: dict[str, Any] = {
            "file": mend.file.label,
            "name": mend.name,
            "removed": removed,
            "changes": [change._asdict() for change in mend.rewrite.changes],
        }
        details = [f"New name: {mend.name}"] if mend.name != mend.file.name else []
        if self._is_dry_run:
            record |= {"status": "mendable", "lines": list(_diff_lines(mend))}
            details += record["lines"]
        else:
            record |= {"status": "mended"}
            details += [*self._change_lines(mend.rewrite.changes), *(f"Removed: {text}" for text in removed)]
        self._tell(record, f"{self._verb} {self._path(mend.file.label)}", *(f"  {line}" for line in details))

    def left(self, label: str, reason: str) -> None:
        self._tell({"file": label, "status": "left", "reason": reason}, f"Left {self._path(label)} as it is: {reason}.")

    def close(self) -> None:
        if self._records is None:
            print(printable(f"{self._verb} {counted(self._count, 'file')} of {self._dataset}."))

    def _change_lines(self, changes: tuple[TextChange, ...]) -> list[str]:
        if len(changes) > 1 and changes == self._last_changes:
            return [f"The same {len(changes)} changes as in the file above"]
        self._last_changes = changes
        lines = [f"Changed {where} from {old!r} to {new!r}" for where, old, new in changes[:CHANGES_SHOWN]]
        if further := changes[CHANGES_SHOWN:]:
            lines.append(f"And {counted(len(further), 'more change')}, from {further[0].where} to {further[-1].where}")
        return lines

    def _tell(self, record: dict[str, Any], *lines: str) -> None:
        if self._records is None:
            print(*map(printable, lines), sep="\n", flush=True)
        else:
            self._records.append({"dataset": self._dataset} | record)

    def _path(self, label: str) -> str:
        return os.path.normpath(f"{self._dataset}/{label}")


def _diff_lines(mend: Mend) -> Iterator[str]:
    """The lines that a mend changes, as a unified diff without context."""
    typed = TypedText.of(mend.file)
    old = [line for line, _ in lines_of(typed.text)]
    new = [line for line, _ in lines_of(mend.rewrite.content.decode("utf-8-sig"))]
    if typed.encoding != "utf-8" and not mend.rewrite.content.startswith(b"\xef\xbb\xbf"):
        yield f"From {typed.encoding} to utf-8"
    changes = difflib.unified_diff(old[:LINES_COMPARED], new[:LINES_COMPARED], n=0, lineterm="")
    # The first two lines name the files.
    yield from list(changes)[2:]
    if len(old) > LINES_COMPARED:
        yield f"Lines after {LINES_COMPARED} are mended alike, and not shown."
