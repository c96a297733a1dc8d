"""For pairwise formats: where the genomes of --reference have the bases of each record."""

from dataclasses import dataclass, replace

import numpy as np

from alnlint.framework.settings import Settings
from alnlint.framework.sides import Side
from alnlint.genomes.bases import stranded_lines
from alnlint.genomes.fetch import GenomeRanges
from alnlint.genomes.library import Genome
from alnlint.scanning.arrays import Array, Ints, Mask

# Writers differ on whether N or an ambiguity code matches, so only these bases are judged.
DEFINITE = np.zeros(256, np.uint8)
DEFINITE[list(b"ACGTUacgtu")] = list(b"ACGTTACGTT")


@dataclass(frozen=True)
class Placement:
    """One side of a batch. The arrays have a row for each record."""

    genomes: list[Genome]
    names: list[str]
    genome: Ints  # an index into `genomes`, or NO_GENOME if none has the sequence's bases
    sequence: Ints  # an index into `names`
    start: Ints  # on the forward strand
    end: Ints
    is_minus: Mask

    @classmethod
    def of(
        cls, side: Side, settings: Settings, is_minus: Mask, role: str | None = None
    ) -> "Placement":
        """In the genomes of that side, or of the side that `role` names."""
        found, start, end = side.matches(settings, role), side.start.ints, side.end.ints
        genome = found.first_with_bases()
        return cls(found.genomes, found.full_names, genome, found.group, start, end, is_minus)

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
