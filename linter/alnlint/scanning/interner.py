"""Dense numbers for hashed names, at 16 to 32 bytes a name."""

import numpy as np

from alnlint.scanning import kernels
from alnlint.scanning.arrays import Array, Hashes, Ints, new_ints, view


class Interner:
    def __init__(self) -> None:
        self.count = 0
        self._slots = np.zeros(2, np.uint32)
        self._known = np.empty(1, np.uint64)

    def add(self, hashes: Hashes) -> tuple[Ints, Ints]:
        """Each hash's number, and the indexes at which new ones first occur, in order."""
        self._reserve(self.count + len(hashes))
        return self._intern(hashes)

    def _intern(self, hashes: Hashes) -> tuple[Ints, Ints]:
        numbers, firsts, before = new_ints(len(hashes)), new_ints(len(hashes)), self.count
        table = view(self._slots), view(self._known)
        self.count = kernels.intern(view(hashes), *table, before, view(numbers), view(firsts))
        return numbers, firsts[: self.count - before].copy()

    def _reserve(self, needed: int) -> None:
        if needed > len(self._known):
            capacity = 1 << (needed - 1).bit_length()
            known = self._known[: self.count]
            self._slots = np.zeros(2 * capacity, np.uint32)
            self._known = np.empty(capacity, np.uint64)
            self.count = 0
            self._intern(known)


def append_rows(table: Array, used: int, rows: Array) -> Array:
    """Put `rows` after the first `used` of a table that grows by doubling."""
    needed = used + len(rows)
    if needed > len(table):
        grown = np.empty((2 * needed, *table.shape[1:]), table.dtype)
        grown[:used] = table[:used]
        table = grown
    table[used:needed] = rows
    return table
