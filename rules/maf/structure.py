"""How lines make up blocks."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import ERROR, WARNING, Ending, Finding, Found, Mask, Note, arrays, safe_fix

from .blocks import lone_gapped_row, paragraphs, rows
from .format import BLOCK_LINES, MAF, MafBatch


@MAF.rule("MAF120", "missing-blank-line", ERROR, fix="safe")
def missing_blank_line(batch: MafBatch) -> Iterator[Found]:
    """A blank line comes before every `a` line but the first.

    Only a blank line ends a block, so readers run two blocks together without it.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        a
        ^
        s ant.c1 4 2 + 90 GG

    Good:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s ant.c1 4 2 + 90 GG
    """
    found = paragraphs(batch)
    lines = found.lines

    def word(index: int) -> Finding:
        place = lines.place(index)
        fix = safe_fix("insert a blank line", place.insert_line_before(""))
        return Finding(place, "there is no blank line before this a line", fix=fix)

    is_later = lines.line > batch.context.first_block_line
    yield lines.each(lines.is_a("a") & found.follows_text & is_later, word)


@MAF.rule("MAF121", "line-outside-block", ERROR)
def line_outside_block(batch: MafBatch) -> Iterator[Found]:
    """Rows and their annotations stand in a block, after an `a` line.

    Readers drop a paragraph that does not start with `a`. It gets one error, on its first line.

    Bad:
        s ant.c1 0 4 + 90 ACGT
        ^^^^^^^^^^^^^^^^^^^^^^
        s bee.c2 7 4 + 50 ACGA

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        s bee.c2 7 4 + 50 ACGA
    """
    openers = paragraphs(batch).openers
    yield openers.each(
        openers.is_a(*BLOCK_LINES),
        lambda i: Finding(
            openers.place(i),
            f"this {openers.kind(i)} line is outside any block",
            "add an a line above it, or remove the blank line that ends its block",
        ),
    )


def _is_cut_off(batch: MafBatch, *endings: Ending) -> Mask:
    """For each paragraph, whether the text breaks off in it."""
    found = paragraphs(batch)
    cut_off = np.zeros(len(found.openers), np.bool_)
    if batch.ending in endings and len(cut_off) and not found.lines.is_a("blank")[-1]:
        cut_off[-1] = True
    return cut_off


def _is_empty(batch: MafBatch) -> Mask:
    found = paragraphs(batch)
    result: Mask = found.is_block & (found.s_count == 0) & found.openers.sound
    return result


@MAF.rule("MAF122", "empty-block", WARNING)
def empty_block(batch: MafBatch) -> Iterator[Found]:
    """A block has at least one `s` line.

    Many readers take the first row for granted.

    Bad:
        a score=0
        ^^^^^^^^^
        ¶

    Good:
        a score=0
        s ant.c1 0 4 + 90 ACGT
    """
    openers = paragraphs(batch).openers
    yield openers.each(
        _is_empty(batch) & ~_is_cut_off(batch, Ending.DAMAGE, Ending.END_WITHOUT_NEWLINE),
        lambda i: Finding(openers.place(i), "this block has no s line"),
    )


@MAF.rule("MAF123", "unfinished-block", ERROR, syntax=True)
def unfinished_block(batch: MafBatch) -> Iterator[Found]:
    """The file does not break off in mid-line before the first row of its last block.

    That is a truncated file, even though the last line is well formed.
    """
    if batch.ending is Ending.END_WITHOUT_NEWLINE:
        openers = paragraphs(batch).openers
        for index in (_is_empty(batch) & _is_cut_off(batch, batch.ending)).nonzero()[0].tolist():
            message = "the file is truncated: its last block has no rows"
            yield Finding(openers.place(index), message, is_truncation=True)


@MAF.rule("MAF125", "lone-last-row", WARNING)
def lone_last_row(batch: MafBatch) -> Iterator[Found]:
    """The file does not end right after a block's first row, if that row has gaps.

    The gaps stand against the bases of other rows, so those were probably cut off.

    Bad:
        a
        s ant.c1 0 4 + 90 AC-GT
                          ^^^^^

    Good:
        a
        s ant.c1 0 4 + 90 AC-GT
        s bee.c2 7 5 + 50 ACAGT
    """
    if (row := lone_gapped_row(batch)) is not None:
        message = "the last block has one row, and that has gaps, so the file may be cut short"
        yield Finding(rows(batch).text.place(row), message, is_truncation=True)


@MAF.rule("MAF124", "repeated-r-line", ERROR)
def repeated_r_line(batch: MafBatch) -> Iterator[Found]:
    """A block has at most one `r` line.

    Bad:
        a
        r txupstream 1000 geneA
        r txupstream 1000 geneB
        ^^^^^^^^^^^^^^^^^^^^^^^
        s ant.c1 0 4 + 90 ACGT

    Good:
        a
        r txupstream 1000 geneA
        s ant.c1 0 4 + 90 ACGT
    """
    if len(r := batch.lines("r")):
        first = arrays.first_equal(paragraphs(batch).of_row[r.row])
        yield r.each(
            first != np.arange(len(r)),
            lambda i: Finding(
                r.place(i),
                "this block already has an r line",
                related=(Note(r.place(first[i]), "the first one"),),
            ),
        )
