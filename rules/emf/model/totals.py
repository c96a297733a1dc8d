"""Sums up the rows of each block, so that a block of any length takes little memory."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from alnlint.framework import Ints, Mask, Place, Spans, all_but, arrays
from alnlint.framework.model import Table, shared
from alnlint.framework.records import RecordRule, Split

from .blocks import blocks, is_open
from .columns import row_lines, widths
from .composites import seq_of_comps
from .context import EmfBatch
from .expected import Expected, expected, extended_blocks
from .grammar import Subformat
from .regions import comps, seqs
from .rows import GAPS, LETTERS, Rows, residue_grid, residues_by_column, right_row_counts, rows

_LETTERS_NEVER_IN_SCORES = LETTERS.translate(None, b"Ee")  # a score may have an exponent
_KEPT_WRONG_ROWS = 4


class BlockTotals(Table):
    data: Spans  # the DATA line
    last_line: Spans  # the last row, or else the DATA line
    seqs: Ints  # these two are 0 if the columns are unknown
    scores: Ints
    rows: Ints
    right_rows: Ints
    bad_rows: Ints  # a line that is as wide as two rows counts as two
    wrong_rows: Ints  # with too many or too few columns
    is_ragged: Mask  # those differ from each other too
    gap_rows: Ints  # right rows with no residue
    first_gap_row: Spans  # meaningless if there is none
    is_extended: Mask
    is_extended_if_padded: Mask
    is_padded: Mask
    has_end: Mask
    is_last: Mask  # of its batch
    is_open: Mask  # it goes on in the next batch, or damage to the file cut it short


class WrongWidthRows(Table):
    """The first few rows of each block that have too many or too few columns."""

    block: Ints
    line: Ints  # its number in the file
    width: Ints
    may_hide_scores: Mask  # a run of digits could be several scores


class Totals(NamedTuple):
    """The sums over the rows of some blocks. Its tables number those blocks from 0."""

    blocks: BlockTotals
    expected: Expected  # for each SEQ column of each block, in order
    residues: Ints  # likewise, counted in the right rows
    comp_spans: Ints  # for each COMP line of those columns
    wrong_rows: WrongWidthRows
    wrong_lines: list[Spans]

    @property
    def block_of_seqs(self) -> Ints:
        return np.arange(len(self.blocks)).repeat(self.blocks.seqs)

    @property
    def is_countable(self) -> Mask:
        """The SEQ columns that have rows. A truncated block has its own error, so it has none."""
        return ((self.blocks.right_rows > 0) & ~self.blocks.is_last)[self.block_of_seqs]

    @property
    def is_short(self) -> Mask:
        """Whether a column is short even if each bad row holds a residue of it."""
        most = self.residues + self.blocks.bad_rows[self.block_of_seqs]
        return self.is_countable & (most < self.expected.span)

    @property
    def is_miscounted(self) -> Mask:
        """The SEQ columns whose residues contradict their coordinates."""
        blocks, expected, block = self.blocks, self.expected, self.block_of_seqs
        is_long = self.is_countable & (self.residues > expected.span) & (expected.span > 0)
        is_extended = blocks.is_extended | (blocks.is_extended_if_padded & blocks.is_padded)
        may_be_short = expected.may_be_short | (expected.may_be_added & is_extended[block])
        # Even an extended block has species from the base alignment, which lose nothing. A
        # composite's coordinates are made to fit its residues, so it shows nothing.
        is_short, is_plain = self.is_short, ~expected.is_composite
        plain = arrays.count_by(block, len(blocks), is_plain)
        short = arrays.count_by(block, len(blocks), is_plain & is_short)
        lacks_rows = short == np.maximum(plain, 1)
        result: Mask = is_long | (is_short & (~may_be_short | lacks_rows[block]))
        return result

    def bad_rows_of(self, seq: int) -> int:
        return int(self.blocks.bad_rows[np.cumsum(self.blocks.seqs).searchsorted(seq, "right")])

    def place_of_wrong_row(self, index: int) -> Place:
        line = self.wrong_rows.line[index]
        lines = next(lines for lines in self.wrong_lines if line in lines.line)
        return lines.place(int(lines.line.searchsorted(line)))

    def detached(self) -> "Totals":
        lines = [wrong.detached() for wrong in self.wrong_lines]
        return self._replace(
            blocks=self.blocks.detached(), expected=self.expected.detached(), wrong_lines=lines
        )

    def followed_by(self, part: "Totals") -> "Totals":
        """Both are of one block, and `part` has its next rows."""
        old, new = self.blocks, part.blocks
        if not old.is_open[0]:  # `part` is of a later block, which lacks its DATA and is not begun
            return self
        wrong = WrongWidthRows.joined([self.wrong_rows, part.wrong_rows])
        has_room = len(self.wrong_rows) < min(len(wrong), _KEPT_WRONG_ROWS)
        block = replace(
            new,
            data=old.data,
            last_line=new.last_line if new.rows[0] else old.last_line,
            rows=old.rows + new.rows,
            wrong_rows=old.wrong_rows + new.wrong_rows,
            is_ragged=old.is_ragged | new.is_ragged | (len(set(wrong.width)) > 1),
            right_rows=old.right_rows + new.right_rows,
            bad_rows=old.bad_rows + new.bad_rows,
            gap_rows=old.gap_rows + new.gap_rows,
            first_gap_row=old.first_gap_row if old.gap_rows[0] else new.first_gap_row,
            is_extended=old.is_extended,
            is_extended_if_padded=old.is_extended_if_padded,
            is_padded=old.is_padded | new.is_padded,
        )
        return self._replace(
            blocks=block,
            residues=self.residues + part.residues,
            wrong_rows=wrong.take(slice(_KEPT_WRONG_ROWS)),
            wrong_lines=self.wrong_lines + (part.wrong_lines if has_room else []),
        )


def _bad_rows(batch: EmfBatch) -> Ints:
    bad, width = rows(batch).take(~rows(batch).is_right), widths(batch)
    # Where two rows are joined, a score may take in the gap or dot that follows it.
    cells = np.where(bad.has_wrong_width, bad.width + width.scores[bad.block], 0)
    cells = np.where(bad.has_bad_cell & ~bad.lines.sound, bad.lines.length, cells)
    heights = np.maximum(cells // np.maximum(width.total, 1)[bad.block], 1)
    return arrays.total_by(bad.block, heights, len(width))


@shared
def _counts(batch: EmfBatch) -> tuple[Ints, Mask]:
    """The residues in each SEQ column, and for each block whether it has padding."""
    context, data, heights = batch.context, batch.text.data, right_row_counts(batch)
    width, is_right = widths(batch).seqs, rows(batch).is_right
    residues, is_padded = np.zeros(width.sum(), np.int64), np.zeros(len(width), np.bool_)
    if context.subformat is Subformat.RESEQUENCING:  # only the reference has coordinates
        one = np.minimum(width, 1)
        gaps = residue_grid(batch, is_right, one).count_by_column(heights, one, b"-", b"-")
        residues[arrays.offsets(width)[width > 0]] = heights[width > 0] - gaps
    else:
        grid = residue_grid(batch, is_right, width)
        residues = residues_by_column(grid, heights, width)
        may_matter = extended_blocks(batch)[1].any() or context.is_in_grid
        if may_matter and context.is_extended is None and b"." in data:
            dots = grid.count_by_column(heights, width, b".", b".")
            is_padded[np.arange(len(width)).repeat(width)[dots > 0]] = True
    return residues, is_padded


@shared
def _gap_rows(batch: EmfBatch) -> tuple[Ints, Ints]:
    """For each block, how many of its rows have no residue, and the line of the first."""
    table, width = rows(batch), widths(batch).seqs
    is_candidate = table.is_right & (table.lines.find(_LETTERS_NEVER_IN_SCORES) < 0)
    if not is_candidate.any():
        return np.zeros_like(width), np.zeros_like(width)
    block, row = table.block[is_candidate], table.lines.line_index[is_candidate]
    residue = residue_grid(batch, is_candidate, width).find(all_but(GAPS))
    is_empty = (residue < 0) | (residue >= width[block])
    first, is_first = np.zeros(len(width), np.int64), arrays.first_in_group(block, is_empty)
    first[block[is_first]] = row[is_first]
    return arrays.count_by(block, len(width), is_empty), first


def _first_wrong_rows(wrong: Rows, which: Mask) -> tuple[WrongWidthRows, Spans]:
    rank = arrays.running_total(np.ones(len(wrong), np.int64), wrong.block)
    wrong = wrong.take((rank <= _KEPT_WRONG_ROWS) & which[wrong.block])
    lines, number = wrong.lines, wrong.lines["NUMBER"]
    is_digit_run = (number.length > 1) & (number.find(b"+-.") < 0)
    is_glued = number.present & (number.start == lines["RESIDUES"].end)
    block = (np.cumsum(which) - 1)[wrong.block]
    return WrongWidthRows(block, lines.line, wrong.width, is_digit_run | is_glued), lines


def _totals_of(batch: EmfBatch, which: Mask) -> Totals:
    table, width, all_rows = blocks(batch), widths(batch), rows(batch)
    residues, is_padded = _counts(batch)
    is_extended, is_extended_if_padded = extended_blocks(batch)
    last_line, has_rows = np.maximum(table.data, 0), table.row_count > 0
    last_rows = (table.first_row + table.row_count - 1)[has_rows]
    last_line[has_rows] = row_lines(batch).take(last_rows).line_index
    gap_rows, first_gap_row = _gap_rows(batch)
    wrong = all_rows.take(all_rows.has_wrong_width)
    is_unlike = wrong.width != wrong.width[wrong.block.searchsorted(wrong.block)]
    wrong_rows, wrong_lines = _first_wrong_rows(wrong, which)
    is_column = (which & (width.seqs > 0))[seqs(batch).block]
    promises = expected(batch).take(is_column)
    return Totals(
        blocks=BlockTotals(
            data=batch.all.take(np.maximum(table.data, 0)),
            last_line=batch.all.take(last_line),
            seqs=width.seqs,
            scores=width.scores,
            rows=table.row_count,
            wrong_rows=arrays.count_by(wrong.block, len(table)),
            is_ragged=arrays.count_by(wrong.block, len(table), is_unlike) > 0,
            right_rows=right_row_counts(batch),
            bad_rows=_bad_rows(batch),
            gap_rows=gap_rows,
            first_gap_row=batch.all.take(first_gap_row),
            is_extended=is_extended,
            is_extended_if_padded=is_extended_if_padded,
            is_padded=is_padded,
            has_end=table.has_end,
            is_last=table.is_last,
            is_open=is_open(batch),
        ).take(which),
        expected=promises,
        residues=residues[which.repeat(width.seqs)],
        comp_spans=_comp_spans(batch, is_column) if promises.comp_count.any() else residues[:0],
        wrong_rows=wrong_rows,
        wrong_lines=[wrong_lines],
    )


def _comp_spans(batch: EmfBatch, is_column: Mask) -> Ints:
    lines, seq = seqs(batch), seq_of_comps(batch)
    order = seq.argsort(kind="stable")
    first = arrays.first_equal(lines.in_block(lines.region))[is_column]
    counts = expected(batch).comp_count[is_column]
    return comps(batch).span[order[arrays.ranges(seq[order].searchsorted(first), counts)[0]]]


@shared
def split_blocks(batch: EmfBatch) -> Split[Totals]:
    table, goes_on = blocks(batch), is_open(batch)
    parts = table.is_continued, table.has_data & ~goes_on, table.has_data & goes_on
    rest, whole, begun = (_totals_of(batch, which) if which.any() else None for which in parts)
    return Split(rest and rest.detached(), whole, begun and begun.detached())


class TotalsRule(RecordRule[Totals]):
    """A rule about whole blocks. A subclass gives `judge`."""

    split = staticmethod(split_blocks)
