"""Hands batches to forked workers through shared memory. A pipe costs a fifth of the check."""

import mmap

from alnlint.checking.batch_job import BatchJob, BatchResult, run_batch

SLOT_BYTES = 8 << 20  # address space: only what is written takes memory
_memory: mmap.mmap | None = None


class SharedBuffers:
    """Made before the fork. Slots are used in turn, so at most `slots` jobs may be under way."""

    def __init__(self, slots: int) -> None:
        global _memory
        self._memory = _memory = mmap.mmap(-1, slots * SLOT_BYTES)
        self._slots, self._used = slots, 0

    def put(self, data: bytes | bytearray) -> int:
        offset = self._used % self._slots * SLOT_BYTES
        self._used += 1
        self._memory[offset : offset + len(data)] = data
        return offset


def run_shared_batch(job: BatchJob, offset: int, length: int) -> BatchResult:
    assert _memory is not None
    return run_batch(job.with_data(_memory[offset : offset + length]))
