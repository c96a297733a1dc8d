"""Hands pieces to forked workers through shared memory. A pipe costs a fifth of the whole check."""

import mmap

from alnlint.checking.piecework import PieceJob, PieceResult, check_piece

SLOT_BYTES = 8 << 20  # address space: only what is written takes memory
_memory: mmap.mmap | None = None


class Mailbox:
    """Made before the fork. Slots are used in turn, so at most `slots` jobs may be under way."""

    def __init__(self, slots: int) -> None:
        global _memory
        self._memory = _memory = mmap.mmap(-1, slots * SLOT_BYTES)
        self._slots, self._posted = slots, 0

    def post(self, data: bytes | bytearray) -> int:
        offset = self._posted % self._slots * SLOT_BYTES
        self._posted += 1
        self._memory[offset : offset + len(data)] = data
        return offset


def check_posted_piece(job: PieceJob, offset: int, length: int) -> PieceResult:
    assert _memory is not None
    return check_piece(job.with_data(_memory[offset : offset + length]))
