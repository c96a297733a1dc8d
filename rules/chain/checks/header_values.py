"""Ids, scores and sizes that are legal, but that some reader cannot take."""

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
    Note,
    Place,
    Spans,
    unsafe_fix,
)
from alnlint.framework.repeats import Names, RepeatedNames
from alnlint.framework.sides import Side

from ..format import CHAIN, ChainBatch
from ..model.headers import sides

_LARGEST_INT32 = 2**31 - 1


class _Unnumbered(NamedTuple):
    chains: int  # in the batch
    number: Ints  # of each that lacks an id, from 1
    q_end: Spans


@CHAIN.rule("CHN520", "missing-chain-id", WARNING, default=False, fix="unsafe")
class MissingChainId(FileRule[_Unnumbered]):
    """A header ends with an id.

    The fix gives a chain its number in the file. That is unsafe, since another chain may have this
    id, and a net file may know the chain by another.

    Bad:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12
                                               ^^
        9

    Good:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        9
    """

    _chains_before = 0

    @classmethod
    def summarise(cls, batch: ChainBatch) -> _Unnumbered:
        headers = batch.all.take(batch.all.is_a("header"))
        lacking = np.flatnonzero(headers.sound & ~headers["ID"].present)
        return _Unnumbered(len(headers), lacking + 1, headers["Q_END"].take(lacking))

    def add(self, summary: _Unnumbered) -> list[Found]:
        numbers = summary.number + self._chains_before
        self._chains_before += summary.chains

        def finding(index: int) -> Finding:
            place, number = summary.q_end.place(index), numbers[index]
            fix = unsafe_fix(f"give it the id {number}", place.insert_after(f" {number}"))
            return Finding(place, "no id follows qEnd", fix=fix)

        return [summary.q_end.each(None, finding)]


@CHAIN.rule("CHN521", "unusual-chain-id", WARNING, default=False)
def unusual_chain_id(batch: ChainBatch) -> Iterator[Found]:
    """An id is an integer of at most 2,147,483,647.

    Bad:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 43.1
                                                  ^^^^
        9

    Good:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 43
        9
    """
    ids = batch.lines("header")["ID"]
    ids = ids.take(ids.present)
    yield ids.each(
        (ids.find(b".") >= 0) | (ids.ints > _LARGEST_INT32),
        lambda i: Finding(ids.place(i), f"the id {ids.quoted(i)} is no integer of 32 bits"),
    )


@CHAIN.rule("CHN522", "repeated-chain-id", WARNING, default=False)
class RepeatedChainId(RepeatedNames):
    """No two chains have the same id.

    liftOver does not mind, but UCSC's tools that look up a net's chains by their ids do.

    Bad:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        9

        chain 80 chr1 500 + 30 39 chr2 400 + 23 32 1
                                                   ^
        9

    Good:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        9

        chain 80 chr1 500 + 30 39 chr2 400 + 23 32 2
        9
    """

    noun = "id"

    @classmethod
    def summarise(cls, batch: ChainBatch) -> Names:
        ids = batch.lines("header")["ID"]
        return Names.of(ids.take(ids.present))


class _Score(NamedTuple):
    value: float
    text: str
    place: Place


@CHAIN.rule("CHN523", "rising-chain-score", WARNING, default=False)
class RisingChainScore(FileRule[list[_Score]]):
    """The chains are sorted by score, highest first.

    chainNet needs that, and liftOver does not. Only the first rise in a file is reported.

    Bad:
        chain 80 chr1 500 + 30 39 chr2 400 + 23 32 2
        9

        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
              ^^
        9

    Good:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        9

        chain 80 chr1 500 + 30 39 chr2 400 + 23 32 2
        9
    """

    _last: _Score | None = None
    _is_reported = False

    @classmethod
    def summarise(cls, batch: ChainBatch) -> list[_Score]:
        """The batch's first and last score, and the two around its first rise."""
        scores = batch.lines("header")["SCORE"]
        values = np.array(list(map(float, scores.raws())))
        rises = np.flatnonzero(values[1:] > values[:-1])[:1].tolist()
        kept = [0, *rises, *(rise + 1 for rise in rises), len(values) - 1] if len(values) else []
        return [_Score(values[i], scores.quoted(i), scores.place(i)) for i in kept]

    def add(self, summary: list[_Score]) -> Iterator[Found]:
        for score in summary:
            last, self._last = self._last, score
            if last and score.value > last.value and not self._is_reported:
                self._is_reported = True
                yield Finding(
                    score.place,
                    f"the score rises from {last.text} to {score.text}",
                    "chainNet needs falling scores; chainSort puts them in that order",
                    related=(Note(last.place, "the chain before"),),
                )


def _large_sizes(side: Side) -> Found:
    size, label = side.size, side.labels.size
    return size.each(
        size.ints > _LARGEST_INT32,
        lambda i: Finding(size.place(i), f"{label} {size.ints[i]} is above {_LARGEST_INT32}"),
    )


@CHAIN.rule("CHN524", "chain-beyond-32-bits", ERROR, default=False)
def chain_beyond_32_bits(batch: ChainBatch) -> Iterator[Found]:
    """tSize and qSize, and so all coordinates, are at most 2,147,483,647.

    Bad:
        chain 90 chr1 2400000000 + 10 19 chr2 400 + 3 12 1
                      ^^^^^^^^^^
        9

    Good:
        chain 90 chr1_part1 1200000000 + 10 19 chr2 400 + 3 12 1
        9
    """
    yield from map(_large_sizes, sides(batch))
