"""Finds what has been seen before, in one batch or in a whole file."""

from abc import abstractmethod
from collections.abc import Hashable, Iterator
from typing import NamedTuple

import numpy as np

from alnlint.findings import WHOLE_FILE, Finding, Findings, Found, Note
from alnlint.framework.places import place_of, placed
from alnlint.framework.rule import FileRule
from alnlint.framework.settings import Settings
from alnlint.scanning import arrays
from alnlint.scanning.arrays import Array, Hashes, Ints, Mask
from alnlint.scanning.interner import Interner, append_rows
from alnlint.scanning.spans import Spans
from alnlint.wording import quote


def repeats(
    spans: Spans, keys: Array, message: str, note: str = "its first use", where: Mask | None = None
) -> Findings:
    """A finding for each span whose key an earlier one has. `message` may have {} for its text."""
    first = arrays.first_equal(keys)
    is_repeat = first != np.arange(len(spans))

    def finding(index: int) -> Finding:
        related = (Note(spans.place(first[index]), note),)
        return Finding(spans.place(index), message.format(spans.quoted(index)), related=related)

    return spans.each(is_repeat if where is None else is_repeat & where, finding)


class FirstUses:
    """Finds repeats across batches. It keeps the numpy record of each key's first use."""

    def __init__(self) -> None:
        self._numbers = Interner()
        self.records: Array = np.empty(0)  # by a key's number

    def add(self, keys: Hashes, records: Array) -> tuple[Ints, Mask]:
        """Each key's number, and whether it has been used before."""
        known = self._numbers.count
        numbers, new = self._numbers.add(keys)
        self.records = append_rows(self.records if known else records[:0], known, records[new])
        is_repeat = np.ones(len(keys), np.bool_)
        is_repeat[new] = False
        return numbers, is_repeat


class Names(NamedTuple):
    hashes: Hashes
    texts: Spans
    places: Array

    @classmethod
    def of(cls, spans: Spans) -> "Names":
        return cls(spans.hashes, spans.as_lines(), placed(spans))


class RepeatedNames(FileRule[Names]):
    """Each name occurs once in a file. A subclass gives `noun` and `summarise`."""

    noun: str

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._first_uses = FirstUses()

    def add(self, summary: Names) -> Iterator[Found]:
        numbers, is_repeat = self._first_uses.add(summary.hashes, summary.places)

        def finding(index: int) -> Finding:
            name = quote(summary.texts.raw(index))
            first = place_of(self._first_uses.records[numbers[index]])
            message = f"the {self.noun} {name} is already used on line {first.line}"
            note = Note(first, "its first use")
            return Finding(place_of(summary.places[index]), message, related=(note,))

        yield summary.texts.each(is_repeat, finding)


Keyed = dict[Hashable, Finding | None]  # None for a key that is no fault from here on


class OncePerKey(FileRule[Keyed]):
    """For a fault that would recur on every line with some name: only the first is reported."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._seen: set[Hashable] = set()

    def add(self, summary: Keyed) -> list[Found]:
        new: list[Found] = [
            finding for key, finding in summary.items() if finding and key not in self._seen
        ]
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
