"""Counts the residues of each column of a block, over all the batches that it spans."""

import numpy as np

from alnlint.framework import Ints
from alnlint.framework.editor import Cursor, Edges

from ..model.blocks import blocks
from ..model.columns import widths
from ..model.context import Context, EmfBatch
from ..model.rows import residue_grid, residues_by_column, rows


def _count(batch: EmfBatch, block: int, stop: int | None = None) -> Ints:
    """The residues of each column, and then the bad rows. Row `stop` is the first not counted."""
    table, width = rows(batch), widths(batch).seqs
    is_counted = table.block == block
    if stop is not None:
        is_counted[stop:] = False
    is_right, residues = is_counted & table.is_right, np.zeros(width[block], np.int64)
    if is_right.any():
        grid, height = residue_grid(batch, is_right, width), is_right.sum(keepdims=True)
        residues = residues_by_column(grid, height, width[[block]])
    return np.append(residues, is_counted.sum() - is_right.sum())


def _edges(batch: EmfBatch) -> Edges:
    count, is_continued = len(blocks(batch)), batch.context.is_in_grid
    rest = _count(batch, 0) if is_continued else 0
    return Edges(rest, _count(batch, count - 1) if count > is_continued else None)


def heading_of(cursor: Cursor[Context], block: int) -> tuple[EmfBatch, int]:
    """The batch that has the heading of a block of the cursor's batch, and its index there."""
    if not blocks(cursor.batch).is_continued[block]:
        return cursor.batch, block
    batch = cursor.batches.batch(cursor.earlier_part(_edges)[0])
    return batch, len(blocks(batch)) - 1


def count_residues(cursor: Cursor[Context], row: int, column: int) -> tuple[int, int, int]:
    """A column's residues above a row, the bad rows above it, and the residues of the whole column.

    A bad row is taken to have a residue in every column.
    """
    table, block = blocks(cursor.batch), int(rows(cursor.batch).block[row])
    earlier = cursor.earlier_part(_edges)[1] if table.is_continued[block] else 0
    later = cursor.later_part(_edges) if block == len(table) - 1 else 0
    above = earlier + _count(cursor.batch, block, row)
    whole = earlier + _count(cursor.batch, block) + later
    return int(above[column] + above[-1]), int(above[-1]), int(whole[column] + whole[-1])
