"""A hash that does not depend on how a text is cut up, or on which way a grid is read.

The hash of some bytes is byte[0] + byte[1] * base + byte[2] * base**2 and so on, modulo 2**64.
Any one changed byte changes it. It is not meant to withstand deliberate collisions.
"""

from functools import cache

import numpy as np

from alnlint.framework import Ints, Spans
from alnlint.framework.model import Hashes

_MODULUS = 1 << 64
_WINDOW = 1 << 15  # bytes at a time, so that their products stay in the processor's cache


@cache
def _table(base: int) -> Hashes:
    return np.power(np.uint64(base), np.arange(_WINDOW, dtype=np.uint64))


def powers(base: int, exponents: Ints) -> Hashes:
    """`base` to each of the exponents, none of which is negative."""
    high, low = np.divmod(exponents, _WINDOW)
    steps = np.arange(high.max(initial=0) + 1, dtype=np.uint64)
    result: Hashes = np.power(np.uint64(pow(base, _WINDOW, _MODULUS)), steps)[high]
    return result * _table(base)[low]


def hashes(spans: Spans, base: int) -> Hashes:
    """The hash of each span. They have to be in order, and `base` has to be odd."""
    data = np.frombuffer(spans.source.data, np.uint8)
    offsets = np.column_stack((spans.start, spans.end)).ravel()
    before = np.zeros(len(offsets), np.uint64)  # the hash of all the text before each offset
    total, sums = 0, np.zeros(_WINDOW + 1, np.uint64)
    for start in range(0, int(offsets.max(initial=-1)) + 1, _WINDOW):
        window, scale = data[start : start + _WINDOW], pow(base, start, _MODULUS)
        np.cumsum(window * _table(base)[: len(window)], out=sums[1 : len(window) + 1])
        inside = slice(*offsets.searchsorted([start, start + _WINDOW]))
        before[inside] = sums[offsets[inside] - start] * np.uint64(scale) + np.uint64(total)
        total = (total + int(sums[len(window)]) * scale) % _MODULUS
    return (before[1::2] - before[::2]) * powers(pow(base, -1, _MODULUS), spans.start)
