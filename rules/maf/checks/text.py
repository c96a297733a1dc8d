"""The characters and gaps of the aligned text."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import ERROR, WARNING, Ending, Finding, Found, all_but, arrays
from alnlint.framework.common_checks import first_of

from ..format import MAF, MafBatch
from ..model.blocks import blocks
from ..model.rows import rows
from ..model.widths import widths

_USUAL = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz-*."
_UNUSUAL = all_but(_USUAL)
_UNUSUAL_FOR_LAST = all_but(_USUAL + b"\\/")


@MAF.rule("MAF220", "unusual-character", WARNING)
def unusual_character(batch: MafBatch) -> Iterator[Found]:
    """Text consists of letters, `-`, `*` and `.`.

    Readers count any other character as a base. LAST's frameshift marks are accepted in a file
    with no header.

    Bad:
        a
        s ant.c1 0 4 + 90 AC#T
                            ^

    Good:
        a
        s ant.c1 0 4 + 90 ACNT
    """
    unusual = _UNUSUAL if batch.context.header_line else _UNUSUAL_FOR_LAST
    yield first_of(rows(batch).text, unusual, "unusual character {} in the text")


@MAF.rule("MAF221", "all-gap-row", WARNING, yields_to=("size-mismatch",))
def all_gap_row(batch: MafBatch) -> Iterator[Found]:
    """A row has at least one base.

    The specification forbids a row of gaps. An `e` line says that a species is absent.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        s bee.c2 7 0 + 50 ----
                          ^^^^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        e bee.c2 7 0 + 50 C
    """
    s = rows(batch)
    yield s.text.report(s.bases == 0, "this row is all gaps")


@MAF.rule("MAF222", "all-gap-column", WARNING, yields_to=("lone-last-row",))
def all_gap_column(batch: MafBatch) -> Iterator[Found]:
    """A column has at least one base.

    The specification forbids a column of gaps. They are left behind when rows are filtered out.
    The first one of a block is reported.

    Bad:
        a
        s ant.c1 0 4 + 90 AC-GT
                            ^
        s bee.c2 7 4 + 50 AC-GA

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        s bee.c2 7 4 + 50 ACGA
    """
    s = rows(batch)
    if not len(s):
        return
    first = s.opens_block.nonzero()[0]
    last, block = np.append(first[1:], len(s)), blocks(batch).take(s.block[first])
    is_whole = block.has_a_line & (block.s_lines == last - first)
    is_whole &= ~np.logical_or.reduceat(widths(batch).is_ragged | s.has_wrong_size, first)
    is_whole &= ~(block.is_open & (batch.ending is Ending.DAMAGE))
    chosen = is_whole & np.logical_or.reduceat(s.bases > 0, first)
    columns = s.text.find_shared_column(first[chosen], last[chosen], b"-")
    tops = s.text.take(first[chosen])
    yield tops.each(
        columns >= 0,
        lambda i: Finding(
            tops.character(i, columns[i]).place(0),
            f"column {columns[i] + 1} is a gap in every row of the block",
        ),
    )


@MAF.rule("MAF538", "unaligned-minus-row", ERROR, default=False)
def unaligned_minus_row(batch: MafBatch) -> Iterator[Found]:
    """A row on the minus strand has a base in some column in which another row has one.

    A reader that turns rows into coordinates tells their direction from such columns alone.

    Bad:
        a
        s ant.c1 0 2 + 90 AC--
        s bee.c2 7 2 - 50 --GA
                     ^

    Good:
        a
        s ant.c1 0 2 + 90 AC-
        s bee.c2 7 2 - 50 -GA
    """
    s, block = rows(batch), blocks(batch)
    is_whole = block.s_lines == arrays.count_by(s.block, len(block), ~widths(batch).is_ragged)
    is_whole &= block.has_a_line & ~(block.is_open & (batch.ending is Ending.DAMAGE))
    # A row shares a column with its block's first if their bases together outnumber the columns.
    first_bases = s.bases[s.opens_block][np.cumsum(s.opens_block) - 1]
    may_be_alone = s.is_minus & (s.opens_block | (s.bases + first_bases <= s.text.length))
    is_whole &= arrays.count_by(s.block, len(block), may_be_alone) > 0
    row = np.flatnonzero(is_whole[s.block])
    text, opens = s.text.take(row), s.opens_block[row]
    grid = np.cumsum(opens) - 1
    height, width = np.bincount(grid), text.length[opens]
    is_shared = text.count_by_column(height, width, b"-", b"-") < (height - 1).repeat(width)
    first_column = arrays.offsets(width)
    suspect = np.flatnonzero(may_be_alone[row])
    offsets, owner = arrays.ranges(text.start[suspect], text.length[suspect])
    column = offsets + (first_column[grid] - text.start)[suspect][owner]
    is_aligned = is_shared[column] & (text.byte_at(offsets) != ord("-"))
    strand = s.lines["STRAND"].take(row[suspect])
    yield strand.report(
        arrays.count_by(owner, len(suspect), is_aligned) == 0,
        "no base of this minus row is aligned to another row",
    )
