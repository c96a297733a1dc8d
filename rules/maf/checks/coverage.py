"""Positions of a source that occur in more than one row."""

import tempfile
from abc import abstractmethod
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnlint.framework import (
    ERROR,
    FileRule,
    Finding,
    Found,
    Note,
    Place,
    Settings,
    arrays,
    genomes,
    plural,
)
from alnlint.framework.model import Array

from ..format import MAF, MafBatch
from ..model.rows import rows

_INTERVAL = np.dtype(
    [("source", np.uint64), ("is_minus", np.bool_)]
    + [(name, np.int64) for name in ("start", "end", "line", "column", "width", "stored_at")]
)


class _Summary(NamedTuple):
    intervals: Array  # forward coordinates, and the place of one field
    texts: bytes


def _summarise(batch: MafBatch, field: str, with_texts: bool) -> _Summary:
    s = rows(batch)
    chosen = (s.is_exact if with_texts else ~s.has_wrong_size) & s.is_in_range & (s.size > 0)
    spans = s.lines[field].take(chosen)
    intervals = np.zeros(len(spans), _INTERVAL)
    # With the size, so that two genomes' chr1 are told apart.
    intervals["source"] = arrays.combine(s.src.hashes, s.src_size)[chosen]
    intervals["start"], intervals["end"] = (
        s.forward_start[chosen],
        (s.forward_start + s.size)[chosen],
    )
    intervals["line"], intervals["column"], intervals["width"] = (
        spans.line,
        spans.column,
        spans.length,
    )
    intervals["is_minus"] = s.is_minus[chosen]
    return _Summary(intervals, b"".join(spans.raws()) if with_texts else b"")


class _Overlaps(FileRule[_Summary]):
    """Keeps one interval a row, so memory follows the rows and not srcSize."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.intervals = [np.empty(0, _INTERVAL)]

    def add(self, summary: _Summary) -> tuple[()]:
        self.intervals.append(summary.intervals)
        return ()

    def finish(self, complete: bool) -> Iterator[Found]:
        every = np.concatenate(self.intervals)
        self.intervals.clear()
        order = np.lexsort((every["start"], every["source"]))
        ends = every["end"][np.lexsort((every["end"], every["source"]))]
        # With starts and ends each sorted, a cluster ends where all that has begun has ended.
        is_new = arrays.first_of_runs(every["source"][order])
        is_new |= every["start"][order] >= arrays.previous(ends, 0)
        firsts = is_new.nonzero()[0]
        lasts = np.append(firsts[1:], len(every))[: len(firsts)]
        for first, last in np.column_stack((firsts, lasts))[lasts - firsts > 1].tolist():
            yield from self.judge(every[np.sort(order[first:last])])

    @abstractmethod
    def judge(self, cluster: Array) -> Iterator[Finding]:
        """Rows that overlap, directly or through others, in file order."""


@MAF.rule("MAF401", "base-used-twice", ERROR, default=False)
class BaseUsedTwice(_Overlaps):
    """No position of a source is in two rows.

    Tools that project onto one genome need this. Alignments with paralogs break it on purpose.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s ant.c1 86 2 - 90 AC
                 ^^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s ant.c1 84 2 - 90 AC
    """

    @classmethod
    def summarise(cls, batch: MafBatch) -> _Summary:
        return _summarise(batch, "START", with_texts=False)

    def judge(self, cluster: Array) -> Iterator[Finding]:
        starts: list[
            int
        ] = []  # of disjoint stretches that are used, each with one row that uses it
        used: list[tuple[int, Place]] = []
        for start, end, line, column, width in cluster[
            ["start", "end", "line", "column", "width"]
        ].tolist():
            place = Place(line, column, column + width)
            low, high = bisect_right(starts, start), bisect_left(starts, end)
            low -= low > 0 and used[low - 1][0] > start
            pieces = [(start, (end, place))]
            if low < high:
                shared_from, other = max(start, starts[low]), used[low][1]
                count = plural(min(end, used[low][0]) - shared_from, "base")
                message = (
                    f"this row shares {count} with line {other.line},"
                    f" from forward position {shared_from}"
                )
                yield Finding(place, message, related=(Note(other, "the other row"),))
                if starts[low] < start:
                    pieces.insert(0, (starts[low], (start, other)))
                if used[high - 1][0] > end:
                    pieces.append((end, used[high - 1]))
            starts[low:high], used[low:high] = zip(*pieces, strict=True)


@MAF.rule("MAF402", "base-conflict", ERROR, default=False)
class BaseConflict(_Overlaps):
    """A position that is in two rows has the same letter in both.

    The strand is considered and case is ignored. A conflict means that the coordinates of one row
    are wrong. The rows' text is kept in a temporary file.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s ant.c1 2 2 + 90 G-A
                            ^
        s bee.c2 7 3 + 50 GCA

    Good:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s ant.c1 86 2 - 90 ac
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.texts = tempfile.TemporaryFile()  # noqa: SIM115

    @classmethod
    def summarise(cls, batch: MafBatch) -> _Summary:
        return _summarise(batch, "TEXT", with_texts=True)

    def add(self, summary: _Summary) -> tuple[()]:
        widths = summary.intervals["width"]
        summary.intervals["stored_at"] = self.texts.tell() + np.cumsum(widths) - widths
        self.texts.write(summary.texts)
        return super().add(summary)

    def finish(self, complete: bool) -> Iterator[Found]:
        with self.texts:
            yield from super().finish(complete)

    def _text(self, row: Array) -> bytes:
        self.texts.seek(int(row["stored_at"]))
        return self.texts.read(int(row["width"]))

    def _place(self, row: Array, position: int) -> Place:
        number = row["end"] - 1 - position if row["is_minus"] else position - row["start"]
        columns = np.flatnonzero(np.frombuffer(self._text(row), np.uint8) != ord("-"))
        column = int(row["column"] + columns[number])
        return Place(int(row["line"]), column, column + 1)

    def judge(self, cluster: Array) -> Iterator[Finding]:
        origin = int(cluster["start"].min())
        letters = np.zeros(int(cluster["end"].max()) - origin, np.uint8)
        owners = np.zeros(len(letters), np.int32)
        for number, row in enumerate(cluster):
            bases = genomes.canonical(self._text(row).replace(b"-", b""))
            own = np.frombuffer(
                genomes.reverse_complement(bases) if row["is_minus"] else bases, np.uint8
            )
            part = slice(row["start"] - origin, row["end"] - origin)
            is_new = letters[part] == 0
            conflicts = (~is_new & (letters[part] != own)).nonzero()[0]
            if len(conflicts):
                offset = conflicts[-1 if row["is_minus"] else 0]
                position, other = int(row["start"] + offset), cluster[owners[part][offset]]
                message = (
                    f"forward position {position} is '{own[offset]:c}' here,"
                    f" but '{letters[part][offset]:c}' on line {other['line']}"
                )
                message += f"; {len(conflicts)} bases conflict in all" if len(conflicts) > 1 else ""
                note = Note(self._place(other, position), "the other row")
                yield Finding(self._place(row, position), message, related=(note,))
            letters[part][is_new], owners[part][is_new] = own[is_new], number
