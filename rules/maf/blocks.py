"""Views of a batch that the rules share: its paragraphs, and its rows with their measures."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from alnlint.framework import Ending, Ints, Mask, Parsed, all_but, arrays
from alnlint.framework.model import shared

from .format import ASIDES, Before, MafBatch

PLACE_FIELDS = ("SRC", "START", "SIZE", "SRC_SIZE")  # of `s` and `e` lines
_NOT_PLAIN_DNA = all_but(b"ACGTNacgtn-")


class Paragraphs(NamedTuple):
    lines: Parsed  # all lines but comments and the like
    follows_blank: Mask  # for each of `lines`
    follows_text: Mask
    of_row: Ints  # for each line of the batch, its paragraph
    openers: Parsed  # for each paragraph, its first line
    is_block: Mask  # it opens with `a`
    s_count: Ints  # its `s` lines, broken or not


@shared
def paragraphs(batch: MafBatch) -> Paragraphs:
    lines = batch.all.take(~batch.all.is_a(*ASIDES))
    blank, before = lines.is_a("blank"), batch.context.before
    follows_text = arrays.previous(~blank, before is Before.TEXT)
    opens = ~blank & (lines.is_a("a") | ~follows_text)
    openers = lines.take(opens)
    bounds = np.concatenate(([0], openers.row, [len(batch.all)]))
    of_row = np.repeat(np.arange(-1, len(openers)), np.diff(bounds))
    s_count = np.diff(np.flatnonzero(batch.all.is_a("s")).searchsorted(bounds[1:]))
    follows_blank = arrays.previous(blank, before is Before.BLANK)
    is_block = openers.is_a("a")
    return Paragraphs(lines, follows_blank, follows_text, of_row, openers, is_block, s_count)


class Rows:
    """The sound `s` lines."""

    def __init__(self, batch: MafBatch) -> None:
        self._batch, self.lines = batch, batch.lines("s")
        self.src, *numbers, self.text = self.lines.fields(*PLACE_FIELDS, "TEXT")
        self.start, self.size, self.src_size = (field.ints for field in numbers)
        self.block = paragraphs(batch).of_row.take(self.lines.row)
        self.opens_block = arrays.first_of_runs(self.block)
        self.bases = self.text.length - self.text.count(b"-")
        self.is_exact: Mask = self.size == self.bases
        # Sizes that are counted in another way, on purpose.
        self.leaves_out_dots = np.zeros(len(self.lines), np.bool_)
        self.is_translated = self.leaves_out_dots.copy()
        if not self.is_exact.all():
            self._explain_sizes(is_headerless=not batch.context.header_line)
        self.has_wrong_size = ~(self.is_exact | self.leaves_out_dots | self.is_translated)

    def _explain_sizes(self, is_headerless: bool) -> None:
        odd = ~self.is_exact
        text, size, symbols = self.text.take(odd), self.size[odd], self.bases[odd]
        self.leaves_out_dots[odd] = size == symbols - text.count(b".")
        if is_headerless:  # LAST: amino acids with frameshifts, or three-letter names
            forward, back = text.count(b"\\"), text.count(b"/")
            as_codons = 3 * (symbols - forward - back) + forward - back
            is_protein = text.find(_NOT_PLAIN_DNA) >= 0
            self.is_translated[odd] = is_protein & ((size == as_codons) | (3 * size == symbols))

    @cached_property
    def is_minus(self) -> Mask:
        return self.lines["STRAND"].starts_with(b"-")

    @cached_property
    def is_in_range(self) -> Mask:
        return self.start + self.size <= self.src_size

    @cached_property
    def forward_start(self) -> Ints:
        return np.where(self.is_minus, self.src_size - self.start - self.size, self.start)

    @cached_property
    def model(self) -> Ints:
        """For each row, a row of its block that has the block's width: that of the majority."""
        length = self.text.length
        group = np.cumsum(self.opens_block) - 1
        first: Ints = self.opens_block.nonzero()[0][group]
        if (length == length[first]).all():
            return first
        alike = arrays.first_equal(group * (length.max() + 1) + length)
        votes = np.bincount(alike)[alike]
        # Between equals, the rows that their size and q line bear out are right, then the earlier.
        is_borne_out = ~self.has_wrong_size
        q, owner = matching(self._batch, "q")
        is_borne_out[owner[q["QUALITY"].length != length[owner]]] = False
        fitting = np.bincount(alike, is_borne_out)[alike]
        best_first = np.lexsort((alike, -fitting, -votes, group))
        return best_first[first].astype(np.int64)

    @cached_property
    def width(self) -> Ints:
        return self.text.length[self.model]

    @cached_property
    def is_ragged(self) -> Mask:
        result: Mask = self.text.length != self.width
        return result


