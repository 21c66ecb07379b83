import json
import shutil

import pytest
from editing import Editable
from running import call

# The last one lets git clone a submodule from a folder.
GIT_SETTINGS = ("-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "protocol.file.allow=always")


@pytest.fixture
def twin(tmp_path):
    """Makes a copy of a dataset or project, under the same name in another folder."""
    return lambda original: Editable(shutil.copytree(original.path, tmp_path / "twin" / original.path.name))


@pytest.fixture
def diff(cli):
    """The JSON of `waccflow diff`."""

    def invoke(old, new, *flags, status=0):
        sides = [getattr(side, "path", side) for side in (old, new)]
        return json.JSONDecoder().raw_decode(cli("diff", *sides, "--format", "json", *flags, status=status))[0]

    return invoke


@pytest.fixture
def git(tmp_path):
    """Runs git in a new repository in the scratch folder."""

    def run(*arguments, cwd=tmp_path):
        return call("git", *GIT_SETTINGS, *arguments, cwd=cwd).strip()

    def commit(folder=tmp_path):
        run("add", "--all", cwd=folder)
        run("commit", "--quiet", "--message", "Edit", cwd=folder)
        return run("rev-parse", "HEAD", cwd=folder)

    run("init", "--quiet", "--initial-branch", "main")
    run.commit = commit
    return run
