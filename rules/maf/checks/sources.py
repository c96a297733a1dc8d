"""One length for each source sequence, over the whole file."""

import numpy as np

from alnlint.framework import ERROR, WARNING, Mask
from alnlint.framework.lengths import Lengths, OneLengthEach
from alnlint.framework.model import shared

from ..format import MAF, MafBatch
from ..model.rows import rows


@shared
def _source_sizes(batch: MafBatch) -> tuple[Lengths, Mask]:
    """The distinct pairs of src and srcSize, and which of the names have a species."""
    lines = batch.lines("s", "e")
    # An s row that is out of range has its error already.
    fits = lines.is_a("e")
    fits[~fits] = rows(batch).is_in_range
    src, src_size = lines.take(fits).fields("SRC", "SRC_SIZE")
    sizes = Lengths.of(src, src_size)
    return sizes, np.array([b"." in name for name in sizes.names], np.bool_)


@MAF.rule("MAF210", "src-size-conflict", ERROR)
class SrcSizeConflict(OneLengthEach):
    """A `species.sequence` name has the same srcSize everywhere.

    Coordinates on the minus strand are counted from srcSize, so one of the two lands in the wrong
    place. Each size but the most frequent is reported once, where it first occurs.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s ant.c1 4 2 + 80 GG
                       ^^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s ant.c1 4 2 + 90 GG
    """

    noun = "srcSize"

    @classmethod
    def summarise(cls, batch: MafBatch) -> Lengths:
        sizes, has_species = _source_sizes(batch)
        return sizes.take(has_species)


@MAF.rule("MAF211", "bare-src-size-conflict", WARNING)
class BareSrcSizeConflict(OneLengthEach):
    """A name without a species has the same srcSize everywhere.

    Two genomes can both have a `chr1`, so this may be right. Readers cannot tell them apart.

    Bad:
        a
        s chr1 0 4 + 90 ACGT
        s chr1 7 4 + 50 ACGA
                     ^^

    Good:
        a
        s ant.chr1 0 4 + 90 ACGT
        s bee.chr1 7 4 + 50 ACGA
    """

    noun = "srcSize"

    @classmethod
    def summarise(cls, batch: MafBatch) -> Lengths:
        sizes, has_species = _source_sizes(batch)
        return sizes.take(~has_species)
