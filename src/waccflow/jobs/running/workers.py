"""Workers, each of which runs one job at a time and keeps what it has read for the next.

Snakemake's jobs are threads, which share one core. So they hand their work to processes, started as they are needed.
"""

import importlib
import json
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
import weakref
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from waccflow import collector
from waccflow.findings import InvalidInputError, Place, codes
from waccflow.jobs.failures import as_texts
from waccflow.jobs.outputs.stages import Stage, Task
from waccflow.jobs.outputs.work import Job
from waccflow.jobs.reruns.receipts import Receipts

# The exit status of a process that Ctrl-C has ended, on POSIX and on Windows.
ENDED_BY_CTRL_C = (-signal.SIGINT, 0xC000013A)
# A worker gets this process's import path, so that both run the same waccflow.
_START = f"import json, sys; sys.path[:] = json.loads(sys.argv[1]); from {__name__} import serve; serve()"
_PROCESSES: "weakref.WeakSet[subprocess.Popen[bytes]]" = weakref.WeakSet()
_INTERRUPTED: "weakref.WeakSet[subprocess.Popen[bytes]]" = weakref.WeakSet()
_SPARE: "list[subprocess.Popen[bytes]]" = []


@dataclass(frozen=True)
class Order:
    """A job as it is sent to a worker."""

    stage: Stage
    job: Job
    ticket: str | None = None
    # The digest that the run expects of the job's inputs, if it has one.
    digest: str | None = None

    def carry_out(self) -> list[str]:
        """Do the work, and write its receipt. Returns the causes of a failure."""
        study = self.job.study
        task = Task(self.stage, self.job.scenario)
        receipts = Receipts(study)
        try:
            self._check_inputs(task)
            receipts.open(task)
            self.stage.work(self.job)
            receipts.close(task, self.ticket, is_whole=not self.job.failed)
        except (InvalidInputError, OSError) as error:
            with suppress(OSError):
                # Snakemake removes the outputs of a failed job, and a file that turns up there later is not ours.
                if not any(path.exists() for path in self.job.outputs.values()):
                    receipts.discard(task)
            return as_texts(error, str(study.source.path))
        return []

    def _check_inputs(self, task: Task) -> None:
        """A worker reads the inputs for itself, and they may have changed since the run was planned."""
        # The digest is always taken before the work, because each later read of a file is checked against its hash.
        digest = task.digest(self.job.study)
        if self.digest not in (None, digest):
            raise codes.FILE_UNREADABLE.refusal(
                Place(""), "The input changed while waccflow was running.", "Run again."
            )


class Worker:
    """A worker in this process. A small run then need not wait for another process to start."""

    def __init__(self) -> None:
        self.turn = threading.Lock()
        # The number of orders that it works on or that wait for it.
        self.orders = 0
        self.is_alive = True

    def perform(self, order: Order) -> list[str]:
        return order.carry_out()

    def stop(self) -> None:
        self.is_alive = False


class ProcessWorker(Worker):
    def __init__(self) -> None:
        super().__init__()
        self._process = _SPARE.pop() if _SPARE else _started(Path.cwd())

    def perform(self, order: Order) -> list[str]:
        assert self._process.stdin and self._process.stdout
        try:
            pickle.dump(order, self._process.stdin)
            self._process.stdin.flush()
            return list(pickle.load(self._process.stdout))
        except (EOFError, OSError, pickle.UnpicklingError):
            self.is_alive = False
        status = self._process.wait()
        if self._process in _INTERRUPTED or status in ENDED_BY_CTRL_C:
            raise InterruptedError
        where = f"{order.job.study.name}/{order.job.scenario}".rstrip("/")
        return [f"error: {order.stage.name} of {where} was ended with status {status}. Memory may have run out."]

    def stop(self) -> None:
        super().stop()
        self._process.kill()


class Workers:
    def __init__(self, most: int, first_is_local: bool, patience: int = 0) -> None:
        """A job queues behind up to `patience` more jobs, to get the worker that has already priced its scenario."""
        self._most = most
        self._first_is_local = first_is_local
        self._patience = patience
        self._all: list[Worker] = []
        # By dataset and scenario: the worker of its last job.
        self._latest: dict[tuple[str, str], Worker] = {}
        self._choosing = threading.Lock()

    def perform(self, order: Order) -> list[str]:
        with self._choosing:
            worker = self._choose((order.job.study.name, order.job.scenario))
            worker.orders += 1
        try:
            with worker.turn:
                return worker.perform(order)
        finally:
            with self._choosing:
                worker.orders -= 1

    def stop(self) -> None:
        for worker in self._all:
            worker.stop()

    def _choose(self, subject: tuple[str, str]) -> Worker:
        self._all = [worker for worker in self._all if worker.is_alive]
        if all(worker.orders for worker in self._all) and len(self._all) < self._most:
            is_local = self._first_is_local and not self._all
            self._all.append(Worker() if is_local else ProcessWorker())
        chosen = min(self._all, key=lambda worker: worker.orders)
        latest = self._latest.get(subject)
        if latest and latest.is_alive and latest.orders <= chosen.orders + self._patience:
            chosen = latest
        self._latest[subject] = chosen
        return chosen


def start_ahead(count: int, folder: Path) -> None:
    """Start processes for the workers of a run in `folder`. One that is not needed ends with this process."""
    _SPARE.extend(_started(folder) for _ in range(count))


def _started(folder: Path) -> "subprocess.Popen[bytes]":
    command = [sys.executable, "-P", "-c", _START, json.dumps(list(map(str, sys.path)))]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=folder)
    _PROCESSES.add(process)
    return process


def interrupt_workers() -> None:
    """End the workers. Ctrl-C on a terminal does so by itself, but a signal that is sent to this process does not."""
    for process in list(_PROCESSES):
        _INTERRUPTED.add(process)
        # Windows cannot send SIGINT to another process.
        process.terminate()


def serve() -> None:
    """A worker process: orders come by standard input, and answers leave by standard output."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    orders: queue.SimpleQueue[Order] = queue.SimpleQueue()
    threading.Thread(target=_receive, args=(orders,), daemon=True).start()
    collector.collect_less_often()
    importlib.import_module("waccflow.api.loading")
    while True:
        order = orders.get()
        try:
            causes = order.carry_out()
        except Exception:
            causes = [f"error: {order.stage.name} met a fault in waccflow itself.\n{traceback.format_exc().strip()}"]
        pickle.dump(causes, answers)
        answers.flush()


def _receive(orders: "queue.SimpleQueue[Order]") -> None:
    """Standard input closes when the run dies, and a worker must not write on without the run's lock."""
    try:
        while True:
            orders.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)
