"""Rows reduced to the range of their source, for the rules that keep them across batches."""

from alnlint.framework import Mask, arrays
from alnlint.framework.model import Array
from alnlint.framework.places import placed

from ..format import MafBatch
from .rows import rows


def intervals(batch: MafBatch, chosen: Mask, field: str) -> Array:
    """They count from 0 on the plus strand, and have the place and the width of one field."""
    s = rows(batch)
    spans, start = s.lines[field].take(chosen), s.forward_start[chosen]
    return placed(
        spans,
        source=arrays.combine(s.src.hashes, s.src_size)[chosen],  # two genomes can have a chr1
        start=start,
        end=start + s.size[chosen],
        width=spans.length,
        is_minus=s.is_minus[chosen],
    )
