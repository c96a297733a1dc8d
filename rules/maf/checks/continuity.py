"""The arithmetic of `i` lines between blocks."""

from collections.abc import Iterator
from typing import NamedTuple

from alnlint.framework import ERROR, FileRule, Finding, Found, Note, Place, Settings, arrays

from ..format import MAF, MafBatch
from ..model.annotations import matched
from ..model.rows import rows
from .statuses import SIDES


class _Side(NamedTuple):
    status: str
    bases: int
    place: Place

    def __str__(self) -> str:
        return f"{self.status} {self.bases}"


class _Row(NamedTuple):
    source: int  # a hash of src and strand
    line: int
    start: int
    end: int | None  # None if the row's size is in doubt
    left: _Side | None
    right: _Side | None


@MAF.rule("MAF405", "i-line-arithmetic", ERROR, default=False)
class ILineArithmetic(FileRule[list[_Row]]):
    """An `i` line's left side agrees with the last row of the same src and strand.

    With gap = this start - that end: C means a gap of 0, I a gap of the count, and T an overlap
    of the count. The left status and count also repeat that row's right ones. Dropping or sorting
    blocks breaks this, so it suits only a file as UCSC's tools wrote it.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        i ant.c1 N 0 I 5

        a
        s ant.c1 10 2 + 90 GG
        i ant.c1 I 5 N 0
                 ^^^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        i ant.c1 N 0 I 5

        a
        s ant.c1 9 2 + 90 GG
        i ant.c1 I 5 N 0
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.last: dict[int, _Row] = {}

    @classmethod
    def summarise(cls, batch: MafBatch) -> list[_Row]:
        s, i = rows(batch), matched(batch, "i")
        lines, owners = i.lines, i.row
        sides = []
        for side in SIDES:
            status, count = lines[f"{side}_STATUS"], lines[f"{side}_COUNT"]
            column = status.column
            places = map(
                Place,
                lines.line.tolist(),
                column.tolist(),
                (column + count.end - status.start).tolist(),
            )
            values = map(_Side, map(bytes.decode, status.raws()), count.ints.tolist(), places)
            sides.append(dict(zip(owners.tolist(), values, strict=True)))
        sources = arrays.combine(s.src.hashes, s.is_minus)
        columns = (sources, s.lines.line, s.start, s.start + s.size, s.has_wrong_size)
        return [
            _Row(
                source,
                line,
                start,
                None if is_wrong else end,
                sides[0].get(index),
                sides[1].get(index),
            )
            for index, (source, line, start, end, is_wrong) in enumerate(
                zip(*(column.tolist() for column in columns), strict=True)
            )
        ]

    def add(self, summary: list[_Row]) -> Iterator[Found]:
        for row in summary:
            before, self.last[row.source] = self.last.get(row.source), row
            if before and row.left and (fault := _fault(before, row, row.left)):
                yield fault


def _fault(before: _Row, row: _Row, left: _Side) -> Finding | None:
    right = before.right
    # N and n begin or end another chain on the same source, which need not continue this one.
    if left.status == "n" or (right and right.status == "n"):
        return None
    expected = {"C": 0, "I": left.bases, "T": -left.bases}.get(left.status)
    if before.end is not None and expected is not None and row.start - before.end != expected:
        message = (
            f"'{left}' means a gap of {expected}, but start - previous end is"
            f" {row.start} - {before.end} = {row.start - before.end}"
        )
        return Finding(left.place, message, related=(Note(Place(before.line), "the previous row"),))
    if right and right[:2] != left[:2]:
        message = f"the left side is '{left}', but the previous row's right side is '{right}'"
        return Finding(left.place, message, related=(Note(right.place, "that side"),))
    return None
