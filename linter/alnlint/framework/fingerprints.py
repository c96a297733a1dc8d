"""The hashes by which a baseline knows lines. Stored baselines depend on every bit of them."""

from typing import Any

import numpy as np

from alnlint.framework.batch import Batch
from alnlint.scanning.arrays import Array, Ints
from alnlint.scanning.spans import Spans

TIMES = "x"  # `5f3253c1x3` is a finding on the line with that hash, which stands for 3 lines
_BASE = 0x9E3779B97F4A7C15


def hashes_of(lines: Spans) -> Array:
    """The top 32 bits of byte[0] * BASE + byte[1] * BASE**2 and so on, modulo 2**64."""
    sums = lines.polynomial_hashes(_BASE) * np.uint64(_BASE)
    return (sums >> np.uint64(32)).astype(">u4")


def hashes_of_batch(batch: Batch[Any]) -> Array:
    text = batch.text
    return hashes_of(Spans(text, text.line_indexes, text.starts, text.ends))


def lines_known_alone(batch: Batch[Any], code: str) -> Ints:
    """The lines that were the only ones with a fault that is reported once for many."""
    entry = batch.settings.own_entries.get(code)
    parts = [each.partition(TIMES) for each in entry] if isinstance(entry, list) else []
    alone = [int(key, 16) for key, _, times in parts if times == "1"]
    if not alone:
        return np.zeros(0, np.int64)
    return batch.text.line_numbers(np.flatnonzero(np.isin(hashes_of_batch(batch), alone)))
