"""Lets forked workers pass line numbers on, so that each stretch of a file is read only once.

A worker reads its stretch, waits for the number of its first line, passes on that of the next
stretch, and only then checks it. Jobs start in order, so the wait is for one that is under way.
"""

import mmap
import time

from alnlint.checking.stretch_job import StretchJob, StretchResult, check_stretch, read_stretch

UNKNOWN, GIVEN_UP = 0, -1
_SLOTS = 1 << 16  # far more than there are jobs under way
_PAUSE_SECONDS = 0.0003
_first_lines: memoryview | None = None


class LineRelay:
    """Made before the fork. A job finds its first line in its slot, and fills the next slot."""

    def __init__(self) -> None:
        global _first_lines
        self._first_lines = _first_lines = memoryview(mmap.mmap(-1, 8 * _SLOTS)).cast("q")
        self._slot = 0

    def begin(self, first_line: int) -> None:
        self._slot = (self._slot + 1) % _SLOTS
        self._first_lines[self._slot] = first_line

    def next_slot(self) -> int:
        slot, self._slot = self._slot, (self._slot + 1) % _SLOTS
        self._first_lines[self._slot] = UNKNOWN
        return slot

    def give_up(self, jobs: int) -> None:
        """Releases the last jobs, which may be waiting for one that was lost or cancelled."""
        for slot in range(self._slot - jobs, self._slot):
            self._first_lines[slot % _SLOTS] = GIVEN_UP


def run_relayed_stretch(job: StretchJob, slot: int) -> StretchResult | None:
    assert _first_lines is not None
    following = GIVEN_UP
    try:
        stretch = read_stretch(job)
        while (first_line := _first_lines[slot]) == UNKNOWN:
            time.sleep(_PAUSE_SECONDS)
        if stretch is None or first_line == GIVEN_UP:
            return None
        following = first_line + stretch.lines
    finally:
        _first_lines[(slot + 1) % _SLOTS] = following
    return check_stretch(job, stretch, first_line)
