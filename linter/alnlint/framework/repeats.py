"""Bases for file rules about what has been seen before."""

from abc import abstractmethod
from collections.abc import Hashable, Iterator
from typing import NamedTuple

import numpy as np

from alnlint.findings import WHOLE_FILE, Finding, Findings, Found, Note, Place
from alnlint.framework.rule import FileRule
from alnlint.framework.settings import Settings
from alnlint.scanning.arrays import Hashes, Ints
from alnlint.scanning.interner import Interner, append_rows
from alnlint.scanning.spans import Spans
from alnlint.wording import decode, quote


class Names(NamedTuple):
    hashes: Hashes
    texts: Spans
    places: Ints  # line and column

    @classmethod
    def of(cls, spans: Spans) -> "Names":
        return cls(spans.hashes, spans.as_lines(), np.column_stack((spans.line, spans.column)))


class RepeatedNames(FileRule[Names]):
    """Keeps a hash and a place for each name."""

    noun: str

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._numbers = Interner()
        self._places = np.empty((0, 2), np.int64)

    def add(self, summary: Names) -> Iterator[Found]:
        known = self._numbers.count
        ids, new = self._numbers.add(summary.hashes)
        self._places = append_rows(self._places, known, summary.places[new])
        repeats = np.delete(np.arange(len(ids)), new)

        def finding(number: int) -> Finding:
            index = repeats[number]
            name = summary.texts.raw(index)
            here, first = (
                Place(line, column, column + len(decode(name)))
                for line, column in (
                    summary.places[index].tolist(),
                    self._places[ids[index]].tolist(),
                )
            )
            message = f"the {self.noun} {quote(name)} is already used on line {first.line}"
            return Finding(here, message, related=(Note(first, "its first use"),))

        yield Findings(summary.places[repeats, 0], finding)


Keyed = dict[Hashable, Finding]


class OncePerKey(FileRule[Keyed]):
    """For a fault that would recur on every line with some name: only the first is reported."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._seen: set[Hashable] = set()

    def add(self, summary: Keyed) -> list[Found]:
        new: list[Found] = [finding for key, finding in summary.items() if key not in self._seen]
        self._seen.update(summary)
        return new


class RequiredInFile(FileRule[bool]):
    """For something that a file should have somewhere. A summary says that a batch has it."""

    is_found = False
    may_be_truncation = False  # whether the lack can be the only sign that the file was cut

    def add(self, summary: bool) -> tuple[()]:
        self.is_found |= summary
        return ()

    def finish(self, complete: bool) -> Iterator[Found]:
        if complete and not self.is_found:
            yield Finding(WHOLE_FILE, self.complaint(), is_truncation=self.may_be_truncation)

    @abstractmethod
    def complaint(self) -> str: ...
