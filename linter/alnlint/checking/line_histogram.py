"""Counts findings by where in a file they are, in little memory and without knowing its length."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from alnlint.scanning.arrays import Ints

MOST_BINS = 64


@dataclass(eq=False, repr=False)
class LineHistogram:
    """Bins of 1, 2, 4, ... lines. They double in width whenever a line lies past the last bin.

    So the outcome does not depend on the order in which lines are added and histograms merged.
    """

    _width: int = 1
    _counts: Counter[int] = field(default_factory=Counter)

    def add(self, line: int) -> None:
        self._widen(bin_width(line))
        self._counts[(line - 1) // self._width] += 1

    def add_many(self, lines: Ints) -> None:
        self._widen(bin_width(int(lines.max())))
        counts = np.bincount((lines - 1) // self._width).tolist()
        self._counts.update({number: count for number, count in enumerate(counts) if count})

    def merge(self, other: "LineHistogram") -> None:
        self._widen(other._width)
        self._counts.update(other.counts(self._width))

    @property
    def width(self) -> int:
        return self._width

    def counts(self, width: int) -> Counter[int]:
        """By bin number, for bins that are as wide as the present ones or a multiple of that."""
        counts: Counter[int] = Counter()
        for number, count in self._counts.items():
            counts[number * self._width // width] += count
        return counts

    def _widen(self, width: int) -> None:
        if width > self._width:
            self._counts, self._width = self.counts(width), width


def bin_width(lines: int, most_bins: int = MOST_BINS) -> int:
    """The lowest power of two with which that many bins cover the lines."""
    return 1 << (max(0, lines - 1) // most_bins).bit_length()
