"""Chains against the genomes that --reference names."""

from collections.abc import Iterator

from alnlint.framework import ERROR, WARNING, Found
from alnlint.framework.chance import like_chance
from alnlint.framework.records import RecordRule
from alnlint.framework.sides import (
    EachGenomeHasSide,
    LengthsAsInGenomes,
    NamesInGenomes,
    SidesNotSwapped,
)

from ..format import CHAIN
from ..model.aligned import AlignedChains, split_aligned
from ..model.headers import sides


@CHAIN.rule("CHN601", "chain-name-not-in-genome", ERROR)
class ChainNameNotInGenome(NamesInGenomes):
    """With `--reference target=PATH` or `query=PATH`, each name of that side is in the genome.

    Each name is reported once.
    """

    sides = staticmethod(sides)


@CHAIN.rule("CHN602", "chain-size-unlike-genome", ERROR)
class ChainSizeUnlikeGenome(LengthsAsInGenomes):
    """With `--reference`, tSize and qSize are the lengths of the sequences in the genomes.

    Each wrong size of a name is reported once.
    """

    sides = staticmethod(sides)


@CHAIN.rule("CHN603", "chain-sides-swapped", ERROR)
class ChainSidesSwapped(SidesNotSwapped):
    """With `--reference`, the target and the query do not fit each other's genomes instead.

    In a liftOver file the target is the assembly that is lifted from: hg19 in hg19ToHg38. This one
    finding takes the place of those about single names and sizes.
    """

    sides = staticmethod(sides)


@CHAIN.rule("CHN604", "chain-reference-unused", WARNING)
class ChainReferenceUnused(EachGenomeHasSide):
    """Each genome of `--reference` is given as `target=PATH` or `query=PATH`.

    Any other is not used for a chain file, which would otherwise pass for checked. There is no
    warning if another file of the run used it.
    """


@CHAIN.rule("CHN605", "chain-bases-like-chance", WARNING)
class ChainBasesLikeChance(RecordRule[AlignedChains]):
    """With both genomes, the aligned bases of a chain are more alike than chance would have them.

    The usual cause is a minus chain whose qStart and qEnd are forward coordinates, and then the
    message says so. Up to 512 bases are compared, from all along the chain. N is left out, and a
    chain with fewer than 30 other bases is not judged.
    """

    split = staticmethod(split_aligned)

    @staticmethod
    def judge(chains: AlignedChains) -> Iterator[Found]:
        convention = "a minus chain counts from the other end"
        yield like_chance(chains.runs(), *chains.placements(), chains.query, convention)
