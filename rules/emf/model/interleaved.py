"""The cells of blocks in which a SCORE line comes before a SEQ line.

Their scores stand between the residues, so each cell is held to its own column.
"""

from typing import NamedTuple

import numpy as np

from alnlint.framework import Ints, Mask, Parsed, Spans, arrays
from alnlint.framework.model import Table, shared

from .blocks import blocks
from .columns import columns, row_lines, widths
from .context import EmfBatch
from .grammar import GRAMMAR


class Cells(Table):
    spans: Spans
    row: Ints  # an index into `Interleaved.parsed`
    column: Ints  # within its block
    is_score_column: Mask
    is_wrong: Mask  # a number where a residue is due, or the reverse
    is_split: Mask  # a number whose first character is the residue before it, as in -5 or .5


class Interleaved(NamedTuple):
    rows: Ints  # indexes into the batch's rows
    parsed: Parsed
    width: Ints
    cells: Cells


@shared
def interleaved_blocks(batch: EmfBatch) -> Mask:
    table = columns(batch)
    follows_score = arrays.previous(table.is_score, False) & ~arrays.first_of_runs(table.block)
    return arrays.count_by(table.block, len(blocks(batch)), follows_score & ~table.is_score) > 0


@shared
def interleaved(batch: EmfBatch) -> Interleaved:
    which, heights = interleaved_blocks(batch), blocks(batch).row_count
    rows = which.repeat(heights).nonzero()[0]
    parsed = GRAMMAR.parse(row_lines(batch).take(rows), "cells")
    tokens = parsed.all("RESIDUE", "DOT", "NUMBER")
    first_column = arrays.offsets(widths(batch).total)[which].repeat(heights[which])[tokens.owner]
    is_number, is_residue = tokens.is_a("NUMBER"), tokens.is_a("RESIDUE")
    may_split = is_number & tokens.first_byte_in(b"-.")
    is_split = np.zeros(len(tokens), np.bool_)
    # Splitting a token shifts the later cells of its row, so a round splits only one in each row.
    while True:
        column = arrays.running_total(1 + is_split, tokens.owner) - 1
        is_score_column = columns(batch).is_score.take(first_column + column, mode="clip")
        is_wrong = np.where(is_score_column, is_residue, is_number)
        new = arrays.first_in_group(tokens.owner, is_wrong) & may_split & ~is_split
        if not new.any():
            break
        is_split |= new
    width = arrays.count_by(tokens.owner, len(rows)) + arrays.count_by(
        tokens.owner, len(rows), is_split
    )
    cells = Cells(tokens, tokens.owner, column, is_score_column, is_wrong, is_split)
    return Interleaved(rows, parsed, width, cells)
