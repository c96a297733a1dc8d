"""The `i`, `q` and `p` lines, each of which describes the last `s` line before it."""

from typing import Literal

import numpy as np

from alnlint.framework import Ints, Mask, Parsed, arrays
from alnlint.framework.model import Table, shared

from ..format import MafBatch
from .blocks import block_of, s_lines
from .rows import rows


class Annotations(Table):
    """The sound `i`, `q` and `p` lines."""

    lines: Parsed
    block: Ints
    s_line: Ints  # the index in `batch.all` of the last `s` line in its block, or -1
    row: Ints  # that line's index in `rows`; -1 if there is none or it is broken
    is_matched: Mask  # it has a row, and names no other src than the row's


class Matched(Table):
    """The lines of one kind that are matched with a row."""

    lines: Parsed
    row: Ints


@shared
def annotations(batch: MafBatch) -> Annotations:
    lines, s = batch.lines("i", "q", "p"), rows(batch)
    if not len(lines):
        none = lines.line_index
        return Annotations(lines, none, none, none, np.zeros(0, np.bool_))
    block = block_of(batch, lines)
    every = s_lines(batch)
    # `last` indexes `every`. Where there is none it is -1, which picks the -1 that is appended.
    last = arrays.last_at_or_before(every.line_index, len(batch.all)).take(lines.line_index)
    last[np.append(block_of(batch, every), -1).take(last) != block] = -1
    s_line, row = np.append(every.line_index, -1).take(last), last
    if len(every) > len(s):  # the broken ones are not among the rows
        row = np.append(np.where(every.sound, np.cumsum(every.sound) - 1, -1), -1).take(last)
    has_same_src = np.append(s.src.hashes, np.uint64(0)).take(row) == lines["SRC"].hashes
    return Annotations(lines, block, s_line, row, (row >= 0) & (has_same_src | lines.is_a("p")))


def matched(batch: MafBatch, kind: Literal["i", "q", "p"]) -> Matched:
    every = annotations(batch)
    own = every.lines.is_a(kind).nonzero()[0]
    is_matched = every.is_matched.take(own)
    return Matched(batch.lines(kind).take(is_matched), every.row.take(own)[is_matched])
