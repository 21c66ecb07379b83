"""A read-only view of an input folder. No name can lead outside it, and a link can only if the user allows that."""

import hashlib
import os
import posixpath
from dataclasses import dataclass
from pathlib import Path

from waccflow.files.names import folded
from waccflow.findings import InvalidInputError, Place, codes


@dataclass(frozen=True)
class File:
    folder: "Folder"
    relative: str

    @property
    def name(self) -> str:
        return posixpath.basename(self.relative)

    @property
    def label(self) -> str:
        """The path that findings show."""
        return posixpath.join(self.folder.label, self.relative)

    def read(self, limit: int) -> bytes:
        path = self.path()
        try:
            if (size := path.stat().st_size) > limit:
                raise codes.LIMIT.refusal(
                    Place(self.label),
                    f"The file has {size / 2**20:.1f} MiB; the limit is {limit / 2**20:g} MiB.",
                    "Check that this is the right file, and remove what the model does not use.",
                )
            content = path.read_bytes()
        except OSError as error:
            raise self._unreadable(error) from None
        digest = hashlib.sha256(content).hexdigest()
        # Results are filed under the digest that was taken first, so they must come from those bytes.
        if self.folder.digests.setdefault(self.relative, digest) != digest:
            raise codes.FILE_UNREADABLE.refusal(
                Place(self.label), "The file changed while waccflow was running.", "Run again."
            )
        return content

    def sha256(self) -> str:
        if self.relative not in self.folder.digests:
            try:
                with self.path().open("rb") as stream:
                    self.folder.digests[self.relative] = hashlib.file_digest(stream, "sha256").hexdigest()
            except (OSError, InvalidInputError):
                # Reading the file will report the cause.
                return "unreadable"
        return self.folder.digests[self.relative]

    def path(self) -> Path:
        path = Path(os.path.realpath(self.folder.root / self.relative))
        if not self.folder.admits(path):
            raise _leads_outside(self.label)
        if not path.is_file():
            raise codes.FILE_UNREADABLE.refusal(
                Place(self.label), "This is not a regular file.", "Put the file itself in its place."
            )
        return path

    def _unreadable(self, error: OSError) -> InvalidInputError:
        return codes.FILE_UNREADABLE.refusal(
            Place(self.label), f"The file cannot be read: {error.strerror}.", "Check its permissions."
        )


@dataclass(frozen=True)
class Listing:
    files: tuple[str, ...]
    folders: tuple[str, ...]
    spellings: dict[str, list[str]]


class Folder:
    """Files are found among the entries that exist, never by joining a user's text to a path."""

    def __init__(self, root: Path, label: str = "", follow_links: bool = False) -> None:
        self.root = Path(os.path.realpath(root))
        self.label = label
        self.follow_links = follow_links
        self.digests: dict[str, str] = {}
        self._listings: dict[str, Listing] = {}

    @classmethod
    def seen_from(cls, root: Path, dataset: Path, follow_links: bool = False) -> "Folder":
        """A folder whose files are labelled by their path from the dataset."""
        label = relative_path(root, dataset)
        return cls(root, "" if label == "." else label, follow_links)

    def admits(self, target: Path) -> bool:
        """Whether a path, with its links resolved, may be read."""
        return self.follow_links or target.is_relative_to(self.root)

    def inner(self, directory: str) -> "Folder":
        inner = Folder(self.root / directory, posixpath.join(self.label, directory), self.follow_links)
        if not self.admits(inner.root):
            raise _leads_outside(inner.label)
        return inner

    def files(self, directory: str = "") -> list[File]:
        return [File(self, posixpath.join(directory, name)) for name in self._listing(directory).files]

    def folders(self, directory: str = "") -> tuple[str, ...]:
        return self._listing(directory).folders

    def file(self, directory: str, name: str) -> File | None:
        """The file of that name, in any letter case."""
        found = self._entry(directory, name)
        if found is None or found not in self._listing(directory).files:
            return None
        return File(self, posixpath.join(directory, found))

    def subfolder(self, directory: str, name: str) -> str | None:
        found = self._entry(directory, name)
        if found is None or found not in self._listing(directory).folders:
            return None
        return posixpath.join(directory, found)

    def _entry(self, directory: str, name: str) -> str | None:
        spellings = self._listing(directory).spellings.get(folded(name), [])
        if name in spellings:
            return name
        if len(spellings) > 1:
            raise codes.FILE_CONFLICT.refusal(
                Place(posixpath.join(self.label, directory, spellings[0])),
                f"{spellings[0]} and {spellings[1]} could both be {name}.",
                f"Keep one of them, and name it {name}.",
            )
        return spellings[0] if spellings else None

    def _listing(self, directory: str) -> Listing:
        if directory not in self._listings:
            try:
                with os.scandir(self.root / directory) as scan:
                    # Hidden files and the lock files of office programs are nobody's input.
                    entries = {e.name: e.is_dir() for e in scan if not e.name.startswith((".", "~$"))}
            except OSError as error:
                if isinstance(error, NotADirectoryError) and is_archive(self.root.name):
                    message = "This is an archive, not a folder."
                    hint = "Unpack it, and name the folder."
                    raise codes.FILE_UNREADABLE.refusal(Place(self.label), message, hint) from None
                code = codes.FILE_MISSING if isinstance(error, FileNotFoundError) else codes.FILE_UNREADABLE
                raise code.refusal(
                    Place(posixpath.join(self.label, directory)),
                    f"The folder cannot be read: {error.strerror}.",
                    "Check its path and permissions.",
                ) from None
            names = sorted(entries)
            spellings: dict[str, list[str]] = {}
            for name in names:
                spellings.setdefault(folded(name), []).append(name)
            self._listings[directory] = Listing(
                tuple(name for name in names if not entries[name]),
                tuple(name for name in names if entries[name]),
                spellings,
            )
        return self._listings[directory]


def relative_path(path: Path | str, start: Path | str = ".") -> str:
    """The way from `start` to `path`, with forward slashes. To another drive of Windows, it is the absolute path."""
    try:
        way = os.path.relpath(path, start)
    except ValueError:
        way = str(Path(path).resolve())
    return way.replace(os.sep, "/")


def is_archive(name: str) -> bool:
    return name.lower().endswith((".zip", ".tar", ".gz", ".tgz", ".bz2", ".xz", ".7z", ".rar"))


def _leads_outside(label: str) -> InvalidInputError:
    return codes.UNSAFE_NAME.refusal(
        Place(label),
        "This is a link that leads outside its folder.",
        "Copy its target in or, if you trust the dataset, allow such links with --follow-links (follow_links).",
    )
