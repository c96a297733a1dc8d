"""What operations say about bases, as runs in which two sources are equal or differ.

A source is TARGET, QUERY or TAG, which stands for the bases that a cs tag spells out.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnlint.framework import Ints, arrays
from alnlint.framework.sides import QUERY, TARGET

from .operations import CG, Notation
from .steps import Steps

TAG = "tag"
MOST_BASES = 1 << 20
_SPLICE_SITE = 2  # the bases at each end of an intron


class Claims(NamedTuple):
    """An entry for each run."""

    sources: tuple[str, str]
    are_equal: bool
    step: Ints
    starts: tuple[Ints, Ints]  # along the alignment for a side, and in the batch's text for TAG
    length: Ints

    def take(self, which: Ints) -> "Claims":
        starts = (self.starts[0][which], self.starts[1][which])
        return self._replace(step=self.step[which], starts=starts, length=self.length[which])

    def in_parts(self) -> Iterator["Claims"]:
        """The same claims, about MOST_BASES at a time: one run can be a whole chromosome."""
        number, run = arrays.ranges(np.zeros_like(self.length), -(-self.length // MOST_BASES))
        whole, skipped = self.take(run), number * MOST_BASES
        cut = whole._replace(
            starts=(whole.starts[0] + skipped, whole.starts[1] + skipped),
            length=np.minimum(whole.length - skipped, MOST_BASES),
        )
        firsts = arrays.first_of_runs(arrays.offsets(cut.length) // MOST_BASES).nonzero()[0]
        return map(cut.take, np.split(np.arange(len(run)), firsts)[1:])


def claims(steps: Steps, notation: Notation) -> Iterator[Claims]:
    text, length, offset = steps.text, steps.length, steps.offset

    def between_sides(name: str, are_equal: bool) -> Claims:
        step = text.is_a(name).nonzero()[0]
        starts = offset[TARGET][step], offset[QUERY][step]
        return Claims((TARGET, QUERY), are_equal, step, starts, length[step])

    def spelt(role: str, *names: str, skip: int = 1) -> Claims:
        """For operations whose bases begin `skip` characters in."""
        step = text.is_a(*names).nonzero()[0]
        starts = text.start[step] + skip, offset[role][step]
        return Claims((TAG, role), True, step, starts, length[step])

    if notation is CG:
        yield between_sides("EQUAL", True)
        yield between_sides("UNEQUAL", False)
        return
    yield between_sides("SAME_COUNT", True)
    yield spelt(TARGET, "SAME_BASES", "SUBSTITUTION", "DELETED_BASES")
    yield spelt(QUERY, "SAME_BASES", "INSERTED_BASES")
    yield spelt(QUERY, "SUBSTITUTION", skip=2)
    step = (text.is_a("INTRON") & (length >= _SPLICE_SITE)).nonzero()[0]
    first, two = offset[TARGET][step], np.full(len(step), _SPLICE_SITE)
    yield Claims((TAG, TARGET), True, step, (text.start[step] + 1, first), two)
    yield Claims((TAG, TARGET), True, step, (text.end[step] - two, first + length[step] - two), two)
