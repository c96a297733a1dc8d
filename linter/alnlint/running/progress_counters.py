"""Lets forked workers say how far they have read, so that progress moves within a large file."""

import mmap
from collections.abc import Sequence

from alnlint.checking.result import FileResult
from alnlint.checking.task import Task
from alnlint.running.jobs import check_tasks

_counts: memoryview | None = None


class ProgressCounters:
    """Made before the fork. Each job under way has a counter of its own, so none needs a lock."""

    def __init__(self, counters: int) -> None:
        global _counts
        self._counts = _counts = memoryview(mmap.mmap(-1, 8 * counters)).cast("q")
        self._lent = 0

    def next_counter(self) -> int:
        self._lent += 1
        return self._lent % len(self._counts)

    @property
    def total(self) -> int:
        return sum(self._counts)


def check_counted_tasks(tasks: Sequence[Task], counter: int) -> list[FileResult]:
    def count(size: int) -> None:
        assert _counts is not None
        _counts[counter] += size

    return check_tasks(tasks, count)
