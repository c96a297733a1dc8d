"""Bases for rules about a fault that recurs on many lines, and is reported on just one.

That is the first line on which no comment suppresses it. A line with such a comment gets a finding
of its own, which the engine then counts as suppressed.
"""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from alnlint.findings import WHOLE_FILE, Finding, Findings, Found
from alnlint.framework.batch import Batch
from alnlint.framework.rule import FileRule
from alnlint.framework.settings import Settings
from alnlint.scanning import arrays
from alnlint.scanning.arrays import Array, Hashes, Ints, Mask


def keys_apart(keys: Array, lines: Ints, is_suppressed: Mask) -> Hashes:
    """The same groups, except that a suppressed line shares no key with another line."""
    return arrays.keys_in(lines * is_suppressed, keys)


class Keyed(NamedTuple):
    """Findings of which those with equal keys are one fault."""

    findings: Findings
    keys: Array


class OncePerKey(FileRule[dict[int, Finding]]):
    """Reports one finding for each key, such as a name. A subclass gives `faults`."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._seen: set[int] = set()

    @classmethod
    @abstractmethod
    def faults(cls, batch: Batch[Any]) -> Keyed | None:
        """Every line of the batch that has the fault."""

    @classmethod
    def firsts(cls, batch: Batch[Any], faults: Keyed) -> Keyed:
        lines = faults.findings.lines
        keys = keys_apart(faults.keys, lines, cls.is_suppressed(batch, lines))
        first = arrays.distinct(keys)[1]
        return Keyed(faults.findings.take(first), keys[first])

    @classmethod
    def summarise(cls, batch: Batch[Any]) -> dict[int, Finding]:
        if not (faults := cls.faults(batch)) or not len(faults.keys):
            return {}
        findings, keys = cls.firsts(batch, faults)
        return {key: findings.build(number) for number, key in enumerate(keys.tolist())}

    def add(self, summary: dict[int, Finding]) -> list[Found]:
        new: list[Found] = [finding for key, finding in summary.items() if key not in self._seen]
        self._seen.update(summary)
        return new


class _Tally(NamedTuple):
    suppressed: list[Finding]
    first: Finding | None  # of the others
    others: int


class OncePerFile(FileRule[_Tally]):
    """Reports one finding a file. A subclass gives `faults`, and may give `with_count`."""

    _first: Finding | None = None
    _count = 0

    @classmethod
    @abstractmethod
    def faults(cls, batch: Batch[Any]) -> Findings | None:
        """Every line of the batch that has the fault."""

    def with_count(self, finding: Finding, count: int) -> Finding:
        """The finding as it is reported, if it stands for `count` in all."""
        return finding

    @classmethod
    def summarise(cls, batch: Batch[Any]) -> _Tally:
        if not (faults := cls.faults(batch)) or not len(faults.lines):
            return _Tally([], None, 0)
        is_suppressed = cls.is_suppressed(batch, faults.lines)
        suppressed, others = np.flatnonzero(is_suppressed), np.flatnonzero(~is_suppressed)
        first = faults.build(int(others[0])) if len(others) else None
        return _Tally(list(map(faults.build, suppressed.tolist())), first, len(others))

    def add(self, summary: _Tally) -> Iterable[Found]:
        self._first, self._count = self._first or summary.first, self._count + summary.others
        return summary.suppressed

    def finish(self, complete: bool) -> Iterator[Found]:
        if self._first:
            yield self.with_count(self._first, self._count)._replace(stands_for=self._count)


class RequiredInFile(FileRule[bool]):
    """For something that a file should have somewhere. A summary says that a batch has it."""

    complaint: str
    may_be_truncation = False  # whether the lack can be the only sign that the file was cut
    _is_found = False

    def add(self, summary: bool) -> tuple[()]:
        self._is_found |= summary
        return ()

    def finish(self, complete: bool) -> Iterator[Found]:
        if complete and not self._is_found:
            yield Finding(WHOLE_FILE, self.complaint, is_truncation=self.may_be_truncation)
