"""An `.idx` file: slot n, at byte 8n, holds the offset and length of the line with id number n."""

from typing import Literal

import numpy as np

from alnlint.framework import Ints
from alnlint.framework.model import Table

SLOT_BYTES = 8


class Slots(Table):
    """The slots that are in use."""

    number: Ints
    offset: Ints
    length: Ints


def read_slots(content: bytes, byte_order: Literal[">", "<"] = ">") -> Slots:
    numbers = np.frombuffer(content, f"{byte_order}u4", len(content) // SLOT_BYTES * 2)
    offsets, lengths = numbers.reshape(-1, 2).T
    used = np.flatnonzero(offsets | lengths)
    return Slots(used, offsets[used].astype(np.int64), lengths[used].astype(np.int64))
