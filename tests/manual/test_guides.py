"""Each guide runs as it is written, and prints what it shows."""

import re
import sys

import pytest
from manual_pages import DOCS, blocks
from running import call


def is_runnable(page):
    return page.parent.name == "guides" or "".join(blocks(page, "sh")).startswith("waccflow init")


def is_slow(page):
    code = "".join(blocks(page, "sh") + blocks(page, "python"))
    workflow_runs = re.findall(r"^(?:waccflow run|snakemake)\b", code, re.MULTILINE)
    return len(workflow_runs) > 1 or re.search(r"--solve|solve: true|(import|from) pypsa", code) is not None


GUIDES = [
    pytest.param(page, id=page.stem, marks=[pytest.mark.slow] if is_slow(page) else [])
    for page in sorted(DOCS.rglob("*.md"))
    if is_runnable(page)
]


@pytest.mark.parametrize("page", GUIDES)
def test_a_guide_prints_what_it_shows(page, tmp_path):
    program = "\n".join(blocks(page, "python"))
    if re.search(r"(import|from) pypsa", program):
        pytest.importorskip("pypsa")
    printed = call("bash", "-e", "-c", "".join(blocks(page, "sh")), cwd=tmp_path)
    if program:
        printed += call(sys.executable, "-c", program, cwd=tmp_path / "study", env={"MPLBACKEND": "Agg"})
    printed_lines = {line.rstrip() for line in printed.splitlines()}
    shown = [line.rstrip() for line in "".join(blocks(page, "text")).splitlines() if line.strip()]
    assert shown, "A guide shows the output of its example."
    assert [line for line in shown if line not in printed_lines] == [], printed
