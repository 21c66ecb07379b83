"""Runs Snakemake in this process. Whatever ends waccflow then also ends the run and frees its lock."""

import contextlib
import io
import logging
import os
import signal
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from snakemake.cli import args_to_api, parse_args
from snakemake.exceptions import print_exception
from snakemake.logging import logger

from waccflow.findings.commands import quoted
from waccflow.jobs.failures import JobError
from waccflow.jobs.reruns.graph import Refusal
from waccflow.jobs.running.workers import interrupt_workers
from waccflow.jobs.share import SHARE

# Snakemake's closing words, which name no cause.
GENERIC = ("At least one job did not complete", "Exiting because a job execution failed", "Error in rule")


def launch(config_file: Path, cores: int, slots: int, own_arguments: list[str]) -> int:
    """Run the workflow in the config's folder.

    Snakemake starts `slots` jobs at once, of which `cores` compute. Snakemake's messages are hidden, unless
    the user has given it `own_arguments`.
    """
    is_plain = not own_arguments
    command = ["--configfile", str(config_file)]
    if is_plain:
        # The receipts hold all that Snakemake's records would, and these take a tenth of a sweep's time.
        command += ["--quiet", "all", "--drop-metadata"]
    command += ["--snakefile", str(SHARE / "Snakefile"), "--workflow-profile", str(SHARE / "profiles" / "default")]
    command += ["--directory", str(config_file.parent)]
    command += ["--cores", str(slots), "--local-cores", str(cores)]
    command += own_arguments
    try:
        with _without_profile(), _collected_errors() as errors, _noted_interrupts() as interrupts:
            status = _snakemake(command, is_plain)
    except Refusal:
        return 1
    except SystemExit as end:
        status = int(end.code or 0)
    if interrupts:
        raise KeyboardInterrupt
    if status and is_plain:
        _explain(errors)
    return status


def _snakemake(command: list[str], is_plain: bool) -> int:
    try:
        # Snakemake announces its profile before it heeds --quiet.
        with contextlib.redirect_stderr(io.StringIO() if is_plain else sys.stderr):
            parser, parsed = parse_args(command)
        if is_plain:
            # Local jobs need no rate limit, and its timer would keep the process alive for a second.
            parsed.max_jobs_per_timespan = None
        return 0 if args_to_api(parsed, parser) else 1
    except Exception as error:
        print_exception(error)
        return 1


def _explain(errors: list[str]) -> None:
    """Show the causes that the run's summary has not."""
    explained = [error for error in errors if JobError.__name__ in error]
    others = [error for error in errors if error not in explained and not any(words in error for words in GENERIC)]
    for error in dict.fromkeys(others):
        cause = error.strip().splitlines()[-1] if error.startswith("Traceback") else error
        print(f"error: Snakemake reports: {cause}", file=sys.stderr)
    if not explained and not others:
        print("The run was told to stop, as by SIGTERM. The same command finishes the work.", file=sys.stderr)


@contextlib.contextmanager
def _collected_errors() -> Iterator[list[str]]:
    """`--quiet all` hides errors too. A filter sees them first, and outlasts Snakemake's resetting of handlers."""
    errors = []

    def collect(record: logging.LogRecord) -> bool:
        if record.levelno >= logging.ERROR:
            errors.append(record.getMessage())
        return True

    logger.addFilter(collect)
    try:
        yield errors
    finally:
        logger.removeFilter(collect)


@contextlib.contextmanager
def _noted_interrupts() -> Iterator[list[int]]:
    """Snakemake takes Ctrl-C for a failure like any other, and waits for the jobs that are running."""
    interrupts = []

    def interrupt(number: int, _: Any) -> None:
        interrupts.append(number)
        interrupt_workers()
        # The interrupt may strike between the start of one of Snakemake's tasks and its end, which is no news to users.
        logging.getLogger("asyncio").disabled = True
        warnings.filterwarnings("ignore", "coroutine .* was never awaited")
        raise KeyboardInterrupt

    usual = signal.signal(signal.SIGINT, interrupt)
    try:
        yield interrupts
    finally:
        signal.signal(signal.SIGINT, usual)


@contextlib.contextmanager
def _without_profile() -> Iterator[None]:
    """A profile in the environment is meant for the user's own workflows, and may send every job to a cluster."""
    profile = os.environ.pop("SNAKEMAKE_PROFILE", None)
    if profile:
        flags = quoted("--", "--profile", profile)
        print(f"note: SNAKEMAKE_PROFILE is ignored. To use it, add: {flags}", file=sys.stderr)
    try:
        yield
    finally:
        if profile is not None:
            os.environ["SNAKEMAKE_PROFILE"] = profile
