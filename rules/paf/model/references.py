"""Where the genomes of --reference have the bases of each record."""

from dataclasses import dataclass, replace

import numpy as np

from alnlint.framework import Ints, Mask
from alnlint.framework.genomes import Genome, GenomeRanges, stranded_lines
from alnlint.framework.model import Array, decode, shared
from alnlint.framework.sides import QUERY, TARGET, Side, genome_with, genomes_of

from ..format import PafBatch
from .records import records

NO_GENOME = -1


@dataclass(frozen=True)
class Placement:
    """One side of a batch. The arrays have a row for each record."""

    genomes: list[Genome]
    names: list[str]
    genome: Ints  # an index into `genomes`, or NO_GENOME if none has the sequence's bases
    sequence: Ints  # an index into `names`
    start: Ints
    end: Ints
    is_minus: Mask

    def shifted(self, by: Ints | int) -> "Placement":
        return replace(self, start=self.start + by, end=self.end + by)

    def bases(self, record: Ints, offset: Ints, length: Ints) -> Array:
        """The bases under some runs along the alignment, with a line end after each run.

        The records must have the same genome and strand.
        """
        is_minus = bool(self.is_minus[record[0]])
        start = self.end[record] - offset - length if is_minus else self.start[record] + offset
        ranges = GenomeRanges(self.names, self.sequence[record], start, length)
        lines = stranded_lines(self.genomes[self.genome[record[0]]], ranges, is_minus)
        return np.frombuffer(lines, np.uint8)


def _placement(side: Side, genomes: list[Genome], is_minus: Mask) -> Placement:
    sequence, first = side.sequences()
    names = [decode(name) for name in side.name.take(first).raws()]
    numbers = {genome.path: number for number, genome in enumerate(genomes) if genome.fetch}
    found = map(genome_with, [genomes] * len(names), names, side.size.ints[first].tolist())
    genome = np.array([numbers.get(g.path, NO_GENOME) if g else NO_GENOME for g in found], np.int64)
    return Placement(
        genomes, names, genome[sequence], sequence, side.start.ints, side.end.ints, is_minus
    )


@shared
def placements(batch: PafBatch) -> dict[str, Placement]:
    r, settings = records(batch), batch.settings
    return {
        TARGET: _placement(r.target, genomes_of(settings, TARGET), np.zeros_like(r.is_minus)),
        QUERY: _placement(r.query, genomes_of(settings, QUERY), r.is_minus),
    }


@shared
def swapped_placements(batch: PafBatch) -> dict[str, Placement]:
    """Each side in the other's genomes. Two haplotypes can have the same names and lengths."""
    r, own = records(batch), placements(batch)
    return {
        TARGET: _placement(r.target, own[QUERY].genomes, own[TARGET].is_minus),
        QUERY: _placement(r.query, own[TARGET].genomes, own[QUERY].is_minus),
    }
