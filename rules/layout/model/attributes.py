"""The attributes of the reads."""

from dataclasses import dataclass

import numpy as np

from alnlint.framework import Ints, Mask, Parsed, arrays
from alnlint.framework.model import Table, shared

from .grammar import GRAMMAR, LayoutBatch
from .layouts import reads_of

KNOWN_KINDS = ("colour", "links", "sequence", "segments", "differences", "indels", "gaps")


@dataclass
class Attributes(Table):
    text: Parsed
    read: Ints
    first: Ints  # the read's first attribute of the same kind
    is_repeat: Mask

    def of(self, kind: str) -> tuple[Parsed, Ints]:
        """Each read's first attribute of a kind, if it is sound, and that read."""
        chosen = self.text.is_a(kind) & self.text.sound & ~self.is_repeat
        return self.text.take(chosen), self.read[chosen]


@shared
def attributes_of(batch: LayoutBatch) -> Attributes:
    reads = reads_of(batch).text
    having = reads["ATTRIBUTE"].present.nonzero()[0]  # `all` needs memory for every field it sees
    words = reads.take(having).all("ATTRIBUTE")
    text = GRAMMAR.parse(words, "attribute")
    first = arrays.first_equal((words.owner << 16) + text.kinds)
    is_repeat = text.is_a(*KNOWN_KINDS) & (first != np.arange(len(words)))
    return Attributes(text, having[words.owner], first, is_repeat)
