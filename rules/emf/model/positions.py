"""Adds the genome position to the finding about the first faulty residue of each block.

The position follows from the residues above the cell. It can be trusted only if the whole column
agrees with its coordinates, so in a block that spans batches the finding waits for the block's end.
"""

from abc import abstractmethod
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from alnlint.framework import Finding, Found, Mask, arrays
from alnlint.framework.records import RecordRule, Split

from .blocks import blocks, is_open
from .columns import columns, widths
from .context import EmfBatch
from .grammar import Subformat
from .rows import GAPS, residue_grid, rows
from .totals import Totals, split_blocks


class FaultyCells(NamedTuple):
    """At most one for each row. `describe` gives a row's finding and its cell's column, if any."""

    where: Mask
    describe: Callable[[int], tuple[Finding, int | None]]


class FirstFault(NamedTuple):
    finding: Finding
    seq: int | None  # the SEQ column whose coordinates apply; None if the position is unknown
    residues_above: int

    def after(self, earlier_rows: Totals) -> "FirstFault":
        if self.seq is None or earlier_rows.blocks.bad_rows[0]:
            return self._replace(seq=None)
        residues = self.residues_above + int(earlier_rows.residues[self.seq])
        return self._replace(residues_above=residues)

    def located(self, totals: Totals, block: int) -> Finding:
        if self.seq is None:
            return self.finding
        seq, expected = self.seq + int(totals.blocks.seqs[:block].sum()), totals.expected
        start, span = int(expected.start[seq]), int(expected.span[seq])
        fills_span = totals.residues[seq] <= span <= totals.residues[seq] + totals.bad_rows_of(seq)
        if not (start and fills_span and self.residues_above < span and totals.is_countable[seq]):
            return self.finding
        offset = span - 1 - self.residues_above if expected.is_minus[seq] else self.residues_above
        position = f"at position {start + offset} of {expected.region.quoted(seq)}"
        return self.finding._replace(message=f"{self.finding.message}, {position}")


def _first_fault(batch: EmfBatch, cells: FaultyCells, row: int) -> FirstFault:
    finding, column = cells.describe(row)
    table, block = rows(batch), rows(batch).block[row]
    is_score = columns(batch).is_score[columns(batch).block == block]
    is_above = np.zeros(len(table), np.bool_)
    is_above[blocks(batch).first_row[block] : row] = True
    is_residue = column is not None and column < len(is_score) and not is_score[column]
    if not is_residue or not table.is_right[is_above].all():
        return FirstFault(finding, None, 0)
    seq, gaps = int((~is_score[:column]).sum()), GAPS
    if batch.context.subformat is Subformat.RESEQUENCING:  # the individuals follow the reference
        seq, gaps = 0, b"-"
    grid = residue_grid(batch, is_above, widths(batch).seqs)
    return FirstFault(
        finding, seq, len(grid.byte_at(grid.start + seq).tobytes().translate(None, gaps))
    )


def _must_wait(batch: EmfBatch) -> Mask:
    """The blocks with known columns that span batches, unless the file ends before their //."""
    spans_batches = is_open(batch) | (blocks(batch).is_continued & ~blocks(batch).is_last)
    return spans_batches & (widths(batch).seqs > 0)


class LongBlock(NamedTuple):
    """A block that spans batches, with the first fault in each of them that has one."""

    totals: Totals
    faults: list[FirstFault]

    def followed_by(self, rest: "LongBlock") -> "LongBlock":
        later = [fault.after(self.totals) for fault in rest.faults]
        return LongBlock(self.totals.followed_by(rest.totals), self.faults + later)


class CellRule(RecordRule[LongBlock]):
    """A rule about single cells. A subclass gives `faulty_cells`, which is asked twice a batch."""

    @staticmethod
    @abstractmethod
    def faulty_cells(batch: EmfBatch) -> FaultyCells: ...

    @classmethod
    def check_batch(cls, batch: EmfBatch) -> Iterator[Found]:
        cells, table = cls.faulty_cells(batch), rows(batch)
        if not cells.where.any():
            return
        is_first = arrays.first_in_group(table.block, cells.where)
        is_whole = blocks(batch).has_data & ~is_open(batch)

        def finding(row: int) -> Finding:
            block, totals = table.block[row], split_blocks(batch).whole
            if not (is_first[row] and is_whole[block] and totals):
                return cells.describe(row)[0]
            return _first_fault(batch, cells, row).located(totals, int(is_whole[:block].sum()))

        yield table.lines.each(cells.where & ~(is_first & _must_wait(batch)[table.block]), finding)

    @classmethod
    def split(cls, batch: EmfBatch) -> Split[LongBlock]:
        cells, (rest, _, begun) = cls.faulty_cells(batch), split_blocks(batch)

        def part(totals: Totals, block: int) -> LongBlock:
            faulty = cells.where.nonzero()[0]
            first = faulty[(rows(batch).block[faulty] == block) & _must_wait(batch)[block]][:1]
            return LongBlock(totals, [_first_fault(batch, cells, row) for row in first.tolist()])

        return Split(rest and part(rest, 0), None, begun and part(begun, len(blocks(batch)) - 1))

    @staticmethod
    def judge(block: LongBlock) -> Iterator[Found]:
        yield from (fault.located(block.totals, 0) for fault in block.faults[:1])
        yield from (fault.finding for fault in block.faults[1:])
