"""A dataset's mappings: each is parsed once, and checked against its schema once."""

from pathlib import Path

from waccflow.dataset.agreement import warn_of_file_name, warn_of_quirks
from waccflow.files.folder import Folder
from waccflow.files.mapping import Document, find_mapping
from waccflow.files.schema import Schema, check_schema
from waccflow.files.spelling import respelled
from waccflow.findings import Findings, Memo, Place, codes


class Documents:
    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self._memo = Memo()

    def find(self, directory: str, stem: str, schema: Schema, findings: Findings) -> Document | None:
        """The mapping in the schema's spelling, not yet checked against it."""

        def read(findings: Findings) -> Document | None:
            document = find_mapping(self.folder, directory, stem, findings)
            if document is None:
                return None
            if stem.startswith("attributes") and isinstance(document.data, list):
                _merge_list_form(document)
            document = respelled(document, schema)
            warn_of_file_name(document.file, stem + Path(document.file.name).suffix.lower(), findings)
            warn_of_quirks(document.file.label, document.quirks, findings)
            return document

        return self._memo.recall((directory, stem), read, findings)

    def require(self, directory: str, stem: str, schema: Schema, findings: Findings) -> Document:
        document = self.find(directory, stem, schema, findings)
        if document is None:
            raise codes.FILE_MISSING.refusal(
                Place(directory), f"The folder has no {stem}.json or {stem}.yaml.", "Add the file."
            )
        return document

    def checked(self, document: Document, schema: Schema) -> Document:
        self._memo.recall(document, lambda _: check_schema(document.data, schema, document.place), Findings())
        return document


def _merge_list_form(document: Document) -> None:
    """Early datasets hold their attributes as a list of one-key mappings."""
    if all(isinstance(item, dict) for item in document.data):
        merged = {key: value for item in document.data for key, value in item.items()}
        if len(merged) < sum(map(len, document.data)):
            raise codes.DUPLICATE.refusal(document.place(), "An attribute is listed twice.", "Keep only one.")
        lines = document.find_lines
        document.data = merged
        document.find_lines = lambda: {path[1:]: line for path, line in lines().items()}
