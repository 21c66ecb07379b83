"""The formats that tables come in. This module imports neither numpy nor pandas, so the Snakefile can use it."""

from waccflow.files.folder import File, Folder

DEFINITIONS_FILE = "unit_definitions.txt"
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")
# In order of precedence.
TABLE_SUFFIXES = (".csv", *WORKBOOK_SUFFIXES)
# Formats that may hold a table, but that waccflow does not look for.
OTHER_SUFFIXES = (".xls", ".ods", ".numbers", ".tsv", ".csv.txt", ".zip")


def is_workbook(name: str) -> bool:
    return name.lower().endswith(WORKBOOK_SUFFIXES)


def looks_like_table(name: str) -> bool:
    return name.lower().endswith((*TABLE_SUFFIXES, *OTHER_SUFFIXES))


def table_file(folder: Folder, directory: str, stem: str) -> File | None:
    """The table of that name, in the first format that exists."""
    return next(filter(None, (folder.file(directory, stem + suffix) for suffix in TABLE_SUFFIXES)), None)


def unread_mend(file: File, read: list[File]) -> str:
    """What to do about a table that is passed over for its format; "" if that is not the cause."""
    stem = file.name.lower().partition(".")[0]
    for twin in read:
        if twin.name.lower().partition(".")[0] == stem:
            return f"{twin.name} is read in its place. Keep only the one that is right."
    if file.name.lower().endswith(".zip"):
        return "Unpack it."
    return "Save it as .xlsx or .csv." if file.name.lower().endswith(OTHER_SUFFIXES) else ""
