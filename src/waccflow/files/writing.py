"""Output files appear whole or not at all."""

import json
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from waccflow.files.names import FORMULA_STARTS

if TYPE_CHECKING:
    import pandas as pd

FOLDER_INDEX = ".waccflow-files.json"


def draft_of(path: Path) -> Path:
    """Where `path` is written first. The name is fixed, so the next run replaces what a killed one left."""
    return path.with_name(f".{path.name}.draft")


def write_text(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = draft_of(path)
    try:
        draft.write_bytes(text.encode(errors="backslashreplace"))
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        draft.unlink(missing_ok=True)


def write_json(path: Path, data: Any) -> None:
    write_text(path, json.dumps(data, indent=2, ensure_ascii=False, allow_nan=False) + "\n")


def write_table(path: Path, table: "pd.DataFrame") -> None:
    write_text(path, as_csv(table))


def as_csv(table: "pd.DataFrame") -> str:
    """CSV with every digit. Text that a spreadsheet would run as a formula gets an apostrophe."""
    for name, column in table.items():
        if column.dtype.kind not in "biuf":
            texts = (text for text in column.unique() if isinstance(text, str))
            if risky := {text: f"'{text}" for text in texts if text.startswith(FORMULA_STARTS)}:
                table = table.assign(**{str(name): column.astype(object).replace(risky)})
    return table.to_csv(index=False, lineterminator="\n")


def write_folder(folder: Path, files: dict[str, str]) -> None:
    """Write these files in place of those of the last call, and leave all others alone."""
    index = folder / FOLDER_INDEX
    earlier = json.loads(index.read_text(encoding="utf-8")) if index.exists() else []
    write_json(index, sorted({*earlier, *files}))
    for name in earlier:
        if (folder / name).resolve().is_relative_to(folder.resolve()):
            (folder / name).unlink(missing_ok=True)
    for name, text in files.items():
        write_text(folder / name, text)
    write_json(index, sorted(files))
