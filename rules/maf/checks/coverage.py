"""Positions of a source that occur in more than one row."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO

import numpy as np

from alnlint.framework import (
    ERROR,
    FileRule,
    Finding,
    Findings,
    Found,
    Ints,
    Mask,
    Note,
    Place,
    Settings,
    arrays,
    genomes,
    plural,
)
from alnlint.framework.model import Array
from alnlint.framework.overlaps import LONGEST_RANGE, NoOverlaps, Overlaps
from alnlint.framework.places import place_of

from ..format import MAF, MafBatch
from ..model.intervals import intervals
from ..model.rows import rows
from ..repair.commands import DROP_OVERLAPS

_BASE_USED_TWICE = "MAF401"
_TEXT_AT_ONCE = 1 << 18


def _has_positions(batch: MafBatch) -> Mask:
    s = rows(batch)
    return ~s.has_wrong_size & s.is_in_range & (s.size > 0) & (s.size < LONGEST_RANGE)


@MAF.rule(_BASE_USED_TWICE, "base-used-twice", ERROR, default=False)
class BaseUsedTwice(NoOverlaps):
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
    def summarise(cls, batch: MafBatch) -> Array:
        return intervals(batch, _has_positions(batch), "START")

    def finding(self, own: Array, other: Array) -> Finding:
        start, end = max(own["start"], other["start"]), min(own["end"], other["end"])
        message = (
            f"this row shares {plural(end - start, 'base')} with line {other['line']},"
            f" from forward position {start}"
        )
        return Finding(place_of(own), message, related=(Note(place_of(other), "the other row"),))


@MAF.rule("MAF536", "target-overlaps", ERROR, default=False)
class TargetOverlaps(BaseUsedTwice):
    """No position of the target is in two rows.

    `target-missing` says which src that is. The blocks may come in any order.

    Bad:
        a
        s ant.c1 2 4 + 90 GTAC

        a
        s ant.c1 0 4 + 90 ACGT
                 ^

    Good:
        a
        s ant.c1 2 4 + 90 GTAC

        a
        s ant.c1 0 2 + 90 AC
    """

    @classmethod
    def summarise(cls, batch: MafBatch) -> Array:
        is_target = rows(batch).src.equals(batch.context.target)
        is_left_to_us = _BASE_USED_TWICE not in batch.settings.rules
        return intervals(batch, _has_positions(batch) & is_target & is_left_to_us, "START")

    def finding(self, own: Array, other: Array) -> Finding:
        return super().finding(own, other)._replace(help=DROP_OVERLAPS)


@MAF.rule("MAF402", "base-conflict", ERROR, default=False)
class BaseConflict(FileRule[tuple[Array, bytes]]):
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
        self.tables: list[Array] = []
        self.texts = _scratch_file()

    @classmethod
    def summarise(cls, batch: MafBatch) -> tuple[Array, bytes]:
        """The intervals, and their texts as lines."""
        s = rows(batch)
        chosen = _has_positions(batch) & s.is_exact
        return intervals(batch, chosen, "TEXT"), bytes(s.text.take(chosen).as_lines().source.data)

    def add(self, summary: tuple[Array, bytes]) -> tuple[()]:
        self.tables.append(summary[0])
        self.texts.write(summary[1])
        return ()

    def finish(self, complete: bool) -> Iterator[Found]:
        table, self.tables = np.concatenate(self.tables), []
        overlaps, stored_at = Overlaps(table), np.cumsum(table["width"] + 1) - table["width"] - 1
        del table
        with self.texts, _scratch_file() as scratch:
            if len(overlaps.rows):
                letters = np.memmap(scratch, np.uint8, "w+", shape=int(overlaps.bounds[-1]))
                yield _Letters(overlaps, self.texts, stored_at[overlaps.index], letters).conflicts()


def _scratch_file() -> IO[bytes]:
    import tempfile

    return tempfile.TemporaryFile()


@dataclass(eq=False, repr=False)
class _Letters:
    overlaps: Overlaps
    texts: IO[bytes]
    stored_at: Ints  # for each of the overlapping rows, where `texts` has its text
    first_letters: Array  # for each position of the overlaps' axis; 0 until a row has it

    def conflicts(self) -> Findings:
        overlaps = self.overlaps
        is_faulty = np.zeros(len(overlaps.rows), np.bool_)
        firsts = np.flatnonzero(arrays.first_of_runs(self.stored_at // _TEXT_AT_ONCE))
        by_first_row = overlaps.first_row.argsort()
        cuts = overlaps.first_row[by_first_row].searchsorted(np.append(firsts, len(is_faulty)))
        groups = np.split(np.arange(len(is_faulty)), firsts[1:])
        for chosen, segments in zip(groups, np.split(by_first_row, cuts[1:])[:-1], strict=True):
            start, length = overlaps.start[chosen], overlaps.end[chosen] - overlaps.start[chosen]
            letters, line_start = self._letters(chosen), arrays.offsets(length + 1)
            shift = (line_start - start)[overlaps.first_row[segments] - chosen[0]]
            self._keep(segments, letters, shift)
            first = genomes.lines_at(self.first_letters.data, start, length)
            differing = np.flatnonzero(letters != np.frombuffer(first, np.uint8))
            is_faulty[chosen[line_start.searchsorted(differing, "right") - 1]] = True
        faulty = np.flatnonzero(is_faulty)
        return Findings(overlaps.rows["line"][faulty], lambda number: self._finding(faulty[number]))

    def _keep(self, segments: Ints, letters: Array, shift: Ints) -> None:
        """Sets the first letters of some segments. A position plus `shift` is in `letters`."""
        start = self.overlaps.bounds[segments]
        length = self.overlaps.bounds[segments + 1] - start
        genomes.copy_ranges(letters.data, start + shift, length, self.first_letters.data, start)

    def _stored(self, chosen: Ints) -> bytes:
        """From the text of the first of some rows to that of the last."""
        first, last = chosen[0], chosen[-1]
        self.texts.seek(self.stored_at[first])
        end = self.stored_at[last] + self.overlaps.rows["width"][last]
        return self.texts.read(end - self.stored_at[first])

    def _letters(self, chosen: Ints) -> Array:
        """A line for each row, with its bases as the plus strand has them."""
        table, start = self.overlaps.rows, self.stored_at[chosen] - self.stored_at[chosen[0]]
        texts, width = memoryview(self._stored(chosen)), table["width"][chosen]
        lines = genomes.on_plus_strand(texts, start, width, table["is_minus"][chosen])
        return np.frombuffer(lines, np.uint8)

    def _place(self, row: int, position: int) -> Place:
        interval, text = self.overlaps.rows[row], self._stored(np.array([row]))
        columns = np.flatnonzero(np.frombuffer(text, np.uint8) != ord("-"))
        on_plus = columns[::-1] if interval["is_minus"] else columns
        column = int(interval["column"] + on_plus[position - self.overlaps.start[row]])
        return Place(int(interval["line"]), column, column + 1)

    def _finding(self, row: int) -> Finding:
        interval, start = self.overlaps.rows[row], self.overlaps.start[row]
        letters = self._letters(np.array([row]))[:-1]
        conflicts = np.flatnonzero(self.first_letters[start : start + len(letters)] != letters)
        offset = conflicts[-1 if interval["is_minus"] else 0]  # the first in the row's text
        position = start + offset
        other = self._place(self.overlaps.first_row_at(position), position)
        message = (
            f"forward position {interval['start'] + offset} is '{letters[offset]:c}' here,"
            f" but '{self.first_letters[position]:c}' on line {other.line}"
        )
        if len(conflicts) > 1:
            message += f"; {len(conflicts)} bases conflict in all"
        return Finding(self._place(row, position), message, related=(Note(other, "the other row"),))
