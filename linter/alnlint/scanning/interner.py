"""Dense numbers for hashed names, at 16 to 32 bytes a name."""

import numpy as np

from alnlint.scanning.arrays import Array, Hashes, Ints, intern, key_table


class Interner:
    def __init__(self) -> None:
        self.count = 0
        self._slots, self._known = key_table(1)

    def add(self, hashes: Hashes) -> tuple[Ints, Ints]:
        """Each hash's number, and the indexes at which new ones first occur, in order."""
        self._reserve(self.count + len(hashes))
        numbers, firsts = intern(hashes, self._slots, self._known, self.count)
        self.count += len(firsts)
        return numbers, firsts

    def _reserve(self, needed: int) -> None:
        if needed > len(self._known):
            known = self._known[: self.count]
            self._slots, self._known = key_table(needed)
            intern(known, self._slots, self._known, count=0)


def append_rows(table: Array, used: int, rows: Array) -> Array:
    """Put `rows` after the first `used` of a table that grows by doubling."""
    needed = used + len(rows)
    if needed > len(table):
        grown = np.empty((2 * needed, *table.shape[1:]), table.dtype)
        grown[:used] = table[:used]
        table = grown
    table[used:needed] = rows
    return table
