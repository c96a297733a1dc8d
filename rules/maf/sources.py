"""One length for each source sequence, over the whole file."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnlint.framework import (
    ERROR,
    WARNING,
    FileRule,
    Finding,
    Found,
    Ints,
    Mask,
    Note,
    Place,
    Settings,
    arrays,
    plural,
    quote,
)
from alnlint.framework.model import Hashes, Interner, append_rows, shared

from .format import MAF, MafBatch

_SIZE, _LINE, _COLUMN, _COUNT = range(4)


class Claims(NamedTuple):
    """The distinct (src, srcSize) pairs of a batch."""

    hashes: Hashes  # of the src
    names: list[bytes]
    facts: Ints  # a row for each: size, first line, its column, number of lines

    def take(self, which: Mask) -> "Claims":
        names = [self.names[index] for index in which.nonzero()[0].tolist()]
        return Claims(self.hashes[which], names, self.facts[which])


@shared
def _claims(batch: MafBatch) -> tuple[Claims, Mask]:
    s, e = batch.lines("s"), batch.lines("e")
    # An s row that is out of range has its error already.
    fits = s["START"].ints + s["SIZE"].ints <= s["SRC_SIZE"].ints
    rows = np.concatenate((s.row[fits], e.row))
    hashes = np.concatenate((s["SRC"].hashes[fits], e["SRC"].hashes))
    sizes = np.concatenate((s["SRC_SIZE"].ints[fits], e["SRC_SIZE"].ints))
    if len(e):
        order = rows.argsort(kind="stable")
        rows, hashes, sizes = rows[order], hashes[order], sizes[order]
    ids, first = Interner().add(arrays.combine(hashes, sizes))
    lines = batch.all.take(rows[first])
    facts = np.column_stack((sizes[first], lines.line, lines["SRC_SIZE"].column, np.bincount(ids)))
    return Claims(hashes[first], lines["SRC"].raws(), facts), lines["SRC"].count(b".") > 0


class _OneSizeEach(FileRule[Claims]):
    """Keeps about 70 bytes for a name, and the name itself only if it has two sizes."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.numbers = Interner()
        self.facts = np.empty((0, 4), np.int64)
        self.rivals: defaultdict[tuple[int, bytes], dict[int, list[int]]] = defaultdict(dict)

    def add(self, summary: Claims) -> tuple[()]:
        if not summary.names:
            return ()
        known = self.numbers.count
        ids, new = self.numbers.add(summary.hashes)
        self.facts = append_rows(self.facts, known, summary.facts[new])
        self.facts[known : self.numbers.count, _COUNT] = 0
        agrees = self.facts[ids, _SIZE] == summary.facts[:, _SIZE]
        self.facts[ids[agrees], _COUNT] += summary.facts[agrees, _COUNT]
        for index in (~agrees).nonzero()[0].tolist():
            size, line, column, count = summary.facts[index].tolist()
            sizes = self.rivals[int(ids[index]), summary.names[index]]
            sizes.setdefault(size, [size, line, column, 0])[_COUNT] += count
        return ()

    def finish(self, complete: bool) -> Iterator[Found]:
        for (number, name), sizes in self.rivals.items():
            claims = [self.facts[number].tolist(), *sizes.values()]
            usual, *others = sorted(claims, key=lambda claim: (-claim[_COUNT], claim[_LINE]))
            note = Note(_place(usual), f"srcSize is {usual[_SIZE]} here")
            for claim in others:
                more = f" and on {plural(claim[_COUNT] - 1, 'later line')}" * (claim[_COUNT] > 1)
                message = (
                    f"srcSize of {quote(name)} is {claim[_SIZE]} here{more},"
                    f" but {usual[_SIZE]} on {plural(usual[_COUNT], 'other line')}"
                )
                yield Finding(_place(claim), message, related=(note,))


def _place(claim: list[int]) -> Place:
    return Place(claim[_LINE], claim[_COLUMN], claim[_COLUMN] + len(str(claim[_SIZE])))


@MAF.rule("MAF210", "src-size-conflict", ERROR)
class SrcSizeConflict(_OneSizeEach):
    """A `species.sequence` name has the same srcSize everywhere.

    Coordinates on the minus strand are counted from srcSize, so one of the two lands in the wrong
    place. Each size but the most frequent is reported once, where it first occurs.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s ant.c1 4 2 + 80 GG
                       ^^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s ant.c1 4 2 + 90 GG
    """

    @classmethod
    def summarise(cls, batch: MafBatch) -> Claims:
        claims, has_species = _claims(batch)
        return claims.take(has_species)


@MAF.rule("MAF211", "bare-src-size-conflict", WARNING)
class BareSrcSizeConflict(_OneSizeEach):
    """A name without a species has the same srcSize everywhere.

    Two genomes can both have a `chr1`, so this may be right. Readers cannot tell them apart.

    Bad:
        a
        s chr1 0 4 + 90 ACGT
        s chr1 7 4 + 50 ACGA
                     ^^

    Good:
        a
        s ant.chr1 0 4 + 90 ACGT
        s bee.chr1 7 4 + 50 ACGA
    """

    @classmethod
    def summarise(cls, batch: MafBatch) -> Claims:
        claims, has_species = _claims(batch)
        return claims.take(~has_species)
