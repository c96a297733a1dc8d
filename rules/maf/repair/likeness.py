"""Which of a species' rows in a block is most like the reference."""

import numpy as np

from alnlint.framework import Mask, arrays
from alnlint.framework.fixes import Pieces

from ..format import MafBatch
from ..model.rows import rows
from .plan import rivals, turns

_UPPER = bytes(range(256)).upper()
_KNOWN_UPPER = _UPPER.translate(bytes.maketrans(b"-.NX", bytes(4)))


def lesser_rows(batch: MafBatch, in_blocks: Mask) -> Mask:
    """For each row, whether a rival has more of the reference's bases, or as many and comes first.

    The reference's own row always stays. Case is ignored.
    """
    s, is_lesser = rows(batch), np.zeros(len(rows(batch)), np.bool_)
    if not len(row := np.flatnonzero((rivals(batch) >= 0) & in_blocks[s.block])):
        return is_lesser
    texts, group = Pieces.of_spans(s.text), rivals(batch)[row]
    reference = turns(batch).leading_row[s.block[row]]
    own = texts.take(row).translated(_UPPER)
    is_same = own.data == texts.take(reference).translated(_KNOWN_UPPER).data
    matches = np.add.reduceat(is_same, own.start, dtype=np.int64)
    best_first = np.lexsort((-matches, row != reference, group))
    is_lesser[row[best_first]] = ~arrays.first_of_runs(group[best_first])
    return is_lesser
