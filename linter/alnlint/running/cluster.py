"""An existing Dask cluster as workers. Its machines need the same alnlint, plug-ins and paths."""

import logging
import time
import zlib
from collections.abc import Callable
from concurrent.futures import CancelledError, Executor, Future
from typing import Any

from alnlint.checking.batch_job import BatchJob, BatchResult
from alnlint.errors import RunError
from alnlint.framework.plugins import with_plugins
from alnlint.running.allocator import keep_freed_memory
from alnlint.running.jobs import run_stored_batch
from alnlint.running.workers import Result, Workers
from alnlint.version import __version__
from alnlint.wording import escape

PATIENCE_SECONDS = 120.0  # with no worker at all
_CONNECT_SECONDS = 10


def _version() -> str:
    return with_plugins(__version__)


def _require_same(workers: set[str], client: str) -> None:
    if others := workers - {client}:
        raise RunError(f"a worker has alnlint {'; '.join(sorted(others))}, not {client}")


def _run_job(client_version: str, job: Callable[..., Result], *arguments: Any) -> Result:
    """Each job prepares its worker, which may have joined at any time."""
    _require_same({_version()}, client_version)
    keep_freed_memory()  # Dask has the allocator trim eagerly
    return job(*arguments)


class ClusterWorkers(Workers):
    is_remote = True

    def __init__(self, address: str) -> None:
        super().__init__()
        try:
            from distributed import Client
        except ImportError:
            raise RunError(
                "--scheduler needs the extra `cluster`: pip install '.[cluster]'"
            ) from None
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        try:
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
            self._client.wait_for_workers(1, timeout=PATIENCE_SECONDS)
            versions = set(self._client.run(_version).values())
        except Exception as error:
            reason = escape(str(error).partition("\n")[0]) or type(error).__name__
            raise RunError(f"cannot use the scheduler at {escape(address)}: {reason}") from None
        _require_same(versions, _version())
        self.slots = sum(self._client.nthreads().values())
        self._last_seen = time.monotonic()

    def _start(self) -> Executor:
        executor: Executor = self._client.get_executor(pure=False)
        return executor

    def submit(self, job: Callable[..., Result], *arguments: Any) -> Future[Result]:
        return super().submit(_run_job, _version(), job, *arguments)

    def submit_batch(self, job: BatchJob) -> Future[BatchResult]:
        """A worker reads a batch of a plain file itself, which spares the scheduler."""
        job = job._replace(source=job.source.absolute())
        if job.is_verbatim and job.source.shared_file:
            data = job.raw.data
            return self.submit(run_stored_batch, job.with_data(b""), len(data), zlib.crc32(data))
        return super().submit_batch(job)

    def _is_loss(self, error: BaseException) -> bool:
        from distributed import KilledWorker
        from distributed.comm.core import CommClosedError

        return isinstance(error, KilledWorker | CancelledError | CommClosedError)

    def _check_alive(self) -> None:
        """Dask gives a lost worker's jobs to the others, and would wait for ever for none."""
        if self._client.status != "running":
            raise RunError("the connection to the scheduler was lost")
        if threads := sum(self._client.nthreads().values()):
            self.slots, self._last_seen = threads, time.monotonic()
        elif time.monotonic() - self._last_seen > PATIENCE_SECONDS:
            raise RunError("the cluster has no workers left")

    def close(self) -> None:
        self._client.close()
