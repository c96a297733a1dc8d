"""One length for each name, over a whole file."""

from abc import abstractmethod
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from alnlint.findings import Finding, Found, Note
from alnlint.framework.batch import Batch
from alnlint.framework.once import keys_apart
from alnlint.framework.places import place_of, placed
from alnlint.framework.repeats import FirstUses
from alnlint.framework.rule import FileRule
from alnlint.framework.settings import Settings
from alnlint.scanning import arrays
from alnlint.scanning.arrays import Array, Hashes, Mask
from alnlint.scanning.spans import Spans, lines_at
from alnlint.wording import plural, quote


class NamedLengths(NamedTuple):
    """The fields of a batch that give a name a length, in file order."""

    names: Spans
    lengths: Spans
    keys: Hashes | None = None  # if a name's own text is not what identifies it


class Lengths(NamedTuple):
    """The distinct pairs of name and length in a batch. A suppressed line is kept apart."""

    keys: Hashes  # of the names
    names: list[bytes]
    uses: Array  # the `length`, its first place, on how many `lines` it is, and `is_suppressed`

    @classmethod
    def of(
        cls,
        names: Spans,
        lengths: Spans,
        keys: Hashes | None = None,
        is_suppressed: Mask | None = None,
        **columns: Array,
    ) -> "Lengths":
        """Any further `columns` go into `uses`, with their values at each pair's first place."""
        keys = names.hashes if keys is None else keys
        pairs = arrays.combine(keys, lengths.ints)
        if is_suppressed is None or not is_suppressed.any():
            is_suppressed = np.zeros(len(pairs), np.bool_)
        else:
            pairs = keys_apart(pairs, lengths.line, is_suppressed)
        numbers, first = arrays.distinct(pairs)
        uses = placed(
            lengths.take(first),
            length=lengths.ints[first],
            lines=np.bincount(numbers),
            is_suppressed=is_suppressed[first],
            **{name: values[first] for name, values in columns.items()},
        )
        distinct = names.take(first)
        lines = lines_at(names.source.view, distinct.start, distinct.length)  # quicker than `raws`
        return cls(keys[first], bytes(lines).split(b"\n")[:-1], uses)

    def take(self, which: Mask) -> "Lengths":
        if which.all():
            return self
        names = [self.names[index] for index in which.nonzero()[0].tolist()]
        return Lengths(self.keys[which], names, self.uses[which])


class OneLengthEach(FileRule[Lengths]):
    """Reports each length of a name but the most frequent, on its first unsuppressed line.

    A subclass gives `noun` and `lengths`. About 70 bytes are kept for a name, and the name itself
    only if it has two lengths.
    """

    noun: str  # what the format calls the length

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._first_uses = FirstUses()
        # By a name's number, and then by the length and, if it is suppressed, the line.
        self._other_uses: defaultdict[int, dict[tuple[int, int], Array]] = defaultdict(dict)
        self._names: dict[int, bytes] = {}

    @classmethod
    @abstractmethod
    def lengths(cls, batch: Batch[Any]) -> NamedLengths: ...

    @classmethod
    def summarise(cls, batch: Batch[Any]) -> Lengths:
        given = cls.lengths(batch)
        return Lengths.of(*given, cls.is_suppressed(batch, given.lengths.line))

    def add(self, summary: Lengths) -> tuple[()]:
        uses = summary.uses
        numbers, is_repeat = self._first_uses.add(summary.keys, uses)
        first = self._first_uses.records
        is_apart = first["is_suppressed"][numbers] | uses["is_suppressed"]
        agrees = is_repeat & ~is_apart & (first["length"][numbers] == uses["length"])
        np.add.at(first["lines"], numbers[agrees], uses["lines"][agrees])
        for index in (is_repeat & ~agrees).nonzero()[0].tolist():
            number, use = int(numbers[index]), uses[index].copy()
            self._names.setdefault(number, summary.names[index])
            key = int(use["length"]), int(use["line"] * use["is_suppressed"])
            earlier = self._other_uses[number].setdefault(key, use)
            if earlier is not use:
                earlier["lines"] += use["lines"]
        return ()

    def finish(self, complete: bool) -> Iterator[Found]:
        for number, others in self._other_uses.items():
            uses = [self._first_uses.records[number], *others.values()]
            lines = Counter[int]()  # by length
            for use in uses:
                lines[int(use["length"])] += int(use["lines"])
            usual = min(uses, key=lambda use: (-lines[int(use["length"])], use["line"]))
            length = int(usual["length"])
            note = Note(place_of(usual), f"{self.noun} is {length} here")
            for use in (use for use in uses if use["length"] != length):
                later = int(use["lines"]) - 1
                more = f" and on {plural(later, 'later line')}" if later else ""
                message = (
                    f"{self.noun} of {quote(self._names[number])} is {use['length']} here{more},"
                    f" but {length} on {plural(lines[length], 'other line')}"
                )
                yield Finding(place_of(use), message, related=(note,), stands_for=later + 1)
