"""What users laid out, ran and wrote with a release works with this code."""

import importlib.util
import re
import subprocess
import sys
import tarfile

import pytest
from editing import ROOT, Editable
from running import call, contents

import waccflow
from waccflow.findings import CATALOGUE

RELEASE = "4b38f02"


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    archive = subprocess.run(
        ["git", "archive", "--output", folder / "code.tar", RELEASE], cwd=ROOT, capture_output=True
    )
    if archive.returncode:
        pytest.skip(f"this copy lacks the history of commit {RELEASE}")
    with tarfile.open(folder / "code.tar") as code:
        code.extractall(folder, filter="data")
    return folder


@pytest.mark.slow
@pytest.mark.skipif(not importlib.util.find_spec("zen_garden"), reason="ZEN-garden is not installed")
def test_an_initialised_project_runs_unchanged_and_keeps_its_solve(release, tmp_path):
    old = {"PYTHONPATH": str(release / "src")}
    call(sys.executable, "-m", "waccflow", "init", tmp_path, env=old)
    countries = Editable(tmp_path / "datasets/six_countries")
    countries.update("system.json", optimized_years=2, aggregated_time_steps_per_year=2)
    solved = "{path: datasets/six_countries, plan: solve, scenarios: [base]}"
    (tmp_path / "config/config.yaml").write_text(f"datasets: [datasets/solar_farm, datasets/mini_grid, {solved}]")
    call("snakemake", "--cores", "all", cwd=tmp_path, env=old)
    assert list(tmp_path.glob("results/solar_farm/.state/inputs/*.json")), "the release did not run"
    log = tmp_path / "results/six_countries/base/solve/solve.log"
    solved_at = log.stat().st_mtime_ns
    before = contents(tmp_path / "results")

    assert "its solve is kept" in call("snakemake", "--cores", "all", cwd=tmp_path)
    after = contents(tmp_path / "results")
    assert log.stat().st_mtime_ns == solved_at
    assert before.keys() <= after.keys()
    for name in ("six_countries/base/npc.csv", "solar_farm/base/npc.csv", "mini_grid/base/methods.csv"):
        assert after[name] == before[name]
    assert "Nothing to be done" in call("snakemake", "--cores", "all", cwd=tmp_path)


def test_the_documented_python_still_runs(release, monkeypatch):
    monkeypatch.chdir(ROOT)
    page = (release / "docs/reference/python-api.md").read_text(encoding="utf-8")
    names = {}
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], names)
    assert names["cheaper"].npc.total.sum() < names["dataset"].price().npc.total.sum()
    formulas = re.findall(r"`(\w+)[(`]", page.partition("## Formulas")[2])
    assert len(formulas) == 7
    assert all(callable(getattr(waccflow.finance, name)) for name in formulas)
    assert (importlib.import_module("waccflow.jobs.share").SHARE / "Snakefile").exists()


def test_the_released_rules_and_finding_codes_are_still_there(release):
    def rules(folder):
        texts = (path.read_text() for path in (folder / "Snakefile", *folder.glob("workflow/rules/*.smk")))
        return set(re.findall(r"^rule (\w+):", "\n".join(texts), re.MULTILINE))

    assert len(rules(release)) == 19
    assert rules(release) <= rules(ROOT)
    codes = re.findall(r"^\| `([a-z-]+)` \|", (release / "docs/reference/findings.md").read_text(), re.MULTILINE)
    assert set(codes) <= CATALOGUE.keys()
    assert "percent" in codes
