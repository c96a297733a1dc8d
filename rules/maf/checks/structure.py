"""How lines make up blocks."""

from collections.abc import Iterator

from alnlint.framework import ERROR, WARNING, Ending, Finding, Found, Mask
from alnlint.framework.fixes import each_fixed, lines_inserted
from alnlint.framework.repeats import repeats

from ..format import BLOCK_LINES, MAF, MafBatch
from ..model.blocks import Blocks, block_of, blocks, content, stops_in_last_block
from ..model.rows import lone_gapped_row, rows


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
    body = content(batch)
    lines = body.lines
    is_later = lines.line > batch.context.first_block_line
    yield each_fixed(
        lines,
        lines.is_a("a") & body.follows_text & is_later,
        lambda i: Finding(lines.place(i), "there is no blank line before this a line"),
        "insert a blank line",
        lambda at: lines_inserted(lines.take(at)),
    )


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
    first = blocks(batch).first_line
    yield first.report(
        first.is_a(*BLOCK_LINES),
        lambda i: f"this {first.kind(i)} line is outside any block",
        "add an a line above it, or remove the blank line that ends its block",
    )


def _is_empty(block: Blocks) -> Mask:
    result: Mask = block.has_a_line & (block.s_lines == 0) & block.first_line.sound
    return result


@MAF.rule("MAF122", "empty-block", WARNING)
def empty_block(batch: MafBatch) -> Iterator[Found]:
    """A block has at least one `s` line.

    Many readers take the first row for granted. At the end of a file, it is a sign of truncation.

    Bad:
        a score=0
        ^^^^^^^^^
        ¶

    Good:
        a score=0
        s ant.c1 0 4 + 90 ACGT
    """
    block = blocks(batch)
    is_empty = _is_empty(block)
    if batch.ending in (Ending.DAMAGE, Ending.END_WITHOUT_NEWLINE):
        is_empty &= ~block.is_open  # that has its own error
    elif stops_in_last_block(batch) and is_empty[-1]:
        is_empty[-1] = False
        message = "the last block has no s line, so the file may be cut short"
        yield Finding(block.first_line.place(len(block) - 1), message, is_truncation=True)
    yield block.first_line.report(is_empty, "this block has no s line")


@MAF.rule("MAF123", "unfinished-block", ERROR, syntax=True)
def unfinished_block(batch: MafBatch) -> Iterator[Found]:
    """The file does not break off in mid-line before the first row of its last block.

    That is a truncated file, even though the last line is well formed.
    """
    block = blocks(batch)
    if batch.ending is Ending.END_WITHOUT_NEWLINE and (_is_empty(block) & block.is_open).any():
        message = "the file is truncated: its last block has no rows"
        yield Finding(block.first_line.place(len(block) - 1), message, is_truncation=True)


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
        yield repeats(r, block_of(batch, r), "this block already has an r line", "the first one")
