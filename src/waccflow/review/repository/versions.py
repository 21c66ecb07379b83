"""The two sides of a comparison: a folder as it is now, or a git revision that is written out to be read as one.

Every path here is a place among the user's files, also for a revision. `readable` says where to read it.
"""

import os
import shutil
from collections.abc import Iterable, Iterator
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from waccflow.review.repository.git import LINK_MODE, SUBMODULE_MODE, Repository, Tracked
from waccflow.review.repository.holders import CONFIG_NAMES, belongs_to, is_model, models_among


class Version:
    """A folder as it is now. `typed` is the user's name for it."""

    def __init__(self, typed: str, path: Path) -> None:
        self.typed = typed
        self.path = path

    def readable(self, folder: Path) -> Path:
        """Where this version of a folder can be read. It does not exist if the version lacks the folder."""
        return folder

    def own_copy(self, file: Path) -> Path:
        """This version of a file that an option names, or the file itself if this version has none."""
        return file

    def holds_model(self, folder: Path) -> bool:
        return is_model(folder)

    @property
    def absent_submodules(self) -> dict[Path, str]:
        """The commit of each submodule whose files cannot be read."""
        return {}

    @property
    def incomplete_models(self) -> set[Path]:
        """The models of which a sparse checkout leaves out some or all files."""
        return set()


class WorkingTree(Version):
    """A folder within a repository, whose git can tell what the folder lacks and which of its files have no history."""

    def __init__(self, typed: str, path: Path, repository: Repository) -> None:
        super().__init__(typed, path)
        self.root = repository.root
        self.repositories: list[Repository] = []
        self._files: dict[Path, Tracked] = {}
        self._list(repository)

    def holds_model(self, folder: Path) -> bool:
        return is_model(folder) or folder in self.incomplete_models

    @cached_property
    def absent_submodules(self) -> dict[Path, str]:
        return _submodules_among(self._files)

    @cached_property
    def incomplete_models(self) -> set[Path]:
        absent = [path for path, file in self._files.items() if file.is_skipped and not os.path.lexists(path)]
        models = models_among(self._files, self.root) if absent else set()
        return {model for model in models if any(belongs_to(model, path) for path in absent)}

    def ignores(self, path: Path) -> bool:
        return not self._ignored.isdisjoint((path, *path.parents))

    def ignores_part_of(self, folder: Path) -> bool:
        return self.ignores(folder) or any(path.is_relative_to(folder) for path in self._ignored)

    def has_other_history(self, folder: Path) -> bool:
        """Whether the folder lies outside this repository, or in another one that is no submodule of it."""
        real = folder.resolve()
        root = next((above for above in (real, *real.parents) if above == self.root or (above / ".git").exists()), None)
        return all(repository.root != root for repository in self.repositories)

    @cached_property
    def _ignored(self) -> set[Path]:
        return {path for repository in self.repositories for path in repository.ignored_paths()}

    def _list(self, repository: Repository) -> None:
        """Record the repository's files, with those of each submodule that is checked out in place of the submodule."""
        self.repositories.append(repository)
        for name, file in repository.staged_files().items():
            path = repository.root / name
            if file.mode == SUBMODULE_MODE and (submodule := Repository.at(path)):
                self._list(submodule)
            else:
                self._files[path] = file


class _Tree(NamedTuple):
    """The files of a revision that one repository holds: the main one, or a submodule."""

    repository: Repository
    name: str
    # Where the repository lies in this revision.
    root: Path
    files: dict[Path, Tracked]


