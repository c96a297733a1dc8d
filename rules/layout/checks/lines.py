"""What the lines of a layout file are, and what does not belong there."""

from collections.abc import Iterator

from alnlint.framework import ERROR, WARNING, Finding, Found, Unchecked, syntax_errors

from ..format import LAYOUT
from ..model.grammar import LayoutBatch
from ..model.layouts import lines_of, read_lines_of


@LAYOUT.rule("LYT101", "malformed-layout-header", ERROR, syntax=True)
def malformed_layout_header(batch: LayoutBatch) -> Iterator[Found]:
    """A header is `>name count start end`, with the contig's sequence or without.

    Bad:
        >c1 one 1 90
            ^^^
        r1 + 20 1 0 0

    Good:
        >c1 1 1 90
        r1 + 20 1 0 0
    """
    yield syntax_errors(batch.broken("header"))
    unmarked = batch.all.take(lines_of(batch).is_unmarked)
    yield unmarked.each(
        None,
        lambda i: Finding(
            unmarked.place(i), "this looks like a header, but it must start with '>'"
        ),
    )


@LAYOUT.rule("LYT102", "malformed-read", ERROR, syntax=True)
def malformed_read(batch: LayoutBatch) -> Iterator[Found]:
    """A read line is `name orientation length start clip_left clip_right`, then attributes.

    clview takes any orientation but `-` for `+`. The start may be zero or negative.

    Bad:
        >c1 1 1 90
        r1 F 20 1 0 0
           ^

    Good:
        >c1 1 1 90
        r1 + 20 -3 4 0
    """
    yield syntax_errors(read_lines_of(batch).text)


@LAYOUT.rule("LYT103", "text-before-header", ERROR, syntax=True)
def text_before_header(batch: LayoutBatch) -> Iterator[Found]:
    """The first line that is not blank or a comment is a header.

    Bad:
        r1 + 20 1 0 0
        ^^^^^^^^^^^^^
        >c1 0 1 90

    Good:
        >c1 1 1 90
        r1 + 20 1 0 0
    """
    lines = lines_of(batch)
    if len(early := batch.all.take(lines.is_read & (lines.layout < 0))):
        yield Finding(early.place(0), "this text comes before the first '>' header")
        yield Unchecked(early.line)


@LAYOUT.rule("LYT104", "comment-in-layout", ERROR)
def comment_in_layout(batch: LayoutBatch) -> Iterator[Found]:
    """No comment follows the first header.

    The format has no comments, and clview takes this one for a malformed read.

    Bad:
        >c1 1 1 90
        # from lane 2
        ^^^^^^^^^^^^^
        r1 + 20 1 0 0

    Good:
        >c1 1 1 90
        r1 + 20 1 0 0
    """
    comments = batch.lines("comment")
    yield comments.each(
        lines_of(batch).layout[comments.row] >= 0,
        lambda i: Finding(comments.place(i), "a layout cannot hold a comment"),
    )


@LAYOUT.rule("LYT105", "blank-or-comment", WARNING)
def blank_or_comment(batch: LayoutBatch) -> Iterator[Found]:
    """There are no blank lines, and no comments before the first header.

    clview passes over most of them, and mblaor stops.

    Bad:
        # from lane 2
        ^^^^^^^^^^^^^
        >c1 1 1 90
        r1 + 20 1 0 0

    Good:
        >c1 1 1 90
        r1 + 20 1 0 0
    """
    lines = batch.lines("blank", "comment")
    yield lines.each(
        lines.is_a("blank") | (lines_of(batch).layout[lines.row] < 0),
        lambda i: Finding(lines.place(i), f"the format has no {lines.kind(i)} lines"),
    )
