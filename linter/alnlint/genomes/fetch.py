"""How a genome's file is asked for bases."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from alnlint.scanning.arrays import Ints


class GenomeRanges(NamedTuple):
    """None is empty, and each lies within its sequence."""

    names: Sequence[str]
    sequence: Ints  # the index in `names`
    start: Ints  # on the forward strand, from 0
    length: Ints


# Any thread may call these. Both give forward bases.
Fetch = Callable[[str, int, int], str]  # a name, a start from 0, and an exclusive end
FetchMany = Callable[[GenomeRanges], bytes]  # one range after another
