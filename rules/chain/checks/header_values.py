"""Ids, scores and sizes that are legal, but that some reader cannot take."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnlint.framework import (
    ERROR,
    WARNING,
    FileRule,
    Finding,
    Findings,
    Found,
    Ints,
    Note,
    Place,
    Settings,
    arrays,
)
from alnlint.framework.common_checks import LARGEST_INT32, above_32_bits
from alnlint.framework.fixes import EditTable, Pieces, with_fixes
from alnlint.framework.gathering import WholeFileRule
from alnlint.framework.model import Array
from alnlint.framework.places import place_of, placed
from alnlint.framework.repeats import FirstUses

from ..format import CHAIN, ChainBatch
from ..grammar import GRAMMAR, Role
from ..model.headers import sides
from ..model.lines import broken_lines

_LONGEST_END = 64
_HOW_IDS_ARE_READ = (
    "UCSC's tools keep 32 bits of an id's first number, and count missing ids up from 1"
)


class _Ids(NamedTuple):
    used: Ints
    lacking: Array  # for each header without one, the place of its qEnd


@CHAIN.rule("CHN520", "missing-chain-id", WARNING, default=False, fix="unsafe")
class MissingChainId(WholeFileRule[_Ids]):
    """A header ends with an id.

    The fix gives a chain the lowest id that no other in the file has. That is unsafe, since a net
    file may know the chain by another.

    Bad:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12
                                               ^^
        9

    Good:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        9
    """

    @classmethod
    def summarise(cls, batch: ChainBatch) -> _Ids:
        ids, q_end = batch.lines("header").fields("ID", "Q_END")
        q_end, ids = q_end.take(~ids.present), ids.take(ids.present)
        whole = GRAMMAR.parse(ids, "id")["ID_NUMBER"]  # readers take 43.1 for 43
        return _Ids(
            used=np.append(whole.ints, _ids_of_broken_headers(batch)),
            lacking=placed(q_end),
        )

    def finish(self, complete: bool) -> Iterator[Found]:
        """Only the whole file shows which ids are free."""
        if not any(len(batch.lacking) for batch in self.summaries):
            return
        used, lacking = map(np.concatenate, zip(*self.summaries, strict=True))
        numbers = np.arange(1, len(used) + len(lacking) + 1)
        free = numbers[~np.isin(numbers, used)]

        def edits(at: Ints) -> EditTable:
            line, end = (lacking[name][at].astype(np.int64) for name in ("line", "end_column"))
            return EditTable(
                line, end, end, np.arange(len(at)), Pieces.of_numbers(free[at]).after(b" ")
            )

        found = Findings(
            lacking["line"], lambda i: Finding(place_of(lacking[i]), "no id follows qEnd")
        )
        yield with_fixes(
            found, np.arange(len(lacking)), lambda i: f"give it the id {free[i]}", edits, safe=False
        )


def _ids_of_broken_headers(batch: ChainBatch) -> Ints:
    """The numbers that they end with, which will be their ids once they are mended."""
    headers = broken_lines(batch, Role.HEADER)
    ends = headers.part(np.maximum(headers.start, headers.end - _LONGEST_END), headers.end)
    words = GRAMMAR.parse(ends, "spacing").all("FIELD")
    last = GRAMMAR.parse(words.take(arrays.last_of_runs(words.owner)), "id")
    return last.of("id")["ID_NUMBER"].ints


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
    ids = GRAMMAR.parse(ids.take(ids.present), "id")
    yield ids.report(
        ids["ID_SUFFIX"].present | (ids["ID_NUMBER"].ints > LARGEST_INT32),
        lambda i: f"the id {ids.quoted(i)} is no integer of 32 bits",
    )


@CHAIN.rule("CHN522", "repeated-chain-id", WARNING, default=False)
class RepeatedChainId(FileRule[Array]):
    """No two chains have the same id.

    liftOver does not mind, but UCSC's tools that look up a net's chains by their ids do. They read
    an id's leading digits into 32 bits, so `43.1` and `43.2` are one id. They number the chains
    that have none from 1.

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

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._first_uses = FirstUses()
        self._numbered = 0  # the chains so far that have no id

    @classmethod
    def summarise(cls, batch: ChainBatch) -> Array:
        headers = batch.lines("header")
        ids, q_end = headers.fields("ID", "Q_END")
        written = np.zeros(len(headers), np.int64)
        written[ids.present] = GRAMMAR.parse(ids.take(ids.present), "id")["ID_NUMBER"].ints
        last_field = headers.part(
            np.where(ids.present, ids.start, q_end.start), np.where(ids.present, ids.end, q_end.end)
        )
        return placed(
            last_field,
            id=written.astype(np.int32),
            has_id=ids.present,
            is_plain=ids.present & (ids.find(b".i") < 0) & (written <= LARGEST_INT32),
        )

    def add(self, summary: Array) -> Iterator[Found]:
        given = self._numbered + np.cumsum(~summary["has_id"])
        self._numbered += int((~summary["has_id"]).sum())
        ids = np.where(summary["has_id"], summary["id"], given)
        numbers, is_repeat = self._first_uses.add(arrays.combine(ids.astype(np.uint64)), summary)
        ids, own, first = (
            ids[is_repeat],
            summary[is_repeat],
            self._first_uses.records[numbers[is_repeat]],
        )

        def finding(index: int) -> Finding:
            earlier = place_of(first[index])
            return Finding(
                place_of(own[index]),
                f"the id {ids[index]} is already used on line {earlier.line}",
                None if own[index]["is_plain"] and first[index]["is_plain"] else _HOW_IDS_ARE_READ,
                (Note(earlier, "its first use"),),
            )

        yield Findings(own["line"], finding)


class _Score(NamedTuple):
    value: float
    text: str
    place: Place
    is_suppressed: bool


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
        """The batch's first and last score, and the two around each rise that may be reported."""
        scores = batch.lines("header")["SCORE"]
        values = np.array(list(map(float, scores.raws())))
        is_suppressed = cls.is_suppressed(batch, scores.line)
        rises = np.flatnonzero(values[1:] > values[:-1]) + 1
        rises = np.append(rises[is_suppressed[rises]], rises[~is_suppressed[rises]][:1])
        kept = sorted({0, *(rises - 1), *rises, len(values) - 1}) if len(values) else []
        return [
            _Score(values[i], scores.quoted(i), scores.place(i), is_suppressed[i]) for i in kept
        ]

    def add(self, summary: list[_Score]) -> Iterator[Found]:
        for score in summary:
            last, self._last = self._last, score
            if last and score.value > last.value and not self._is_reported:
                self._is_reported = not score.is_suppressed
                yield Finding(
                    score.place,
                    f"the score rises from {last.text} to {score.text}",
                    "chainNet needs falling scores; chainSort puts them in that order",
                    related=(Note(last.place, "the chain before"),),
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
    return (above_32_bits(side.size, side.labels.size) for side in sides(batch))
