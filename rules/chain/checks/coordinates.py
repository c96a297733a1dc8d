"""The sizes, strands and ranges in headers, and the sizes of blocks."""

from collections.abc import Iterator

from alnlint.framework import ERROR, WARNING, Found
from alnlint.framework.sides import OneLengthEachSide, range_faults

from ..format import CHAIN, ChainBatch
from ..model.headers import sides


@CHAIN.rule("CHN202", "chain-out-of-range", ERROR)
def chain_out_of_range(batch: ChainBatch) -> Iterator[Found]:
    """On each side, start < end <= size.

    Coordinates count from 0 and the end is exclusive. On `-` they count along the reverse
    complement, so start comes first there too.

    Bad:
        chain 90 chr1 500 + 10 19 chr2 400 + 392 401 1
                                                 ^^^
        9

    Good:
        chain 90 chr1 500 + 10 19 chr2 400 + 391 400 1
        9
    """
    yield from map(range_faults, sides(batch))


@CHAIN.rule("CHN203", "chain-size-conflict", ERROR)
class ChainSizeConflict(OneLengthEachSide):
    """A name has the same size wherever it stands on the same side.

    Each size but the most frequent is reported once. The target and the query are different
    genomes, so one name may have another size on the other side.

    Bad:
        chain 90 chr1 500 + 10 19 chr1 400 + 3 12 1
        9

        chain 80 chr1 510 + 30 39 chr1 400 + 23 32 2
                      ^^^
        9

    Good:
        chain 90 chr1 500 + 10 19 chr1 400 + 3 12 1
        9

        chain 80 chr1 500 + 30 39 chr1 400 + 23 32 2
        9
    """

    noun = "the size"
    sides = staticmethod(sides)


@CHAIN.rule("CHN204", "minus-target-strand", WARNING)
def minus_target_strand(batch: ChainBatch) -> Iterator[Found]:
    """tStrand is `+`.

    UCSC's tools do not look at it and read the chain as if it were `+`. Most others refuse it.

    Bad:
        chain 90 chr1 500 - 481 490 chr2 400 + 3 12 1
                          ^
        9

    Good:
        chain 90 chr1 500 + 10 19 chr2 400 - 388 397 1
        9
    """
    strand = batch.lines("header")["T_STRAND"]
    help = "turn the chain round: flip both strands, mirror both ranges and reverse the rows"
    yield strand.report(strand.first_byte_in(b"-"), "tStrand is '-'", help)


@CHAIN.rule("CHN205", "empty-chain-block", WARNING)
def empty_chain_block(batch: ChainBatch) -> Iterator[Found]:
    """A block has at least one base.

    Converters write an empty one where an alignment starts or ends with a gap, or has two in a row.

    Bad:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 17 1
        0 0 5
        ^
        9

    Good:
        chain 90 chr1 500 + 10 19 chr2 400 + 8 17 1
        9
    """
    # Nearly every line is a row, so only those that may start with a zero are looked at.
    size = batch.all.take(batch.all.first_byte_in(b"0 \t")).of("row")["SIZE"]
    yield size.report(size.ints == 0, "the block's size is 0")
