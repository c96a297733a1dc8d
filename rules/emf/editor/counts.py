"""Counts the residues of each column of a block, over all the batches that it spans."""

from typing import NamedTuple

import numpy as np

from alnlint.framework import Ints
from alnlint.framework.editor import Cursor

from ..model.blocks import blocks
from ..model.columns import widths
from ..model.context import Context, EmfBatch
from ..model.rows import residue_grid, residues_by_column, rows


class Counts(NamedTuple):
    residues: Ints  # by SEQ line. A bad row is taken to have a residue in every column.
    bad_rows: int

    def plus(self, other: "Counts") -> "Counts":
        return Counts(self.residues + other.residues, self.bad_rows + other.bad_rows)


class _Ends(NamedTuple):
    """The parts of blocks that a batch may share with its neighbours."""

    first: Counts | None  # None unless the batch starts among the rows of a block
    last: Counts | None
    is_one_block: bool


def _count(batch: EmfBatch, block: int, stop: int | None = None) -> Counts:
    """`stop` is the index of the first row that is not counted."""
    table, width = rows(batch), widths(batch).seqs
    is_counted = table.block == block
    if stop is not None:
        is_counted[stop:] = False
    is_right = is_counted & table.is_right
    bad_rows, residues = int(is_counted.sum() - is_right.sum()), np.zeros(width[block], np.int64)
    if is_right.any():
        grid, height = residue_grid(batch, is_right, width), is_right.sum(keepdims=True)
        residues = residues_by_column(grid, height, width[[block]])
    return Counts(residues + bad_rows, bad_rows)


def _ends(batch: EmfBatch) -> _Ends:
    count, is_continued = len(blocks(batch)), batch.context.is_in_grid
    first = _count(batch, 0) if is_continued else None
    if is_continued and count == 1:
        return _Ends(first, first, is_one_block=True)
    return _Ends(first, _count(batch, count - 1) if count else None, is_one_block=False)


def heading_of(cursor: Cursor[Context], block: int) -> tuple[int, int]:
    """The batch that has the heading of a block of the cursor's batch, and its index there."""
    number = cursor.number
    if not blocks(cursor.batch).is_continued[block]:
        return number, block
    number -= 1
    while cursor.batches.summary(number, _ends).is_one_block:
        number -= 1
    return number, len(blocks(cursor.batches.batch(number))) - 1


def count_residues(cursor: Cursor[Context], row: int) -> tuple[Counts, Counts]:
    """Those above a row of the cursor's batch, and those of its whole block."""
    batch, batches = cursor.batch, cursor.batches
    block = int(rows(batch).block[row])
    above, whole = _count(batch, block, row), _count(batch, block)
    for number in range(heading_of(cursor, block)[0], cursor.number):
        if part := batches.summary(number, _ends).last:
            above, whole = above.plus(part), whole.plus(part)
    number, goes_on = cursor.number + 1, block == len(blocks(batch)) - 1
    while goes_on and batches.has(number) and (ends := batches.summary(number, _ends)).first:
        whole, number, goes_on = whole.plus(ends.first), number + 1, ends.is_one_block
    return above, whole
