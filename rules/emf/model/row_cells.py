"""Every cell of a few rows, right or wrong. It is for an editor, and too slow for a whole file."""

import numpy as np

from alnlint.framework import Ints, Spans, arrays

from .columns import widths
from .context import EmfBatch
from .grammar import GRAMMAR
from .interleaved import interleaved, interleaved_blocks
from .rows import rows


def row_cells(batch: EmfBatch, which: Ints) -> tuple[Spans, Spans]:
    """The residues and the scores. `which` has ascending indexes into the batch's rows.

    A row's nth residue belongs to its block's nth SEQ line, and likewise for scores.
    """
    table = rows(batch)
    tokens = GRAMMAR.parse(table.lines.take(which), "cells").all("RESIDUE", "DOT", "NUMBER")
    row, is_number = which[tokens.owner], tokens.is_a("NUMBER")
    seqs = widths(batch).seqs[table.block[row]]
    number = arrays.running_total(np.ones(len(row), np.int64), row) - 1
    is_past_residues = (number >= seqs) & (seqs > 0)
    # In AA-5 under three SEQ lines, the last residue looks like the sign of the score.
    is_split = is_number & ~is_past_residues & table.is_right[row] & tokens.first_byte_in(b"-.")
    is_score = is_number | (tokens.is_a("DOT") & is_past_residues)

    if interleaved_blocks(batch).any():
        index, _, _, cells = interleaved(batch)
        is_in_order = arrays.count_by(cells.row, len(index), cells.is_wrong) == 0
        cells = cells.take((np.isin(index, which) & is_in_order)[cells.row])
        own = tokens.start.searchsorted(cells.spans.start)
        is_score[own], is_split[own] = cells.is_score_column, cells.is_split

    residues = tokens.part(tokens.start, tokens.start + 1)
    scores = tokens.part(tokens.start + is_split, tokens.end)
    return residues.take(~is_score | is_split), scores.take(is_score)
