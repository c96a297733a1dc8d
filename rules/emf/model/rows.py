"""The rows of each block, split into residues and scores."""

import string

import numpy as np

from alnlint.framework import Ints, Mask, Parsed, Spans, arrays
from alnlint.framework.model import Table, shared

from .blocks import blocks
from .columns import row_lines, widths
from .context import EmfBatch
from .grammar import GRAMMAR, Subformat
from .interleaved import interleaved, interleaved_blocks

NUMBERS = ("NUMBER", "SIGNED_NUMBER")
GAPS = b"-.~"
LETTERS = string.ascii_letters.encode()
_MISPLACED = 1 << 40  # the weight of a number among the residues: more than any row has columns


class Rows(Table):
    """One of the masks holds for a row, or none if its block's columns are unknown."""

    lines: Parsed
    block: Ints
    width: Ints  # how many columns it has; only for a row of the wrong width
    is_right: Mask
    has_bad_cell: Mask
    has_wrong_width: Mask  # also set if its scores are last although the heading has them earlier
    is_heading_line: Mask  # such as a SCORE line that comes after DATA


@shared
def rows(batch: EmfBatch) -> Rows:
    lines, heights, width = row_lines(batch), blocks(batch).row_count, widths(batch)
    seqs, scores = width.seqs.repeat(heights), width.scores.repeat(heights)
    table = _split(lines, np.arange(len(heights)).repeat(heights), seqs, scores)
    if not width.seqs.all():
        for verdict in (table.is_right, table.has_bad_cell, table.has_wrong_width):
            verdict &= seqs > 0
    if interleaved_blocks(batch).any():
        _judge_interleaved(batch, table)
    if (is_faulty := table.has_wrong_width | table.has_bad_cell).any():
        table.is_heading_line[is_faulty] = is_heading_line(lines.take(is_faulty))
        table.has_wrong_width &= ~table.is_heading_line
        table.has_bad_cell &= ~table.is_heading_line
    return table


@shared
def right_row_counts(batch: EmfBatch) -> Ints:
    """For each block, how many of its rows have no fault."""
    table, heights = rows(batch), blocks(batch).row_count
    return heights - arrays.count_by(table.block, len(heights), ~table.is_right)


def _judge_interleaved(batch: EmfBatch, table: Rows) -> None:
    index, parsed, width, cells = interleaved(batch)
    total = widths(batch).total[table.block[index]]
    has_wrong_cell = arrays.count_by(cells.row, len(index), cells.is_wrong) > 0
    is_right = parsed.sound & (width == total) & ~has_wrong_cell
    has_scores_last = table.is_right[index] & ~is_right
    has_bad_cell = ~is_right & ~has_scores_last & (~parsed.sound | (width == total))
    # In compara it is the heading that is wrong, and that has its own error.
    if batch.context.subformat is Subformat.COMPARA:
        is_right |= has_scores_last
    table.width[index] = np.where(has_scores_last, total, width)
    table.is_right[index], table.has_bad_cell[index] = is_right, has_bad_cell
    table.has_wrong_width[index] = ~is_right & ~has_bad_cell