class Revision(Version):
    """A folder at a git revision. Its files are written into `scratch` when they are first needed."""

    def __init__(self, typed: str, path: Path, repository: Repository, tree: str, scratch: Path) -> None:
        super().__init__(typed, path)
        self.repository = repository
        self.root = repository.root
        self._scratch = scratch
        # A dataset's name counts, so the copy of a repository keeps its name.
        self._copy = scratch / "tree" / self.root.name
        self._copy.mkdir(parents=True)
        self._trees = list(self._trees_from(repository, tree, self.root))
        self._files = {path: file for tree in self._trees for path, file in tree.files.items()}
        self._written = set(self.absent_submodules)
        self._written_folders: set[Path] = set()
        self._copy_outer_config()

    def readable(self, folder: Path) -> Path:
        self._write_folder(folder)
        return self._copy / folder.relative_to(self.root)

    def own_copy(self, file: Path) -> Path:
        path = located(file, self.root)
        if path is None:
            return file
        # The file may name others anywhere in the repository, as a capital file does.
        self._write_folder(self.root)
        copy = self._copy / path.relative_to(self.root)
        return copy if copy.exists() else file

    def holds_model(self, folder: Path) -> bool:
        return folder in self.models

    def holds(self, file: Path) -> bool:
        return file in self._files

    def borrows(self, file: Path) -> bool:
        """Whether a file that was read for this revision belongs to today's working tree instead."""
        return file.is_relative_to(self.root) and not file.is_relative_to(self._scratch)

    @cached_property
    def models(self) -> set[Path]:
        """Every model of the revision, also outside `path`."""
        return models_among(self._files, self.root)

    @cached_property
    def absent_submodules(self) -> dict[Path, str]:
        return _submodules_among(self._files)

    @cached_property
    def _checked_out(self) -> list[Repository]:
        return WorkingTree(self.typed, self.root, self.repository).repositories

    def _trees_from(self, repository: Repository, tree: str, root: Path) -> Iterator[_Tree]:
        """The tree, and that of each of its submodules whose commit is at hand. Other submodules stay in its files."""
        files = {root / name: file for name, file in repository.files_of(tree).items()}
        for path, commit in _submodules_among(files).items():
            # A submodule may have been moved since, so each one is asked for the commit.
            for submodule in filter(None, (Repository.at(path), *self._checked_out)):
                if inner_tree := submodule.tree_of(commit):
                    del files[path]
                    yield from self._trees_from(submodule, inner_tree, path)
                    break
        yield _Tree(repository, tree, root, files)

    def _write_folder(self, folder: Path) -> None:
        if not self._written_folders.isdisjoint((folder, *folder.parents)):
            return
        self._written_folders.add(folder)
        files = [path for path in self._files if belongs_to(folder, path)]
        above = [path for path in folder.parents if path in self._files]
        # A link may lead anywhere in the repository.
        has_links = any(self._files[path].mode == LINK_MODE for path in (*above, *files))
        self._write(self._files if has_links else files)

    def _write(self, files: Iterable[Path]) -> None:
        wanted = set(files) - self._written
        self._written |= wanted
        for tree in self._trees:
            if names := [path.relative_to(tree.root).as_posix() for path in tree.files if path in wanted]:
                tree.repository.write_out(
                    tree.name, names, self._copy / tree.root.relative_to(self.root), self._scratch
                )

    def _copy_outer_config(self) -> None:
        """If the repository is itself a dataset, the config beside it has no revisions, and holds for all of them."""
        if self.root in self.models:
            for config in (self.root.parent / name for name in CONFIG_NAMES):
                if os.access(config, os.R_OK):
                    shutil.copyfile(config, self._copy.parent / config.name)


def located(path: Path, root: Path) -> Path | None:
    """The path as one below `root`, or None if it lies elsewhere.

    Links on the way to `root` are resolved. Those within it are kept, since a revision may have other ones.
    """
    path = Path(os.path.normpath(path.absolute()))
    for start in reversed((path, *path.parents)):
        if start.resolve().is_relative_to(root):
            return start.resolve() / path.relative_to(start)
    return None


def _submodules_among(files: dict[Path, Tracked]) -> dict[Path, str]:
    return {path: file.object_name for path, file in files.items() if file.mode == SUBMODULE_MODE}
