"""Reads many ranges of a genome at once. Those that lie close together share one read."""

import numpy as np

from alnlint.errors import RunError
from alnlint.genomes.fetch import GenomeRanges
from alnlint.genomes.library import Genome
from alnlint.scanning import arrays
from alnlint.scanning.arrays import Ints
from alnlint.scanning.spans import lines_at
from alnlint.wording import escape

_WIDEST_GAP = 500  # reading this many bases in vain takes about as long as another read


class ForwardBases:
    """The bases under some ranges, as the genome's file has them."""

    def __init__(self, genome: Genome, ranges: GenomeRanges) -> None:
        names, sequence, start, self._length = ranges
        # On one axis, with room between the sequences.
        origin = sequence * (int((start + self._length).max(initial=0)) + _WIDEST_GAP + 1)
        order = (origin + start).argsort()
        origin, low = origin[order], (origin + start)[order]
        reach = np.maximum.accumulate(low + self._length[order])
        opens = low > arrays.previous(reach + _WIDEST_GAP, -1)
        firsts, ends = (low - origin)[opens], (reach - origin)[np.roll(opens, -1)]
        self._bases = read(
            genome, GenomeRanges(names, sequence[order][opens], firsts, ends - firsts)
        )
        shift = arrays.offsets(ends - firsts) - low[opens]
        self._offset = np.empty_like(low)
        self._offset[order] = low + shift[np.cumsum(opens) - 1]

    def as_lines(self, chosen: Ints) -> bytearray:
        """A line for each chosen range."""
        return lines_at(memoryview(self._bases), self._offset[chosen], self._length[chosen])


def read(genome: Genome, ranges: GenomeRanges) -> bytes:
    """The forward bases of some ranges, one after another."""
    assert genome.fetch
    names, sequence, start, length = ranges
    try:
        if genome.fetch_many:
            bases = genome.fetch_many(ranges)
        else:
            own_names = map(names.__getitem__, sequence.tolist())
            parts = map(genome.fetch, own_names, start.tolist(), (start + length).tolist())
            bases = "".join(parts).encode("latin-1", "replace")
    except Exception as error:  # the libraries have their own types
        reason = f"it may be truncated ({escape(str(error).strip())})"
        raise RunError(f"cannot read {genome.name}: {reason}") from None
    if len(bases) != length.sum():
        raise RunError(f"{genome.name} is truncated, or its index is stale")
    return bases
