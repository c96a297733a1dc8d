"""One length for each source sequence, over the whole file."""

from alnlint.framework import ERROR, WARNING
from alnlint.framework.lengths import NamedLengths, OneLengthEach
from alnlint.framework.model import shared

from ..format import MAF, MafBatch
from ..model.rows import rows


@shared
def _source_sizes(batch: MafBatch) -> tuple[NamedLengths, NamedLengths]:
    """Of the names that have a species, and of those that have none."""
    lines = batch.lines("s", "e")
    # An s row that is out of range has its error already.
    fits = lines.is_a("e")
    fits[~fits] = rows(batch).is_in_range
    src, size = lines.fields("SRC", "SRC_SIZE")
    has_dot = src.find(b".") >= 0
    full, bare = fits & has_dot, fits & ~has_dot
    return NamedLengths(src.take(full), size.take(full)), NamedLengths(
        src.take(bare), size.take(bare)
    )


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
    def lengths(cls, batch: MafBatch) -> NamedLengths:
        return _source_sizes(batch)[0]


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
    def lengths(cls, batch: MafBatch) -> NamedLengths:
        return _source_sizes(batch)[1]
