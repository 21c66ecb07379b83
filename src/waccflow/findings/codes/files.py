"""Findings about files, their syntax and their repair."""

from waccflow.findings.finding import Code, Harm

FILE_MISSING = Code("file-missing", "error", "A file or folder that is needed does not exist.")
FILE_UNREADABLE = Code("file-unreadable", "error", "A file cannot be opened, or is not text.")
FILE_CONFLICT = Code("file-conflict", "error", "Two files stand for the same input and disagree.")
SYNTAX = Code("syntax", "error", "A JSON, YAML or CSV file is malformed.")
SCHEMA = Code("schema", "error", "A value has the wrong type or shape, or a required key is missing.")
LIMIT = Code("limit", "error", "An input is past one of the stated limits.")
UNSAFE_NAME = Code("unsafe-name", "error", "A name or link leads outside its folder, or cannot name a folder.")
DUPLICATE = Code("duplicate", "error", "A key, column or row is given twice, with no way to choose.")
CODE_PAGE = Code("code-page", "warning", "A file is not Unicode, and is read as Windows-1252.", Harm.FORM)
MERGED_CELLS = Code("merged-cells", "warning", "An amount stands in merged cells, and is read for each of them.")
QUOTED_ROWS = Code(
    "quoted-rows", "warning", "A quoted cell of several lines seems to hold rows of its table.", Harm.INPUT_IGNORED
)
REPEATED_KEY = Code("repeated-key", "warning", "A key is given twice, with the same value.", Harm.FORM)
FILE_UNUSED = Code("file-unused", "warning", "Nothing reads a file that looks like input.", Harm.INPUT_IGNORED)
LEFTOVER = Code("leftover", "note", "A file or attribute that no ZEN-garden version reads.")
