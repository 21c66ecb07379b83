"""A dataset's mappings: each is parsed once, and checked against its schema once."""

from pathlib import Path

from waccflow.dataset.declared.zen_warnings import warn_of_file_name, warn_of_quirks
from waccflow.files.folder import Folder
from waccflow.files.mapping import Document, find_mapping, read_python_mapping
from waccflow.files.schema_check import Schema, check_schema
from waccflow.files.syntax.json_syntax import Repeat, report_repeat
from waccflow.findings import Findings, InvalidInputError, Memo, Place, codes
from waccflow.typed.spelling import respelled

# ZEN-garden 2 takes these from a Python file where there is no JSON.
IN_PYTHON = ("system", "scenarios")


class Documents:
    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self._memo = Memo()

    def find(self, directory: str, stem: str, schema: Schema, findings: Findings) -> Document | None:
        """The mapping in the schema's spelling, not yet checked against it."""

        def read(findings: Findings) -> Document | None:
            document = find_mapping(self.folder, directory, stem, findings)
            if document is None and stem in IN_PYTHON and (script := self.folder.file(directory, f"{stem}.py")):
                document = read_python_mapping(script, stem, findings)
            if document is None:
                return None
            if stem.startswith("attributes") and isinstance(document.data, list):
                _merge_list_form(document, findings)
            document = respelled(document, schema)
            warn_of_file_name(document.file, stem + Path(document.file.name).suffix.lower(), findings)
            warn_of_quirks(document.file.label, document.quirks, findings)
            return document

        return self._memo.recall((directory, stem), read, findings)

    def require(self, directory: str, stem: str, schema: Schema, findings: Findings) -> Document:
        document = self.find(directory, stem, schema, findings)
        if document is None:
            if stem == "attributes" and (table := self.folder.file(directory, "attributes.csv")):
                raise first_version(Place(table.label), "keeps attributes in a table")
            raise codes.FILE_MISSING.refusal(
                Place(directory), f"The folder has no {stem}.json or {stem}.yaml.", "Add the file."
            )
        return document

    def checked(self, document: Document, schema: Schema) -> Document:
        self._memo.recall(document, lambda _: check_schema(document.data, schema, document.place), Findings())
        return document


def first_version(place: Place, sign: str) -> InvalidInputError:
    return codes.FILE_MISSING.refusal(
        place,
        f"This is a dataset of ZEN-garden 1.x or earlier: it {sign}. waccflow reads those of 2.0 to 3.4.",
        "Convert it: each element needs an attributes.json, and the shared files belong in energy_system.",
        group="first version",
    )


def _merge_list_form(document: Document, findings: Findings) -> None:
    """Turn a list of one-key mappings, as early datasets have for their attributes, into one mapping."""
    if not all(isinstance(item, dict) for item in document.data):
        return
    merged: dict[str, object] = {}
    first_items: dict[str, int] = {}
    for at, item in enumerate(document.data):
        for key, value in item.items():
            if key in merged:
                line, first_line = (document.place(where, key).line or 1 for where in (at, first_items[key]))
                report_repeat(document.file.label, Repeat(key, line, first_line), merged[key] == value, findings)
            merged[key] = value
            first_items.setdefault(key, at)
    lines = document.find_lines
    document.data = merged
    document.find_lines = lambda: {path[1:]: line for path, line in lines().items()}
