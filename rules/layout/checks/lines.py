"""What the lines of a layout file are, and what does not belong there."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import (
    ERROR,
    WARNING,
    Ending,
    Finding,
    Found,
    Parsed,
    Unchecked,
    arrays,
    explain,
)
from alnlint.framework.faults import LINES_ARE_JOINED
from alnlint.framework.model import lookalike_in

from ..format import LAYOUT
from ..model.grammar import GRAMMAR, LayoutBatch
from ..model.lines import lines_of, read_lines_of

_JOINED = "if files were concatenated here, "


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
    lines = lines_of(batch)
    broken = lines.text.take(lines.is_header & ~lines.text.sound)

    def finding(index: int) -> Finding:
        line, row = broken.take(slice(index, index + 1)), broken.line_index[index]
        if lines.is_run_on[row]:
            place = GRAMMAR.parse(line, "run_on_header")["RUN_ON"].place(0)
            return Finding(
                place, LINES_ARE_JOINED, _JOINED + "the first one lacks its last line end"
            )
        if lines.is_unmarked[row]:
            hidden = lookalike_in(line, 0)  # such as the byte-order mark of a second file
            if hidden and hidden.place.column == 1:
                return hidden
            return Finding(line.place(0), "this looks like a header, but it must start with '>'")
        if (spaced := GRAMMAR.parse(line, "spaced_header")).sound[0]:
            place = line.part(line.start + 1, spaced["CONTIG"].start).place(0)
            return Finding(place, "there is a blank between '>' and the contig name", "delete it")
        return _numbered_name(line, "numbered_header", "contig") or explain(broken, index)

    yield broken.each(None, finding)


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
    lines = read_lines_of(batch)

    def finding(index: int) -> Finding:
        line = lines.text.take(slice(index, index + 1))
        return _numbered_name(line, "numbered_read", "read") or explain(lines.text, index)

    yield lines.text.each(~lines.text.sound & ~lines.is_run_on, finding)


def _numbered_name(line: Parsed, rule: str, noun: str) -> Finding | None:
    """`explain` finds other blanks in names, but takes a number for a surplus field."""
    retried = GRAMMAR.parse(line, rule)
    if not retried.sound[0]:
        return None
    name = retried["NUMBERED_NAME"]
    message = f"{noun} name seems to hold a blank: {name.quoted(0)}"
    return Finding(name.place(0), message, "write the name as one word, as with '_'")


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

    The format has no comments, and clview takes this one for a malformed read. Comment lines that
    stand together are reported once.

    Bad:
        >c1 1 1 90
        # from lane 2
        ^^^^^^^^^^^^^
        r1 + 20 1 0 0

    Good:
        >c1 1 1 90
        r1 + 20 1 0 0
    """
    lines = lines_of(batch)
    is_comment = lines.text.is_a("comment") & (lines.layout >= 0)
    help = _JOINED + "delete the comments at the top of the second one"

    def finding(row: int) -> Finding:
        following = row + int(np.append(is_comment[row:], False).argmin())
        is_last = following == len(lines)
        precedes_header = batch.ending is Ending.MORE if is_last else lines.is_header[following]
        message = "a layout cannot hold a comment"
        return Finding(lines.text.place(row), message, help if precedes_header else None)

    yield lines.text.each(is_comment & ~arrays.previous(is_comment, False), finding)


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
    yield lines.report(
        lines.is_a("blank") | (lines_of(batch).layout[lines.line_index] < 0),
        lambda i: f"the format has no {lines.kind(i)} lines",
    )


@LAYOUT.rule("LYT106", "sequence-on-own-line", ERROR, syntax=True)
def sequence_on_own_line(batch: LayoutBatch) -> Iterator[Found]:
    """A sequence is a field of its header or read line. It does not follow below, as in FASTA.

    Readers take such a line for a malformed read. Several lines of one sequence are reported once.

    Bad:
        >c1 1 1 6
        ACGTAC
        ^^^^^^
        r1 + 4 1 0 0

    Good:
        >c1 1 1 6 ACGTAC
        r1 + 4 1 0 0
    """
    lines = lines_of(batch)

    def finding(row: int) -> Finding:
        if lines.is_header[row - 1]:
            help = "a contig's sequence is the last field of its header line, in one piece"
        else:
            help = "a read's sequence is the S: attribute of its line, in one piece"
        return Finding(lines.text.place(row), "this sequence is on a line of its own", help)

    yield lines.text.each(lines.is_sequence & ~arrays.previous(lines.is_sequence, False), finding)
    yield Unchecked(lines.text.line[lines.is_sequence])
