"""Shares out the stretches of a large file. Each needs the number of its first line."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, TypeVar

from alnlint.checking.stretch_job import StretchJob, StretchResult
from alnlint.running.jobs import count_stretch, run_stretch
from alnlint.running.line_relay import run_relayed_stretch
from alnlint.running.workers import Workers

if TYPE_CHECKING:
    from concurrent.futures import Future

Result = TypeVar("Result")


def map_stretches(
    workers: Workers, tick: Callable[[], None], jobs: Iterable[StretchJob], first_line: int
) -> Generator[tuple[StretchJob, StretchResult], None, None]:
    """With its first two arguments given, this is a StretchMapper."""
    relay = workers.line_relay
    if relay is None:
        yield from _in_order(workers, tick, _counted_first(workers, tick, jobs, first_line))
        return
    relay.begin(first_line)
    submitted = ((job, workers.submit(run_relayed_stretch, job, relay.next_slot())) for job in jobs)
    try:
        yield from _in_order(workers, tick, submitted)
    finally:
        relay.give_up(workers.batches_under_way)


def _counted_first(
    workers: Workers, tick: Callable[[], None], jobs: Iterable[StretchJob], first_line: int
) -> Iterator[tuple[StretchJob, Future[StretchResult | None]]]:
    """Where workers share no memory, one counts the lines of a stretch, and another checks it."""
    counting = ((job, workers.submit(count_stretch, job)) for job in jobs)
    for job, lines in _in_order(workers, tick, counting):
        yield job, workers.submit(run_stretch, job, first_line)
        first_line += lines


def _in_order(
    workers: Workers,
    tick: Callable[[], None],
    submitted: Iterator[tuple[StretchJob, Future[Result | None]]],
) -> Iterator[tuple[StretchJob, Result]]:
    """The results, up to the first job that is declined. It draws jobs to keep the workers busy."""
    running: deque[tuple[StretchJob, Future[Result | None]]] = deque()
    while True:
        running += islice(submitted, max(0, workers.batches_under_way - len(running)))
        if not running:
            return
        job, future = running.popleft()
        if (result := workers.wait(future, tick)) is None:
            return
        yield job, result
