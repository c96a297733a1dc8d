"""For a picture: the bases that a genome has under a row that disagrees with it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from alnlint.errors import RunError
from alnlint.framework.picture import Row, label
from alnlint.genomes.bases import canonical, compare, reverse_complement
from alnlint.genomes.library import Genome
from alnlint.scanning.arrays import Ints
from alnlint.wording import encode


@dataclass(frozen=True)
class PlacedBases:
    """A row's bases, and where the file says that they are in a genome."""

    genome: Genome
    name: str
    start: int  # on the forward strand, from 0
    is_minus: bool
    bases: bytes
    columns: Ints  # the column of the alignment that each base is in

    @cached_property
    def first_differing_column(self) -> int | None:
        """None if they agree, or cannot be compared."""
        if not 0 <= self.start <= self.genome.sizes.get(self.name, -1) - len(self.bases):
            return None
        try:
            mismatch = compare(self.genome, self.name, self.start, self.is_minus, self.bases)
        except RunError:  # the rule that compares bases reports this, if it is on
            return None
        return int(self.columns[mismatch.offset]) if mismatch else None

    def genome_row(self, shown: range) -> Row:
        """With a mark wherever the row differs. For bases that have a differing column."""
        assert self.genome.fetch
        first, end = np.searchsorted(self.columns, [shown.start, shown.stop]).tolist()
        positions = [self._position(number) for number in range(first, end)]
        low, high = min(positions, default=0), max(positions, default=-1) + 1
        there = canonical(self.genome.fetch(self.name, low, high).encode()) if positions else b""
        there = reverse_complement(there) if self.is_minus else there
        cells, marked = [" "] * len(shown), set()
        for number, position, base in zip(range(first, end), positions, there, strict=False):
            index, own = int(self.columns[number]) - shown.start, self.bases[number : number + 1]
            cells[index] = chr(base)
            if compare(self.genome, self.name, position, self.is_minus, own):
                marked.add(index)
        strand = "-" if self.is_minus else "+"
        detail = f"{label(encode(self.name))}:{low + 1:,}-{high:,} {strand}" if positions else ""
        name = label(encode(self.genome.name))
        return Row(name, detail, "".join(cells), "genome", marked=frozenset(marked))

    def _position(self, number: int) -> int:
        return self.start + (len(self.bases) - 1 - number if self.is_minus else number)


def at_fault(
    row: Row, marked: frozenset[int], placed: PlacedBases | None, shown: range
) -> list[Row]:
    """The faulty row, and below it the genome's bases if they differ from its own."""
    if not placed or placed.first_differing_column is None:
        return [replace(row, is_faulty=True, marked=marked)]
    genome = placed.genome_row(shown)
    return [replace(row, is_faulty=True, marked=marked | genome.marked), genome]


def without_gaps(text: bytes, gaps: bytes) -> tuple[bytes, Ints]:
    """A row's bases, and the column of each."""
    is_gap = np.isin(np.frombuffer(text, np.uint8), list(gaps))
    return text.translate(None, gaps), np.flatnonzero(~is_gap)
