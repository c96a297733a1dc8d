"""White space and orders of lines that are legal, and that some reader trips over."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import ERROR, Ending, Finding, Found, Ints, arrays, safe_fix
from alnlint.framework.fixes import EditTable, Pieces, each_fixed, lines_deleted, replaced

from ..format import BLOCK_LINES, MAF, MafBatch
from ..model.blocks import block_of, blocks, content, s_lines
from ..model.rows import lone_gapped_row
from ..model.unknown_lines import is_control_blank


@MAF.rule("MAF403", "missing-final-blank", ERROR, default=False, fix="safe")
def missing_final_blank(batch: MafBatch) -> Iterator[Found]:
    """A blank line follows the last block.

    It is the only sign that a plain file was not cut off between two rows.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        ^^^^^^^^^^^^^^^^^^^^^^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        ¶
    """
    if batch.ending is Ending.DAMAGE or not blocks(batch).is_open.any():
        return
    lines = content(batch).lines
    last = lines.place(len(lines) - 1)
    edit = lines.place(len(lines) - 1, trim=False).insert_after("\n")
    # Adding the blank line would hide that the file was cut, so there is no fix then.
    may_be_cut = (
        batch.ending is Ending.END_WITHOUT_NEWLINE
        or blocks(batch).s_lines[-1] == 0
        or lone_gapped_row(batch) is not None
    )
    fix = None if may_be_cut else safe_fix("add a blank line", edit)
    yield Finding(last, "no blank line follows the last block", fix=fix)


@MAF.rule("MAF501", "extra-blank-line", ERROR, default=False, fix="safe")
def extra_blank_line(batch: MafBatch) -> Iterator[Found]:
    """There is just one blank line between two blocks.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT


        a
        s ant.c1 4 2 + 90 GG

    Good:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s ant.c1 4 2 + 90 GG
    """
    body = content(batch)
    lines = body.lines
    is_extra = body.is_blank & body.follows_blank
    is_extra |= is_control_blank(batch) & (body.follows_blank | np.append(body.is_blank, False)[1:])
    is_extra &= lines.line > batch.context.first_block_line
    if batch.ending is not Ending.MORE:
        is_extra &= lines.line_index < blocks(batch).first_line.line_index.max(initial=-1)
    yield each_fixed(
        lines,
        is_extra,
        lambda i: Finding(lines.place(i), "this is a second blank line"),
        "delete it",
        lambda at: lines_deleted(lines.take(at)),
    )


@MAF.rule("MAF502", "tab-separator", ERROR, default=False, fix="safe")
def tab_separator(batch: MafBatch) -> Iterator[Found]:
    """Fields are separated by blanks, and not by tabs as Cactus and AnchorWave write them.

    Bad:
        a
        s→ant.c1→0→4→+→90→ACGT
         ^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
    """
    lines = batch.lines("header", "a", *BLOCK_LINES)
    offsets = lines.find(b"\t")

    def edits(at: Ints) -> EditTable:
        """From a line's first tab through its last."""
        own = lines.take(at)
        tabs = np.flatnonzero(np.frombuffer(batch.text.data, np.uint8)[: own.end[-1]] == ord("\t"))
        tabbed = own.part(own.start + offsets[at], tabs[tabs.searchsorted(own.end) - 1] + 1)
        return replaced(tabbed, Pieces.of_spans(tabbed).translated(bytes.maketrans(b"\t", b" ")))

    yield each_fixed(
        lines,
        offsets >= 0,
        lambda i: Finding(lines.character(i, offsets[i]).place(0), "this line has tabs"),
        "replace them with blanks",
        edits,
    )


@MAF.rule("MAF503", "indented-line", ERROR, default=False)
def indented_line(batch: MafBatch) -> Iterator[Found]:
    """A line's type is its first character.

    Bad:
        a
         s ant.c1 0 4 + 90 ACGT
        ^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
    """
    lines = batch.lines("a", *BLOCK_LINES)
    yield lines.each(
        lines.first_byte_in(b" \t"),
        lambda i: Finding(lines.character(i, 0).place(0), "this line is indented"),
    )


@MAF.rule("MAF504", "unknown-line-before-block", ERROR, default=False)
def unknown_line_before_block(batch: MafBatch) -> Iterator[Found]:
    """No line of unknown type, such as an indented comment, stands directly before an `a` line.

    Readers take it for the start of a paragraph that they do not know, and pass over the block.

    Bad:
        →# made on Monday
        ^^^^^^^^^^^^^^^^^
        a
        s ant.c1 0 4 + 90 ACGT

    Good:
        # made on Monday
        a
        s ant.c1 0 4 + 90 ACGT
    """
    body, first = content(batch), blocks(batch).first_line
    # A batch that does not end with a blank line was cut just before an `a` line.
    precedes_a = np.append(body.lines.is_a("a")[1:], batch.ending is Ending.MORE)[: len(body)]
    is_text = ~body.is_blank & ~is_control_blank(batch)
    runs_on = np.isin(block_of(batch, first), block_of(batch, body.lines)[precedes_a & is_text])
    yield first.report(
        runs_on & ~first.is_a("a", *BLOCK_LINES),
        "this line of unknown type runs into the next block",
        "remove it, or make it a comment with # in column 1",
    )


@MAF.rule("MAF548", "control-blank-in-block", ERROR, default=False, yields_to=("mistyped-line",))
def control_blank_in_block(batch: MafBatch) -> Iterator[Found]:
    """No line of just a form feed, a vertical tab or a CR stands among the lines of a block.

    To programs in C that is a blank line, which ends the block.
    """
    lines = content(batch).lines
    if (is_blank := is_control_blank(batch)).any():
        known = lines.take(lines.is_a(*BLOCK_LINES))
        last_known = np.full(len(blocks(batch)), -1)
        np.maximum.at(last_known, block_of(batch, known), known.line_index)
        blanks = lines.take(is_blank)
        yield blanks.report(
            blanks.line_index < last_known[block_of(batch, blanks)],
            lambda i: f"this line holds only {blanks.quoted(i)}, and more of its block follows",
            "delete the line",
        )


@MAF.rule("MAF505", "line-between-rows", ERROR, default=False)
def line_between_rows(batch: MafBatch) -> Iterator[Found]:
    """The `s` lines of a block follow each other, with no annotation or comment between them.

    The first such line of a block is reported.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        i ant.c1 N 0 C 0
        ^^^^^^^^^^^^^^^^
        s bee.c2 7 4 + 50 ACGA

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        s bee.c2 7 4 + 50 ACGA
    """
    s = s_lines(batch)
    block = block_of(batch, s)
    is_apart = (block[:-1] == block[1:]) & (s.line_index[:-1] + 1 < s.line_index[1:])
    between = batch.all.take(s.line_index[:-1][arrays.first_in_group(block[:-1], is_apart)] + 1)
    yield between.report(None, "this line stands between two rows of a block")
