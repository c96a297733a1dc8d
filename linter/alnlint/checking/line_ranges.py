"""A set of line numbers, kept as ranges."""

from dataclasses import dataclass

import numpy as np

from alnlint.scanning.arrays import Ints, Mask


@dataclass(frozen=True, eq=False, repr=False)
class LineRanges:
    """Both arrays ascend, and the last line of a range is in it."""

    first: Ints
    last: Ints

    def __add__(self, later: "LineRanges") -> "LineRanges":
        return LineRanges(np.append(self.first, later.first), np.append(self.last, later.last))

    def hold(self, lines: Ints) -> Mask:
        """A line is in a range if more ranges have begun than have ended by then."""
        return self.first.searchsorted(lines, "right") > self.last.searchsorted(lines)
