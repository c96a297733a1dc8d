"""The arithmetic of `i` lines between blocks."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import (
    ERROR,
    FileRule,
    Finding,
    Findings,
    Found,
    Note,
    Place,
    Settings,
    arrays,
)
from alnlint.framework.model import Array
from alnlint.framework.overlaps import EarlierRows
from alnlint.framework.places import place_of

from ..format import MAF, MafBatch
from ..model.annotations import matched
from ..model.rows import rows

# One side of a row's `i` line, with its place. The status is 0 if there is no such line.
_SIDE = np.dtype([(name, np.int64) for name in ("status", "count", "line", "column", "end_column")])
# The source is a hash of src and strand. The end is -1 if the row's size is in doubt.
_ROW = np.dtype(
    [
        ("source", "u8"),
        ("line", "i8"),
        ("start", "i8"),
        ("end", "i8"),
        ("LEFT", _SIDE),
        ("RIGHT", _SIDE),
    ]
)


@MAF.rule("MAF405", "i-line-arithmetic", ERROR, default=False)
class ILineArithmetic(FileRule[Array]):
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
        self.previous = EarlierRows(highest="line")

    @classmethod
    def summarise(cls, batch: MafBatch) -> Array:
        s, i = rows(batch), matched(batch, "i")
        table = np.zeros(len(s), _ROW)
        table["source"], table["line"] = arrays.combine(s.src.hashes, s.is_minus), s.lines.line
        table["start"], table["end"] = s.start, np.where(s.has_wrong_size, -1, s.start + s.size)
        for name in ("LEFT", "RIGHT"):
            side, (status, count) = table[name], i.lines.fields(f"{name}_STATUS", f"{name}_COUNT")
            side["status"][i.row], side["count"][i.row] = status.first_byte, count.ints
            side["line"][i.row], side["column"][i.row] = status.line, status.column
            side["end_column"][i.row] = status.column + count.end - status.start
        return table

    def add(self, summary: Array) -> Iterator[Found]:
        before = self.previous.add(summary)
        left, right = summary["LEFT"], before["RIGHT"]
        is_c, is_i, is_t, is_n = (left["status"] == letter for letter in b"CITn")
        # Status n begins or ends another chain on the same source, which need not continue this.
        continues = (
            (before["line"] > 0) & (left["status"] > 0) & ~is_n & (right["status"] != ord("n"))
        )
        gap = summary["start"] - before["end"]
        expected = left["count"] * is_i - left["count"] * is_t
        has_wrong_gap = (is_c | is_i | is_t) & (before["end"] >= 0) & (gap != expected)
        differs = (right["status"] != left["status"]) | (right["count"] != left["count"])
        faulty = np.flatnonzero(continues & (has_wrong_gap | (differs & (right["status"] > 0))))

        def finding(number: int) -> Finding:
            row = faulty[number]
            if has_wrong_gap[row]:
                message = (
                    f"{_quoted(left[row])} means a gap of {expected[row]}, but start - previous end"
                    f" is {summary['start'][row]} - {before['end'][row]} = {gap[row]}"
                )
                note = Note(Place(int(before["line"][row])), "the previous row")
            else:
                message = (
                    f"the left side is {_quoted(left[row])},"
                    f" but the previous row's right side is {_quoted(right[row])}"
                )
                note = Note(place_of(right[row]), "that side")
            return Finding(place_of(left[row]), message, related=(note,))

        yield Findings(left["line"][faulty], finding)


def _quoted(side: Array) -> str:
    return f"'{side['status']:c} {side['count']}'"
