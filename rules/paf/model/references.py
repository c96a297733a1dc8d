"""Where the genomes of --reference have the bases of each record."""

from dataclasses import dataclass, replace

import numpy as np

from alnlint.framework import Ints, Mask
from alnlint.framework.genomes import Genome, GenomeRanges, stranded_lines
from alnlint.framework.model import Array, shared
from alnlint.framework.sides import OTHER_ROLE, QUERY, Side

from ..format import PafBatch
from .records import records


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


def _placement(batch: PafBatch, side: Side, role: str) -> Placement:
    """A side in the genomes of `role`."""
    found = side.matches(batch.settings, role)
    genome, is_minus = found.first_with_bases(), records(batch).is_minus & (side.role == QUERY)
    start, end = side.start.ints, side.end.ints
    return Placement(found.genomes, found.full_names, genome, found.group, start, end, is_minus)


@shared
def placements(batch: PafBatch) -> dict[str, Placement]:
    r = records(batch)
    return {side.role: _placement(batch, side, side.role) for side in (r.target, r.query)}


@shared
def swapped_placements(batch: PafBatch) -> dict[str, Placement]:
    """Each side in the other's genomes. Two haplotypes can have the same names and lengths."""
    sides = records(batch).sides
    return {side.role: _placement(batch, side, OTHER_ROLE[side.role]) for side in sides}
