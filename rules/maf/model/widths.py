"""The number of columns that each block should have, where its rows disagree."""

import numpy as np

from alnlint.framework import Ints, Mask, arrays
from alnlint.framework.model import Table, shared

from ..format import MafBatch
from .annotations import matched
from .rows import rows


class Widths(Table):
    """An entry for each row."""

    width: Ints  # that of most rows of its block
    example_row: Ints  # a row of its block that has this width
    is_ragged: Mask  # its own text has another


@shared
def widths(batch: MafBatch) -> Widths:
    s = rows(batch)
    length, first = s.text.length, s.opens_block.nonzero()[0]
    example = first.repeat(np.diff(first, append=len(s)))
    width = length.take(example)
    if (length != width).any():
        group = np.cumsum(s.opens_block) - 1
        alike = arrays.first_equal(group * (length.max() + 1) + length)
        votes = np.bincount(alike)[alike]
        # On a tie, prefer the width whose rows agree with their size and q line, then the earlier.
        agrees, q = ~(s.has_wrong_size | s.size_is_span), matched(batch, "q")
        agrees[q.row[q.lines["QUALITY"].length != length[q.row]]] = False
        agreeing = np.bincount(alike, agrees)[alike]
        example = np.lexsort((alike, -agreeing, -votes, group))[example]
        width = length.take(example)
    return Widths(width, example, length != width)
