"""Weights for a hash that does not depend on how a text is cut up, or which way a grid is read.

See `Spans.polynomial_hashes`. With an odd base, any one changed byte changes that hash. It is not
meant to withstand deliberate collisions.
"""

from functools import cache

import numpy as np

from alnlint.framework import Ints
from alnlint.framework.model import Hashes

_MODULUS = 1 << 64
_TABLE_LENGTH = 1 << 15


@cache
def _table(base: int) -> Hashes:
    return np.power(np.uint64(base), np.arange(_TABLE_LENGTH, dtype=np.uint64))


def powers(base: int, exponents: Ints) -> Hashes:
    """`base` to each of the exponents, none of which is negative."""
    high, low = np.divmod(exponents, _TABLE_LENGTH)
    steps = np.arange(high.max(initial=0) + 1, dtype=np.uint64)
    result: Hashes = np.power(np.uint64(pow(base, _TABLE_LENGTH, _MODULUS)), steps)[high]
    return result * _table(base)[low]
