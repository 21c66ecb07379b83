"""`waccflow run`: the workflow, started from any folder."""

import argparse
import contextlib
import io
import sys
from pathlib import Path

from filelock import Timeout
from snakemake.cli import args_to_api, parse_args
from snakemake.exceptions import print_exception

from waccflow.cli.settings import entry_of
from waccflow.files.folder import Folder
from waccflow.files.writing import write_json
from waccflow.jobs.config import checked_config
from waccflow.jobs.run import Run, check_apart, results_lock
from waccflow.jobs.share import SHARE


def run(arguments: argparse.Namespace) -> int:
    entry, out = entry_of(arguments.dataset, arguments), Path(arguments.out).absolute()
    config = checked_config({"results": ".", "datasets": [entry]})
    Folder(Path(arguments.dataset)).files()
    check_apart(Path(entry["path"]), out / entry["name"])
    out.mkdir(parents=True, exist_ok=True)
    lock = results_lock(out)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        print(f"Waiting for another run in {out} to end.", file=sys.stderr)
        lock.acquire()
    try:
        return _start(config, out, arguments)
    finally:
        lock.release(force=True)


def _start(config: dict[str, object], out: Path, arguments: argparse.Namespace) -> int:
    config_file = out / ".waccflow.json"
    write_json(config_file, config)
    # With arguments of their own, users want to see what Snakemake says.
    plain = not arguments.snakemake
    command = [
        *("--configfile", str(config_file)),
        *(("--quiet", "all") if plain else ()),
        *("--snakefile", str(SHARE / "Snakefile"), "--workflow-profile", str(SHARE / "profiles" / "default")),
        *("--directory", str(out), "--cores", arguments.cores, *arguments.snakemake),
    ]
    Run.launched, Run.latest = True, None
    status = _snakemake(command, plain)
    if Run.latest and (Run.latest.started or (plain and not status)):
        with contextlib.chdir(out):
            explained = Run.latest.report(failed=bool(status))
        if status and not explained:
            print("The run failed. For Snakemake's own account, add: -- --verbose", file=sys.stderr)
    return status


def _snakemake(command: list[str], plain: bool) -> int:
    """In this process, so that whatever ends waccflow ends the run, and frees the lock with it."""
    try:
        # Snakemake announces its profile before it heeds --quiet.
        with contextlib.redirect_stderr(io.StringIO() if plain else sys.stderr):
            parser, parsed = parse_args(command)
        if plain:
            # Local jobs need no rate limit, and its timer would keep the process alive for a second.
            parsed.max_jobs_per_timespan = None
        return int(not args_to_api(parsed, parser))
    except SystemExit as end:
        return 2 if end.code == 2 else int(bool(end.code))
    except Exception as error:
        print_exception(error)
        return 1
