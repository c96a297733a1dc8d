"""Views of a batch that the rules share: its layouts, their reads, and the reads' attributes."""

from functools import cached_property

import numpy as np

from alnlint.framework import Ints, Mask, Parsed, arrays
from alnlint.framework.model import shared

from .format import GRAMMAR, LayoutBatch

KNOWN_ATTRIBUTES = ("colour", "links", "sequence", "segments", "differences", "indels", "gaps")


class Records:
    """A broken line still counts as a header or a read."""

    def __init__(self, batch: LayoutBatch) -> None:
        lines = batch.all
        is_header, is_other = lines.is_a("header"), lines.is_a("blank", "comment")
        suspects = lines.take(~lines.sound & ~is_header)
        self.unmarked = suspects.take(GRAMMAR.parse(suspects, "unmarked_header").sound)
        is_header[self.unmarked.row] = True
        self.headers = lines.take(is_header)
        self.layout_of_row: Ints = np.cumsum(is_header) - 1  # -1 before the first header
        self.is_read: Mask = ~is_header & ~is_other
        self.all_reads = lines.take(self.is_read & (self.layout_of_row >= 0))
        self.layout_of_any = self.layout_of_row[self.all_reads.row]
        self.counts = np.bincount(self.layout_of_any, minlength=len(self.headers))
        self.declared = self.headers["READ_COUNT"].ints

        self.reads = self.all_reads.take(self.all_reads.sound)
        self.layout = self.layout_of_any[self.all_reads.sound]
        self.length, self.start = self.reads["LENGTH"].ints, self.reads["START"].ints
        self.clip_left, self.clip_right = (self.reads[f"CLIP_{s}"].ints for s in ("LEFT", "RIGHT"))
        self.has_bases: Mask = self.clip_left + self.clip_right < self.length

    @cached_property
    def is_adopted(self) -> Mask:
        """For each of `all_reads`: it is one of several past the count, as after a lost header."""
        layout = self.layout_of_any
        rank = arrays.running_total(np.ones(len(layout), np.int64), layout)
        has_surplus = self.headers.sound & (self.counts > self.declared + 1)
        result: Mask = has_surplus[layout] & (rank > self.declared[layout])
        return result

    @cached_property
    def has_contig(self) -> Mask:
        """For each sound read: its header can be trusted."""
        start, end = self.headers["CONTIG_START"].ints, self.headers["CONTIG_END"].ints
        is_usable = self.headers.sound & (start <= end)
        result: Mask = is_usable[self.layout] & ~self.is_adopted[self.all_reads.sound]
        return result


@shared
def records(batch: LayoutBatch) -> Records:
    return Records(batch)


class Attributes:
    def __init__(self, reads: Parsed) -> None:
        words = reads.all("ATTRIBUTE")
        self.all, self.read = GRAMMAR.parse(words, "attribute"), words.owner
        self.first = arrays.first_equal((self.read << 16) + self.all.kinds)
        self.is_repeat = self.all.is_a(*KNOWN_ATTRIBUTES) & (self.first != np.arange(len(words)))

    def of(self, kind: str) -> tuple[Parsed, Ints]:
        """Each read's first attribute of a kind, if it is sound, and the index of that read."""
        chosen = self.all.is_a(kind) & self.all.sound & ~self.is_repeat
        return self.all.take(chosen), self.read[chosen]


@shared
def attributes(batch: LayoutBatch) -> Attributes:
    return Attributes(records(batch).reads)