def _split(lines: Parsed, block: Ints, seqs: Ints, scores: Ints) -> Rows:
    """The last tokens of a row are its scores, one for each SCORE line. The rest are residues."""
    is_row = lines.sound & lines.is_a("row")
    boundary = lines.end_node - scores
    residues = lines.weigh(
        {"DOT": 1, **dict.fromkeys(NUMBERS, _MISPLACED)},
        {"RESIDUES": 1},
        (lines.first_node, boundary),
    )
    is_right = has_its_residues = is_row & (residues == seqs)
    if scores.any():
        is_right = is_right & (lines.weigh({"RESIDUES": 1}, {}, (boundary, lines.end_node)) == 0)
    none = np.zeros(len(lines), np.bool_)
    if is_right.all():
        return Rows(lines, block, residues, is_right, ~is_right, ~is_right, none)

    letters = lines.weigh({"DOT": 1}, {"RESIDUES": 1})
    width = letters + lines.weigh(dict.fromkeys(NUMBERS, 1), {})
    # With no blank before the scores, the residues run on into a sign or a missing score.
    first = lines["RESIDUES"]
    may_run_on = is_row & (first.length == seqs + 1)
    last_letter, number = first.byte_at(first.end - 1), lines["NUMBER"]
    took_sign = np.isin(last_letter, list(b"-.")) & (number.start == first.end)
    is_right = is_right | (may_run_on & took_sign & (residues == seqs + 1))
    took_dot = (last_letter == ord(".")) & (width == seqs + scores)
    is_right |= may_run_on & took_dot & (lines.end_node - lines.first_node == scores)
    if (is_open := is_row & ~is_right & (scores > 1)).any():
        is_right[is_open] = _splits_one_way(lines.take(is_open), seqs[is_open], scores[is_open])
    has_bad_cell = ~is_right & (~is_row | has_its_residues | (width == seqs + scores))
    if (is_broken := ~lines.sound & (scores > 0)).any():
        # Residues straight after a score are the next row, if there are enough of them.
        cells = GRAMMAR.parse(lines.take(is_broken), "cells")
        width[is_broken] = cells.weigh({"RESIDUE": 1, "DOT": 1, "NUMBER": 1}, {}) * cells.sound
        has_bad_cell &= ~is_broken | (width < np.maximum(2 * seqs, seqs + 2) + scores)
    return Rows(lines, block, width, is_right, has_bad_cell, ~is_right & ~has_bad_cell, none)


def _splits_one_way(lines: Parsed, seqs: Ints, scores: Ints) -> Mask:
    """Scores that are run together can be told apart if each has one digit, as in AAA21."""
    words, packed = GRAMMAR.parse(lines, "words"), lines.as_lines(delete=b" \t")
    boundary = np.minimum(packed.start + seqs, packed.end)
    digits = GRAMMAR.parse(packed.part(boundary, packed.end), "one_digit_scores")
    result: Mask = digits.sound & (digits.weigh({"ONE_DIGIT_SCORE": 1}, {}) == scores)
    result &= packed.part(packed.start, boundary).find(b"+0123456789") < 0
    # In a row with more words than scores, the last words are the scores.
    return result & (words.weigh({"KEYWORD": 1}, {}) <= scores)


def is_heading_line(rows: Spans) -> Mask:
    """Which rows would be sound before DATA. A SEQ or COMP line begins a new block instead."""
    lines = GRAMMAR.parse(rows, "lone_heading_line")
    return lines.sound & lines.is_a("data", "score", "tree", "id")


def rows_of_blocks(batch: EmfBatch, which: Mask) -> Parsed:
    return row_lines(batch).take(which.repeat(blocks(batch).row_count))


def residues_by_column(grid: Spans, heights: Ints, width: Ints) -> Ints:
    """For what `residue_grid` gives: the columns of the first block, then of the second, ..."""
    residues = grid.count_by_column(heights, width, b"A", b"z")
    if b"*" in grid.source.data:  # it has its own error, and stands for a residue
        residues += grid.count_by_column(heights, width, b"*", b"*")
    return residues


def residue_grid(batch: EmfBatch, which: Mask, width: Ints) -> Spans:
    """For each row in `which`, a span that starts with its residues, with nothing between them.

    Those rows must have no fault. `width` says for each block how many residues are wanted.
    """
    table = rows(batch)
    lines = table.lines.take(which)
    first = lines.nth(0)
    has_interleaved = interleaved_blocks(batch).any()
    if (first.length >= width.take(table.block[which])).all() and not has_interleaved:
        return first
    grid = lines.as_lines(delete=b" \t")
    if has_interleaved:
        index, _, _, cells = interleaved(batch)
        is_in_order = arrays.count_by(cells.row, len(index), cells.is_wrong) == 0
        cells = cells.take(
            (which[index] & is_in_order)[cells.row] & (cells.is_split | ~cells.is_score_column)
        )
        start = grid.start[(np.cumsum(which) - 1)[index[cells.row]]]
        offset = arrays.running_total(np.ones(len(cells), np.int64), cells.row) - 1
        np.frombuffer(grid.source.data, np.uint8)[start + offset] = cells.spans.first_byte
    return grid
