"""The sound `s` lines of a batch."""

from functools import cached_property

import numpy as np

from alnlint.framework import Ending, Ints, Mask, Spans, all_but, arrays
from alnlint.framework.model import shared

from ..format import MafBatch
from .blocks import block_of, blocks, s_lines, stops_in_last_block

_NOT_PLAIN_DNA = all_but(b"ACGTNacgtn-")


def _as_codons(text: Spans) -> Ints:
    """The bases that amino acids stand for: three each, one more for `\\`, and one less for `/`."""
    forward, back = text.count(b"\\"), text.count(b"/")
    return 3 * (text.length - text.count(b"-") - forward - back) + forward - back


class Rows:
    """Columns with an entry for each row. Those that few rules need are worked out on first use.

    lines, src, text        the line and two of its fields; `lines["START"]` gives any other
    start, size, src_size   the numbers, as written
    block                   the index in `blocks`
    opens_block             it is the first sound row of its block
    bases                   the characters of the text that are not `-`
    is_exact                size equals bases
    leaves_out_dots         size counts no `.`, as mafFrags writes it
    is_translated           size counts codons or their bases, as LAST writes it
    size_is_span            size is a span with more bases, as emf2maf.pl writes extended sets
    has_wrong_size          none of these explains the size
    """

    def __init__(self, batch: MafBatch) -> None:
        self.lines = batch.lines("s")
        self.src, self.text, *numbers = self.lines.fields(
            "SRC", "TEXT", "START", "SIZE", "SRC_SIZE"
        )
        self.start, self.size, self.src_size = (field.ints for field in numbers)
        self.block = block_of(batch, self.lines)
        self.opens_block = arrays.first_of_runs(self.block)
        self.bases = self.text.length - self.text.count(b"-")
        self.is_exact: Mask = self.size == self.bases
        self.leaves_out_dots, self.is_translated, self.size_is_span = np.zeros((3, len(self)), bool)
        if not self.is_exact.all():
            self._explain_sizes(batch)
        is_explained = self.leaves_out_dots | self.is_translated | self.size_is_span
        self.has_wrong_size: Mask = ~(self.is_exact | is_explained)

    def __len__(self) -> int:
        return len(self.lines)

    def _explain_sizes(self, batch: MafBatch) -> None:
        odd = ~self.is_exact
        text, size, symbols = self.text.take(odd), self.size[odd], self.bases[odd]
        residues = symbols - text.count(b".")
        if batch.context.is_extended:
            # Only added species lose insertions, never ancestors. A last line with no line end
            # is not excused either, since it may have been cut.
            may_lack_bases = ~self.src.take(odd).has_prefix(b"ancestral_sequences.")
            if batch.ending is Ending.END_WITHOUT_NEWLINE:
                may_lack_bases &= text.line_index != len(batch.all) - 1
            self.size_is_span[odd] = may_lack_bases & (size >= residues)
        self.leaves_out_dots[odd] = (size == residues) & ~self.size_is_span[odd]
        if not batch.context.header_line:  # amino acids with frameshifts, or three-letter names
            is_protein = text.find(_NOT_PLAIN_DNA) >= 0
            self.is_translated[odd] = is_protein & (
                (size == _as_codons(text)) | (3 * size == symbols)
            )

    def size_before(self, row: int, column: int) -> int:
        """The part of a row's size that the text before a column stands for."""
        text = self.text.take(slice(row, row + 1))
        is_codons = self.is_translated[row] and self.size[row] == _as_codons(text)[0]
        text = text.part(text.start, text.start + column)
        symbols = column - int(text.count(b"-")[0])
        if self.is_translated[row]:  # a three-letter name counts as soon as it has begun
            return int(_as_codons(text)[0]) if is_codons else -(-symbols // 3)
        return symbols if self.is_exact[row] else symbols - int(text.count(b".")[0])

    @cached_property
    def is_minus(self) -> Mask:
        result: Mask = self.lines["STRAND"].first_byte == ord("-")
        return result

    @cached_property
    def is_in_range(self) -> Mask:
        return self.start + self.size <= self.src_size

    @cached_property
    def has_placeholders(self) -> Mask:
        """Biopython writes 0 for a start and a srcSize that it does not know."""
        result: Mask = (self.src_size == 0) & (self.start == 0) & (self.size > 0)
        return result

    @cached_property
    def forward_start(self) -> Ints:
        """Counted on the plus strand, from 0."""
        return np.where(self.is_minus, self.src_size - self.start - self.size, self.start)


@shared
def rows(batch: MafBatch) -> Rows:
    return Rows(batch)


@shared
def is_first_row(batch: MafBatch) -> Mask:
    """For each row, whether no other `s` line, sound or broken, precedes it in its block."""
    s, every = rows(batch), s_lines(batch).line_index
    first_of_block = every.searchsorted(blocks(batch).first_line.line_index).take(s.block)
    result: Mask = every.take(first_of_block) == s.lines.line_index
    return result


def lone_gapped_row(batch: MafBatch) -> int | None:
    """The last row of a file, if it has gaps, is alone in its block, and nothing closes that."""
    block, s = blocks(batch), rows(batch)
    if batch.ending is Ending.DAMAGE or not len(s) or not stops_in_last_block(batch):
        return None
    is_alone = s.block[-1] == len(block) - 1 and block.s_lines[-1] == 1
    has_gaps = 0 < s.bases[-1] < s.text.length[-1] and not s.has_wrong_size[-1]
    return len(s) - 1 if is_alone and has_gaps else None
