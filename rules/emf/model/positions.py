"""Adds the genome position to the finding about the first faulty residue of each block.

The position follows from the residues above the cell. It can be trusted only if the whole column
agrees with its coordinates, so in a block that spans batches the finding waits for the block's end.
"""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from alnlint.framework import FileRule, Finding, Found, Mask, Settings, arrays
from alnlint.framework.model import shared

from .blocks import blocks, is_open
from .columns import columns, widths
from .context import EmfBatch
from .grammar import Subformat
from .long_blocks import Edges, LongBlock, edges
from .rows import GAPS, residue_grid, rows
from .totals import Totals, whole_blocks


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


@shared
def _spans_batches(batch: EmfBatch) -> Mask:
    """The blocks whose totals come from several batches, unless the file ends before their //."""
    return is_open(batch) | (blocks(batch).is_continued & ~blocks(batch).is_last)


class Summary(NamedTuple):
    edges: Edges
    continued: FirstFault | None
    begun: FirstFault | None


class CellRule(FileRule[Summary]):
    """A rule about single cells. A subclass gives `faulty_cells`, which is asked twice a batch."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._long_block = LongBlock()
        self._waiting: FirstFault | None = None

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
            block = table.block[row]
            if not (is_first[row] and is_whole[block]):
                return cells.describe(row)[0]
            fault = _first_fault(batch, cells, row)
            return fault.located(whole_blocks(batch), int(is_whole[:block].sum()))

        must_wait = is_first & _spans_batches(batch)[table.block]
        yield table.lines.each(cells.where & ~must_wait, finding)

    @classmethod
    def summarise(cls, batch: EmfBatch) -> Summary:
        cells, must_wait = cls.faulty_cells(batch), _spans_batches(batch)

        def first_in(which: Mask) -> FirstFault | None:
            faulty = cells.where.nonzero()[0]
            faulty = faulty[(which & must_wait)[rows(batch).block[faulty]]]
            return _first_fault(batch, cells, int(faulty[0])) if len(faulty) else None

        is_continued = blocks(batch).is_continued
        return Summary(edges(batch), first_in(is_continued), first_in(~is_continued))

    def add(self, summary: Summary) -> Iterator[Found]:
        earlier_rows = self._long_block.so_far
        if summary.continued and earlier_rows and not self._waiting:
            self._waiting = summary.continued.after(earlier_rows)
        elif summary.continued:
            yield summary.continued.finding
        ended = self._long_block.add(summary.edges)
        if summary.edges.begun or not self._long_block.so_far:
            yield from self._release(ended)
            self._waiting = summary.begun

    def finish(self, complete: bool) -> Iterable[Found]:
        return self._release(self._long_block.so_far)

    def _release(self, totals: Totals | None) -> Iterator[Finding]:
        if self._waiting:
            yield self._waiting.located(totals, 0) if totals else self._waiting.finding
