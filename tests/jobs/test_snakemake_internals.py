"""Each undocumented thing that `jobs/invocation.py` takes from Snakemake, tried on a small workflow without a dataset.

If one of these tests fails after an upgrade of Snakemake, mend that module.
"""

import json
import os
import re
import time
from pathlib import Path

import pytest
from editing import ROOT
from running import call

MODULE = """from pathlib import Path
from waccflow.jobs.invocation import Invocation

CALL = Invocation(workflow)
FOLDER = CALL.on_disk(Path("out"))

rule inner:
    output: "inner.txt"

CALL.yield_default_target(rules.inner)
"""
SNAKEFILE = """import json
from waccflow.jobs.invocation import Invocation, Triggers, awaiting, unfinished_output

CALL = Invocation(workflow)
TRIGGERS = Triggers(os.urandom(8).hex())
SEEN = {}

module part:
    snakefile: "module.smk"
    prefix: "pre"

use rule * from part as part_*

def look(_):
    if output := unfinished_output(checkpoints.choose):
        SEEN["recipe_before_checkpoint"] = CALL.recipes("last.txt")[0].checkpoint
        return [awaiting(output)]
    TRIGGERS.create("trigger")
    return [str(TRIGGERS.path("trigger"))]

rule first:
    input: "last.txt"

rule last:
    input: "middle.txt", lambda _: checkpoints.choose.get().output
    output: touch("last.txt")

rule middle:
    input: look
    output: touch("middle.txt")
    run:
        Triggers.use_up(input[0])
        names = "config_files command_line_keys is_main only_touches runs_jobs needs_whole_graph is_quiet cores slots"
        names += " stops_at_rules"
        SEEN.update({name: getattr(CALL, name) for name in names.split()})
        SEEN.update(on_disk=part.FOLDER, files_to_make=CALL.files_to_make(), requested_files=CALL.requested_files())
        tables = [p for p in CALL.output_patterns() if p.matches("tables/a/b")]
        facts = lambda p: [p.prefix, p.suffix, p.has_wildcards, p.is_directory, p.is_temporary]
        SEEN["output_patterns"] = list(map(facts, tables))
        SEEN["recipes"] = CALL.recipes("tables/a/b")
        plain = lambda value: sorted(value) if isinstance(value, set) else str(value)
        Path("seen.json").write_text(json.dumps(SEEN, default=plain))

checkpoint choose:
    output: touch("choice.txt")

rule tables:
    input: "{name}.txt"
    output: temp(directory("tables/{name}/b"))
"""
EXPECTED = {
    "config_files": ["config.json"],
    "command_line_keys": ["key"],
    "is_main": True,
    "only_touches": False,
    "runs_jobs": True,
    "needs_whole_graph": False,
    "stops_at_rules": False,
    "is_quiet": True,
    "cores": 2,
    "slots": 3,
    "on_disk": "pre/out",
    "files_to_make": ["last.txt", "middle.txt"],
    "requested_files": ["last.txt", "middle.txt"],
    "output_patterns": [["tables/", "/b", True, True, True]],
    "recipes": [["tables", ["a.txt"], None, None]],
    "recipe_before_checkpoint": "choice.txt",
}
FLAGS = ["--cores", 3, "--local-cores", 2, "--force-use-threads", "--quiet", "rules", "--rerun-triggers", "mtime"]
FLAGS += ["--configfile", "config.json", "--config", "key=1"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("internals")
    for name, text in {"Snakefile": SNAKEFILE, "module.smk": MODULE, "config.json": "{}"}.items():
        (folder / name).write_text(text)
    call("snakemake", *FLAGS, cwd=folder)
    return folder


@pytest.mark.parametrize("name", EXPECTED)
def test_what_snakemake_tells(folder, name):
    seen = json.loads((folder / "seen.json").read_text())[name]
    if name == "config_files":
        seen = sorted({Path(path).name for path in seen})
    assert seen == EXPECTED[name], f"Snakemake has changed: mend `{name}` in jobs/invocation.py"


def test_the_default_target_gives_way(folder):
    assert (folder / "last.txt").exists(), "Snakemake has changed: mend `yield_default_target` in jobs/invocation.py"


def test_a_trigger_reruns_a_job_whose_output_is_dated_tomorrow(folder):
    tomorrow = time.time() + 24 * 3600
    for name in ("middle.txt", "last.txt"):
        os.utime(folder / name, (tomorrow, tomorrow))
    call("snakemake", *FLAGS, cwd=folder)
    assert (folder / "last.txt").stat().st_mtime < tomorrow, "Snakemake has changed: mend `Triggers`"


def test_no_other_file_reads_snakemakes_workflow_object():
    files = [*ROOT.glob("src/waccflow/**/*.py"), *ROOT.glob("workflow/rules/*.smk"), ROOT / "Snakefile"]
    readers = {path.name for path in files if re.search(r"workflow\.(?!md\b)[a-z_]{2}", path.read_text())}
    assert readers == {"invocation.py"}