@shared
def rows(batch: MafBatch) -> Rows:
    return Rows(batch)


def lone_gapped_row(batch: MafBatch) -> int | None:
    """The index in `Rows` of a row with gaps that is alone in a block where the file ends."""
    found, s = paragraphs(batch), rows(batch)
    if batch.ending in (Ending.MORE, Ending.DAMAGE) or not len(s.lines):
        return None
    is_alone = s.block[-1] == len(found.openers) - 1 and found.s_count[-1] == 1
    is_closed = found.lines.is_a("blank")[-1] or batch.all.is_a("eof")[s.lines.row[-1] :].any()
    has_gaps = 0 < s.bases[-1] < s.text.length[-1] and not s.has_wrong_size[-1]
    return len(s.lines) - 1 if is_alone and has_gaps and not is_closed else None


class Attached(NamedTuple):
    """Lines that speak of the last `s` line before them."""

    lines: Parsed
    has_s: Mask  # the paragraph has an `s` line before it
    s_row: Ints  # that line's index in the batch
    owner: Ints  # that line's index in `Rows`, or -1 if it is missing or broken


@shared
def _last_s(batch: MafBatch) -> tuple[Ints, Ints]:
    indexes = np.arange(len(batch.all))
    s_rows = np.concatenate(([-1], np.flatnonzero(batch.all.is_a("s"))))
    last_s = np.repeat(s_rows, np.diff(np.maximum(s_rows, 0), append=len(indexes)))
    row_of_line = np.full(len(indexes) + 1, -1, np.int64)
    row_of_line[rows(batch).lines.row] = indexes[: len(rows(batch).lines)]
    return last_s, row_of_line


def attached(batch: MafBatch, *kinds: str) -> Attached:
    lines, of_row = batch.lines(*kinds), paragraphs(batch).of_row
    last_s, row_of_line = _last_s(batch)
    s_row = last_s.take(lines.row)
    has_s = (s_row >= 0) & (of_row.take(s_row) == of_row.take(lines.row))
    return Attached(lines, has_s, s_row, np.where(has_s, row_of_line.take(s_row), -1))


class Annotations(NamedTuple):
    """The sound `i` and `q` lines."""

    to_s: Attached
    is_q: Mask
    matches: Mask  # it names the src of its `s` line, which is sound


@shared
def annotations(batch: MafBatch) -> Annotations:
    to_s = attached(batch, "i", "q")
    owners = np.append(rows(batch).src.hashes, np.uint64(0)).take(to_s.owner)
    matches = (to_s.owner >= 0) & (owners == to_s.lines["SRC"].hashes)
    return Annotations(to_s, to_s.lines.is_a("q"), matches)


def matching(batch: MafBatch, kind: str) -> tuple[Parsed, Ints]:
    """The `i` or `q` lines that name their row's src, and the index in `Rows` of that row."""
    to_s, is_q, matches = annotations(batch)
    own = np.flatnonzero(is_q == (kind == "q"))
    is_matching = matches.take(own)
    return batch.lines(kind).take(is_matching), to_s.owner.take(own)[is_matching]
