"""One length for each source sequence, over the whole file."""

import numpy as np

from alnlint.framework import ERROR, WARNING
from alnlint.framework.lengths import Lengths, NamedLengths, OneLengthEach
from alnlint.framework.model import shared

from ..format import MAF, MafBatch
from ..model.rows import rows


@shared
def _source_sizes(batch: MafBatch) -> NamedLengths:
    lines = batch.lines("s", "e")
    # An s row that is out of range has its error already.
    fits = lines.is_a("e")
    fits[~fits] = rows(batch).is_in_range
    src, size = lines.take(fits).fields("SRC", "SRC_SIZE")
    return NamedLengths(src, size)


@shared
def _distinct_sizes(batch: MafBatch) -> Lengths:
    return Lengths.of(*_source_sizes(batch))


class _OneSrcSize(OneLengthEach):
    """For the names that have a species, or for those that have none."""

    noun = "srcSize"
    has_species: bool

    @classmethod
    def lengths(cls, batch: MafBatch) -> NamedLengths:
        return _source_sizes(batch)

    @classmethod
    def summarise(cls, batch: MafBatch) -> Lengths:
        # Where no line is suppressed or known, both rules have the same pairs to choose from.
        is_own = batch.ignored or cls.code in batch.settings.own_entries
        sizes = super().summarise(batch) if is_own else _distinct_sizes(batch)
        has_dot = np.array([ord(".") in name for name in sizes.names], np.bool_)
        return sizes.take(has_dot == cls.has_species)


@MAF.rule("MAF210", "src-size-conflict", ERROR)
class SrcSizeConflict(_OneSrcSize):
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

    has_species = True


@MAF.rule("MAF211", "bare-src-size-conflict", WARNING)
class BareSrcSizeConflict(_OneSrcSize):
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

    has_species = False
