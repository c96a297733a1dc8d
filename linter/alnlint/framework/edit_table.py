"""Many edits as columns, and which of them get in each other's way."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby
from typing import Self

import numpy as np

from alnlint.diagnostics import Edit, Fix
from alnlint.framework.table import Table
from alnlint.scanning import arrays
from alnlint.scanning.arrays import Ints
from alnlint.scanning.pieces import Pieces
from alnlint.wording import decode, encode

_COLUMN_BITS = 38
TO_NEXT_LINE = (1 << _COLUMN_BITS) - 1  # as an end column: the rest of the line, with its line end


class EditTable(Table):
    """Each edit is within one line. Those of one fix are applied together or not at all."""

    line: Ints
    column: Ints
    end_column: Ints
    fix: Ints  # a number for each fix
    text: Pieces

    @classmethod
    def of(cls, fixes: Sequence[Fix]) -> Self:
        edits = [edit for fix in fixes for edit in fix.edits]
        ends = [edit.end_column if edit.end_line == edit.line else TO_NEXT_LINE for edit in edits]
        return cls(
            line=np.array([edit.line for edit in edits], np.int64),
            column=np.array([edit.column for edit in edits], np.int64),
            end_column=np.array(ends, np.int64),
            fix=np.array([n for n, fix in enumerate(fixes) for _ in fix.edits], np.int64),
            text=Pieces.of([encode(edit.text) for edit in edits]),
        )

    @classmethod
    def joined(cls, tables: Sequence[Self]) -> Self:
        """The result holds on to no other text than its own."""
        places = zip(*((t.line, t.column, t.end_column, t.fix) for t in tables), strict=True)
        line, column, end_column, fix = map(np.concatenate, places)
        return cls(line, column, end_column, fix, Pieces.joined([table.text for table in tables]))

    def in_order(self) -> Self:
        """By place. Edits at one place keep their order."""
        return self.take(np.lexsort((self.end_column, self.column, self.line)))

    def edits(self) -> list[Edit]:
        places = (self.line.tolist(), self.column.tolist(), self.end_column.tolist())
        return [
            Edit(line, start, line, end, text)
            if end != TO_NEXT_LINE
            else Edit(line, start, line + 1, 1, text)
            for line, start, end, text in zip(*places, map(decode, self.text.raws()), strict=True)
        ]

    def clear_of(self, others: "EditTable") -> Self:
        """Leaves out each fix that overlaps one of `others`, which do not overlap each other."""
        shared = arrays.index_in(self.line, others.line)
        if not (on_shared_line := shared >= 0).any():
            return self
        # A place becomes one number, in which an index stands for the line.
        own, line = self.take(on_shared_line), shared[on_shared_line] << _COLUMN_BITS
        their_line = arrays.first_equal(others.line) << _COLUMN_BITS
        starts, ends = (np.sort(their_line + at) for at in (others.column, others.end_column))
        ended = ends.searchsorted(line + own.column, "right")
        overlaps = starts.searchsorted(line + own.end_column) > ended
        return self.take(~np.isin(self.fix, own.fix[overlaps])) if overlaps.any() else self

    def without_overlaps(self) -> Self:
        """Leaves out each fix that overlaps one before it that is kept."""
        first_on_line = arrays.first_equal(self.line)
        doubtful = self.take(np.bincount(first_on_line)[first_on_line] > 1)
        columns = (doubtful.fix, doubtful.line, doubtful.column, doubtful.end_column)
        rows = zip(*(column.tolist() for column in columns), strict=True)
        taken: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
        left_out = []
        for fix, own in groupby(rows, key=lambda row: row[0]):
            places = [row[1:] for row in own]
            if any(a < stop and start < b for line, start, stop in places for a, b in taken[line]):
                left_out.append(fix)
                continue
            for line, start, stop in places:
                taken[line].append((start, stop))
        return self.take(~np.isin(self.fix, left_out))


Fixes = list[Fix | EditTable]  # the fixes in one table do not overlap each other
