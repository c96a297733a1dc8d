"""Finds what has been seen before, in one batch or in a whole file."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnlint.findings import Finding, Findings, Found, Note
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
