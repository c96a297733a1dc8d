"""The attributes of the reads."""

import numpy as np

from alnlint.framework import Ints, Mask, Parsed, arrays
from alnlint.framework.model import Table, shared

from .grammar import GRAMMAR, LayoutBatch
from .layouts import reads_of

KNOWN_KINDS = ("colour", "links", "sequence", "segments", "differences", "indels", "gaps")


class Attributes(Table):
    text: Parsed
    read: Ints
    first: Ints  # the read's first attribute of the same kind
    is_repeat: Mask
    is_split: Mask  # it seems to go on in the next word, which has no code

    def of(self, kind: str) -> tuple[Parsed, Ints]:
        """Each read's first attribute of a kind, if it is sound, and that read."""
        chosen = self.text.is_a(kind) & self.text.sound & ~self.is_repeat & ~self.is_split
        return self.text.take(chosen), self.read[chosen]


@shared
def attributes_of(batch: LayoutBatch) -> Attributes:
    reads = reads_of(batch).text
    having = reads["ATTRIBUTE"].present.nonzero()[0]  # `all` needs memory for every field it sees
    words = reads.take(having).all("ATTRIBUTE")
    text = GRAMMAR.parse(words, "attribute")
    first = arrays.first_equal((words.owner << 16) + text.kinds)
    is_repeat = text.is_a(*KNOWN_KINDS) & (first != np.arange(len(words)))
    read = having[words.owner]
    return Attributes(text, read, first, is_repeat, _is_split(text, read, reads_of(batch).length))


def _is_split(text: Parsed, read: Ints, read_length: Ints) -> Mask:
    """As in `L:a, b` and `S:ACGT ACGT`: the attribute stops short, and a bare word follows."""
    is_bare: Mask = text.kinds == 0
    if not is_bare.any():
        return is_bare
    is_followed = np.append(is_bare[1:] & (read[1:] == read[:-1]), False)
    lacks_end = ~text.sound & (text.stops == text.end) & ~is_bare
    lacks_bases = text.is_a("sequence") & (text["SEQUENCE"].length < read_length[read])
    is_split: Mask = is_followed & (lacks_end | (text.sound & lacks_bases))
    return is_split
