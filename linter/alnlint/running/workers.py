"""Somewhere to run jobs: a `concurrent.futures` executor, and its local kind."""

from __future__ import annotations

import os
import signal
import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar
from weakref import WeakSet

from alnlint.checking.batch_job import BatchJob, BatchResult, run_batch
from alnlint.checking.result import FileResult
from alnlint.checking.task import Task
from alnlint.errors import RunError
from alnlint.running.jobs import check_tasks
from alnlint.running.line_relay import LineRelay
from alnlint.running.progress_counters import ProgressCounters, check_counted_tasks
from alnlint.running.shared_buffers import SLOT_BYTES, SharedBuffers, run_shared_batch
from alnlint.running.signals import on_ending_signals

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Result = TypeVar("Result")
_TICK_SECONDS = 0.5
_CAN_FORK = sys.platform == "linux"
_MOST_ON_WINDOWS = 61  # a process pool refuses more
_LOSS = "a worker died before this file was checked; it may have run out of memory"


class Workers(ABC):
    """The executor starts with the first job."""

    slots: int
    is_remote = False
    line_relay: LineRelay | None = None  # if the workers share memory

    def __init__(self) -> None:
        self._executor: Executor | None = None
        self._pending: WeakSet[Future[Any]] = WeakSet()  # the present executor's jobs

    @abstractmethod
    def _start(self) -> Executor: ...

    @abstractmethod
    def _is_loss(self, error: BaseException) -> bool:
        """Whether an exception means that a worker went away."""

    @abstractmethod
    def _check_alive(self) -> None:
        """Raises RunError if waiting any longer is pointless."""

    @property
    def batches_under_way(self) -> int:
        return 2 * self.slots + 1

    @property
    def bundles_under_way(self) -> int:
        """So many that one slow file does not leave the other workers idle."""
        return 16 * self.slots

    @property
    def bytes_read(self) -> int:
        """Of all bundles, finished or not, if the workers can tell."""
        return 0

    def submit_bundle(self, tasks: Sequence[Task]) -> Future[list[FileResult]]:
        return self.submit(
            check_tasks, [task._replace(source=task.source.absolute()) for task in tasks]
        )

    def submit_batch(self, job: BatchJob) -> Future[BatchResult]:
        return self.submit(run_batch, job.with_data(job.raw.data))

    def submit(self, job: Callable[..., Result], *arguments: Any) -> Future[Result]:
        from concurrent.futures import BrokenExecutor

        self._executor = self._executor or self._start()
        try:
            future = self._executor.submit(job, *arguments)
        except BrokenExecutor:  # the jobs that it held report the loss
            self.close()
            self._executor = self._start()
            future = self._executor.submit(job, *arguments)
        self._pending.add(future)
        return future

    def wait(self, future: Future[Result], tick: Callable[[], None]) -> Result:
        from concurrent.futures import wait

        while not (wait([future], _TICK_SECONDS).done or future.cancelled()):
            if future not in self._pending:
                raise RunError(_LOSS)
            self._check_alive()
            tick()
        error = None if future.cancelled() else future.exception()
        if future.cancelled() or (error and self._is_loss(error)):
            raise RunError(_LOSS)
        return future.result()

    def close(self) -> None:
        if self._executor:
            self._executor.shutdown(wait=False, cancel_futures=True)
            self._executor = None
            self._pending.clear()


class LocalWorkers(Workers):
    def __init__(self, slots: int) -> None:
        super().__init__()
        self.slots = min(slots, _MOST_ON_WINDOWS) if sys.platform == "win32" else slots
        self._buffers: SharedBuffers | None = None
        self._counters = ProgressCounters(self.bundles_under_way) if _CAN_FORK else None
        self.line_relay = LineRelay() if _CAN_FORK else None

    @property
    def bytes_read(self) -> int:
        return self._counters.total if self._counters else 0

    def submit_bundle(self, tasks: Sequence[Task]) -> Future[list[FileResult]]:
        if self._counters is None:
            return super().submit_bundle(tasks)
        return self.submit(check_counted_tasks, tasks, self._counters.next_counter())

    def submit_batch(self, job: BatchJob) -> Future[BatchResult]:
        self._executor = self._executor or self._start()
        data = job.raw.data
        if self._buffers is None or len(data) > SLOT_BYTES:
            return super().submit_batch(job)
        return self.submit(run_shared_batch, job.with_data(b""), self._buffers.put(data), len(data))

    def _start(self) -> Executor:
        try:
            return self._start_processes()
        except (OSError, NotImplementedError, ImportError):  # such as a read-only /dev/shm
            from alnlint.running.one_process import OneProcessExecutor

            _kill_children()
            return OneProcessExecutor()

    def _start_processes(self) -> Executor:
        import multiprocessing
        from concurrent.futures import ProcessPoolExecutor

        # A forked worker has the modules and the tables already.
        context = multiprocessing.get_context("fork" if _CAN_FORK else "spawn")
        if _CAN_FORK and not self._buffers:
            self._buffers = SharedBuffers(self.batches_under_way)
        sys.stdout.flush()
        pool = ProcessPoolExecutor(self.slots, context, initializer=_become_worker)
        pool.submit(int)  # the first job starts the processes, which can fail too
        return pool

    def _is_loss(self, error: BaseException) -> bool:
        from concurrent.futures import BrokenExecutor

        return isinstance(error, BrokenExecutor)

    def _check_alive(self) -> None:
        # A worker killed in mid-reply leaves the pool waiting for the rest of that reply.
        processes = getattr(self._executor, "_processes", None) or {}
        if any(process.exitcode for process in list(processes.values())):
            self.close()
            raise RunError(_LOSS)

    def close(self) -> None:
        if self._executor:
            super().close()
            _kill_children()


def _kill_children() -> None:
    import multiprocessing

    for child in multiprocessing.active_children():
        child.kill()


def _become_worker() -> None:
    import multiprocessing
    import threading

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's business
    on_ending_signals(signal.SIG_DFL)
    threading.Thread(target=follow_parent, daemon=True).start()
