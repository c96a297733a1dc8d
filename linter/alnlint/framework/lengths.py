"""One length for each name, over a whole file."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnlint.findings import Finding, Found, Note, Place
from alnlint.framework.rule import FileRule
from alnlint.framework.settings import Settings
from alnlint.scanning import arrays
from alnlint.scanning.arrays import Array, Hashes, Mask
from alnlint.scanning.interner import Interner, append_rows
from alnlint.scanning.spans import Spans
from alnlint.wording import plural, quote

# A length that a name is given: where that first happens, and on how many lines.
_USE = np.dtype(
    [("length", "i8"), ("line", "i8"), ("lines", "i8"), ("column", "u4"), ("end_column", "u4")]
)


class Lengths(NamedTuple):
    """The distinct pairs of name and length in a batch."""

    keys: Hashes  # of the names
    names: list[bytes]
    uses: Array  # of _USE

    @classmethod
    def of(cls, names: Spans, lengths: Spans, keys: Hashes | None = None) -> "Lengths":
        """In file order. Give `keys` if a name's own text is not what identifies it."""
        keys = names.hashes if keys is None else keys
        numbers, first = Interner().add(arrays.combine(keys, lengths.ints))
        fields, uses = lengths.take(first), np.empty(len(first), _USE)
        uses["length"], uses["line"], uses["lines"] = fields.ints, fields.line, np.bincount(numbers)
        uses["column"], uses["end_column"] = fields.column, fields.column + fields.length
        return cls(keys[first], names.take(first).raws(), uses)

    def take(self, which: Mask) -> "Lengths":
        names = [self.names[index] for index in which.nonzero()[0].tolist()]
        return Lengths(self.keys[which], names, self.uses[which])


def place_of_length(use: Array) -> Place:
    return Place(int(use["line"]), int(use["column"]), int(use["end_column"]))


class OneLengthEach(FileRule[Lengths]):
    """Reports each length of a name but the most frequent, once, where it first occurs.

    A subclass gives `noun` and `summarise`. About 70 bytes are kept for a name, and the name itself
    only if it has two lengths.
    """

    noun: str  # what the format calls the length

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._numbers = Interner()
        self._first_uses = np.empty(0, _USE)  # by a name's number
        # By a name's number, and then by each length other than its first.
        self._other_uses: defaultdict[int, dict[int, Array]] = defaultdict(dict)
        self._names: dict[int, bytes] = {}

    def add(self, summary: Lengths) -> tuple[()]:
        if not summary.names:
            return ()
        known, uses = self._numbers.count, summary.uses
        numbers, new = self._numbers.add(summary.keys)
        first = self._first_uses = append_rows(self._first_uses, known, uses[new])
        first["lines"][known : self._numbers.count] = 0
        agrees = first["length"][numbers] == uses["length"]
        first["lines"][numbers[agrees]] += uses["lines"][agrees]
        for index in (~agrees).nonzero()[0].tolist():
            number, use = int(numbers[index]), uses[index].copy()
            self._names.setdefault(number, summary.names[index])
            earlier = self._other_uses[number].setdefault(int(use["length"]), use)
            if earlier is not use:
                earlier["lines"] += use["lines"]
        return ()

    def finish(self, complete: bool) -> Iterator[Found]:
        for number, by_length in self._other_uses.items():
            uses = [self._first_uses[number], *by_length.values()]
            usual, *others = sorted(uses, key=lambda use: (-use["lines"], use["line"]))
            note = Note(place_of_length(usual), f"{self.noun} is {usual['length']} here")
            for use in others:
                later = int(use["lines"]) - 1
                more = f" and on {plural(later, 'later line')}" if later else ""
                message = (
                    f"{self.noun} of {quote(self._names[number])} is {use['length']} here{more},"
                    f" but {usual['length']} on {plural(int(usual['lines']), 'other line')}"
                )
                yield Finding(place_of_length(use), message, related=(note,))
