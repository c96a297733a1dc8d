"""Shares out the work: whole files where there are enough of them, and otherwise batches."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING

from alnlint.checking.batch_job import BatchJob, BatchResult, run_batch
from alnlint.checking.result import FileResult
from alnlint.checking.task import Mappers, Task, map_here
from alnlint.errors import RunError
from alnlint.reading.checksums import checksums_of
from alnlint.reading.codecs import split_suffix
from alnlint.reading.foreign import has_archive_name
from alnlint.running.jobs import check_task
from alnlint.running.progress import Progress
from alnlint.running.stretch_dispatch import map_stretches
from alnlint.running.workers import Workers

if TYPE_CHECKING:
    from concurrent.futures import Future

# Work is reckoned in bytes of text. Less than this is done before workers would have started.
SMALL_RUN = 16 << 20
_PACKING_RATIO = 4
_COST_OF_A_FILE = 1 << 19
_BUNDLE = 8 << 20
_LARGEST_SENT_BATCH = 64 << 20
_ENOUGH_LARGE_FILES = 4


def estimated_text(task: Task) -> int:
    is_packed = split_suffix(task.path)[1] or (
        has_archive_name(task.path) and not task.path.endswith(".tar")
    )
    return (task.source.size or 0) * (_PACKING_RATIO if is_packed else 1)


class Dispatcher:
    """Results come in the order of the tasks, whoever works them out."""

    def __init__(self, workers: Workers | None, progress: Progress) -> None:
        self.workers, self.progress = workers, progress
        self.notices: dict[str, None] = {}  # for the end of the run, in order

    @property
    def mappers(self) -> Mappers:
        workers, tick = self.workers, self.progress.tick
        return Mappers(self.map_batches, partial(map_stretches, workers, tick) if workers else None)

    def check_here(self, task: Task) -> Iterator[FileResult]:
        """Reads the file in this process. A large one is shared out, in stretches or batches."""
        return check_task(task, self.progress.advance, self.mappers)

    def checksums_of(self, path: str, algorithms: frozenset[str]) -> dict[str, str]:
        """For a file that a manifest lists, and that is not checked."""
        return checksums_of(path, algorithms)

    def note_submitted(self, bundle: Sequence[Task]) -> None:
        """A worker is about to get these files. This and the next are for the cache."""

    def note_finished(self, bundle: Sequence[Task], results: list[FileResult]) -> None:
        """A worker has finished them, though earlier bundles may still be under way."""

    def check_all(self, tasks: Sequence[Task]) -> Iterator[FileResult]:
        workers = self.workers
        costs = [estimated_text(task) + _COST_OF_A_FILE for task in tasks] if workers else []
        total = sum(costs)
        if not workers or (total < SMALL_RUN and not workers.is_remote):
            yield from chain.from_iterable(map(self.check_here, tasks))
            return
        are_few = sum(cost > SMALL_RUN for cost in costs) < min(workers.slots, _ENOUGH_LARGE_FILES)
        bundles: list[list[Task]] = []
        room = 0
        for task, cost in zip(tasks, costs, strict=True):
            is_split = cost > SMALL_RUN and (are_few or cost > 0.6 * total)
            if is_split or task.source.size is None:
                yield from self._check_bundles(workers, bundles)
                bundles, room = [], 0
                yield from self.check_here(task)
                continue
            if cost > room:
                bundles.append([])
                room = _BUNDLE
            bundles[-1].append(task)
            room -= cost
        yield from self._check_bundles(workers, bundles)

    def _check_bundles(self, workers: Workers, bundles: list[list[Task]]) -> Iterator[FileResult]:
        waiting = deque(bundles)
        running: deque[tuple[list[Task], Future[list[FileResult]]]] = deque()
        unfinished: dict[Future[list[FileResult]], list[Task]] = {}
        shown = finished = workers.bytes_read

        def note_progress() -> None:
            nonlocal shown
            for future in [each for each in unfinished if each.done()]:
                bundle = unfinished.pop(future)
                if not (future.cancelled() or future.exception()):
                    self.note_finished(bundle, future.result())
            before, shown = shown, max(finished, workers.bytes_read)
            self.progress.advance(shown - before)

        while waiting or running:
            while waiting and len(running) < workers.bundles_under_way:
                bundle = waiting.popleft()
                self.note_submitted(bundle)
                running.append((bundle, future := workers.submit_bundle(bundle)))
                unfinished[future] = bundle
            bundle, future = running.popleft()
            try:
                results = workers.wait(future, note_progress)
            except RunError as error:
                results = [FileResult(task.path, failure=str(error)) for task in bundle]
            finished += sum(result.stored_bytes for result in results if not result.archive)
            note_progress()
            yield from results

    def map_batches(self, jobs: Iterable[BatchJob]) -> Iterator[tuple[BatchJob, BatchResult]]:
        workers = self.workers
        if not workers:
            yield from map_here(jobs)
            return
        running: deque[tuple[BatchJob, Future[BatchResult]]] = deque()

        def finished(keep: int) -> Iterator[tuple[BatchJob, BatchResult]]:
            while len(running) > keep:
                oldest, future = running.popleft()
                yield oldest, workers.wait(future, self.progress.tick)

        for job in jobs:
            size = len(job.raw.data)
            if job.raw.offset < SMALL_RUN // 2 or size > _LARGEST_SENT_BATCH:
                yield from finished(0)
                yield job, run_batch(job)
            else:
                running.append((job, workers.submit_batch(job)))
                yield from finished(workers.batches_under_way - 1)
            del job
        yield from finished(0)
