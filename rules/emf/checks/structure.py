"""Which lines a block has, and in what order."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import (
    ERROR,
    WARNING,
    Ending,
    Finding,
    Findings,
    Found,
    Ints,
    Mask,
    Note,
    Spans,
    Unchecked,
    arrays,
    suggestion,
    syntax_errors,
)
from alnlint.framework.model import lookalike_in

from ..format import EMF, EmfBatch
from ..model.blocks import HEADING_KINDS, blocks, is_open, lines_of, misspelt_ends, sound_lines
from ..model.free_text import FREE_TEXT_KINDS, swallowed_lines
from ..model.grammar import Subformat
from ..model.regions import seqs
from ..model.rows import rows_of_blocks

_KEYWORDS = ("SEQ", "COMP", "SCORE", "TREE", "ID", "DATA")


@EMF.rule("EMF110", "malformed-descriptor", ERROR, syntax=True)
def malformed_descriptor(batch: EmfBatch) -> Iterator[Found]:
    """SCORE has a description, TREE a tree and ID a number; DATA and `//` stand alone.

    Free text, such as a gene's name or a comment, does not end in what is plainly another line.

    Bad:
        SEQ ant 2 100 100 1
        ID first
           ^^^^^
        DATA
        A
        //

    Good:
        SEQ ant 2 100 100 1
        ID 1
        DATA
        A
        //
    """
    yield syntax_errors(lines_of(batch, "score", "tree", "id"))
    ends = batch.all.take(misspelt_ends(batch.all, has_more=batch.ending is Ending.MORE))
    yield ends.report(None, lambda i: f"a block ends with //, found {ends.quoted(i)}")
    surplus = sound_lines(batch, "data", "end")["SURPLUS"]
    yield surplus.report(surplus.present, lambda i: f"unexpected {surplus.quoted(i)} on this line")
    swallowed = swallowed_lines(sound_lines(batch, *FREE_TEXT_KINDS), batch.context.subformat)
    yield swallowed.report(
        swallowed.present, lambda i: f"{swallowed.quoted(i)} belongs on a line of its own"
    )


def _lacks_data(batch: EmfBatch) -> Mask:
    table = blocks(batch)
    may_yet_come: Mask = is_open(batch) & (table.row_count == 0)
    return table.has_content & ~table.has_data & ~table.is_continued & ~may_yet_come


def _unknown_runs(batch: EmfBatch) -> tuple[Spans, Ints, Mask]:
    """The first word of each run of unknown lines, and its block.

    The mask is for the last run of a block that lacks its DATA: those lines are its rows.
    """
    lines = lines_of(batch, "unknown")
    words = lines["KEYWORD"].take(lines.line_index != arrays.previous(lines.line_index, -2) + 1)
    block = blocks(batch).of(words)
    return words, block, arrays.last_of_runs(block) & _lacks_data(batch)[block]


def _is_miscased(words: Spans, index: int) -> bool:
    word = words.text(index)
    return not word.isupper() and word.upper() in _KEYWORDS


def _unknown_keyword(words: Spans, index: int) -> Finding:
    if lookalike := lookalike_in(words, index):
        return lookalike
    if words.column[index] > 1:
        return Finding(words.place(index), "a line must not start with a blank here")
    if _is_miscased(words, index):
        word = words.text(index)
        message = f"a keyword is written in capitals: {word.upper()}, not {word}"
        return Finding(words.place(index), message)
    hint = suggestion(words.text(index)[:20], _KEYWORDS)
    return Finding(words.place(index), f"unknown keyword {words.quoted(index)}{hint}")


@EMF.rule("EMF111", "unknown-keyword", ERROR, syntax=True)
def unknown_keyword(batch: EmfBatch) -> Iterator[Found]:
    """Before DATA, a line is SEQ, COMP, SCORE, TREE, ID, a comment or empty.

    Readers pass over anything else. If it was meant as a SEQ line, they then give its column to
    the next species.

    Bad:
        SEQ ant 2 100 100 1
        Seq bee 5 300 300 1
        ^^^
        DATA
        AA
        //

    Good:
        SEQ ant 2 100 100 1
        SEQ bee 5 300 300 1
        DATA
        AA
        //
    """
    table = blocks(batch)
    if table.unknown_count.any():
        words, _, is_rows = _unknown_runs(batch)
        yield words.each(~is_rows, lambda i: _unknown_keyword(words, i))
        is_unread = (table.unknown_count > 0) & ~_lacks_data(batch)
        lines = lines_of(batch, "unknown")
        yield Unchecked(lines.line[is_unread[table.of(lines)]])
        yield Unchecked(rows_of_blocks(batch, is_unread).line)
    is_lone_end = table.has_end & ~table.has_content & (table.unknown_count == 0)
    yield batch.all.take(table.end[is_lone_end]).report(None, "this // ends no block")


@EMF.rule("EMF112", "missing-data", ERROR, syntax=True)
def missing_data(batch: EmfBatch) -> Iterator[Found]:
    """A block has a DATA line between its descriptors and its rows.

    Bad:
        SEQ ant 2 100 101 1
        A
        ^
        C
        //

    Good:
        SEQ ant 2 100 101 1
        DATA
        A
        C
        //
    """
    table, lacks_data = blocks(batch), _lacks_data(batch)
    if not lacks_data.any():
        return
    yield Unchecked(rows_of_blocks(batch, lacks_data).line)
    words, _, is_rows = _unknown_runs(batch)

    def finding(index: int) -> Finding:
        if words.text(index).upper() in _KEYWORDS:
            return _unknown_keyword(words, index)
        place = batch.all.place(words.line_index[index])
        return Finding(place, "there is no DATA line before these rows")

    yield words.each(is_rows, finding)
    has_no_rows = lacks_data & (table.unknown_count == 0)
    ends = batch.all.take(table.end[has_no_rows & table.has_end])
    yield ends.report(None, "the block ends without a DATA line")
    is_torn = has_no_rows & ~table.has_end & ~table.is_last
    torn = batch.all.take(table.first_line[is_torn])
    message = "this block breaks off before its DATA line, where the headers come again"
    yield torn.report(None, message)
    if (has_no_rows & table.is_last).any():
        message = "the file ends before this block's DATA line, so it may be truncated"
        yield Finding(lines_of(batch, *HEADING_KINDS).place(-1), message, is_truncation=True)


@EMF.rule("EMF113", "data-without-seq", ERROR, syntax=True)
def data_without_seq(batch: EmfBatch) -> Iterator[Found]:
    """At least one SEQ line comes before DATA.

    Bad:
        DATA
        ^^^^
        A
        //

    Good:
        SEQ ant 2 100 100 1
        DATA
        A
        //
    """
    table = blocks(batch)
    is_bare = table.has_data & (table.seq_count + table.unknown_count == 0)
    if is_bare.any():
        data = batch.all.take(table.data[is_bare])
        yield data.report(None, "no SEQ line comes before this DATA")
        yield Unchecked(rows_of_blocks(batch, is_bare).line)


@EMF.rule("EMF115", "no-rows", WARNING, yields_to=("block-without-tree",))
def no_rows(batch: EmfBatch) -> Iterator[Found]:
    """A block has rows.

    Bad:
        SEQ ant 2 100 100 1
        DATA
        ^^^^
        //

    Good:
        SEQ ant 2 100 100 1
        DATA
        A
        //
    """
    table = blocks(batch)
    data = batch.all.take(table.data[table.has_data & table.has_end & (table.row_count == 0)])
    yield data.report(None, "this block has no rows")


@EMF.rule("EMF116", "score-before-seq", ERROR)
def score_before_seq(batch: EmfBatch) -> Iterator[Found]:
    """In compara, SCORE lines come after all SEQ lines.

    Descriptors stand in the order of their columns, and scores are the last columns.

    Bad:
        SCORE GERP
        ^^^^^^^^^^
        SEQ ant 2 100 100 1
        DATA
        A 0.5
        //

    Good:
        SEQ ant 2 100 100 1
        SCORE GERP
        DATA
        A 0.5
        //
    """
    if batch.context.subformat is Subformat.COMPARA:
        yield before_a_seq(batch, "score")


def before_a_seq(batch: EmfBatch, kind: str) -> Findings:
    """A finding for each line of a kind that a SEQ line of its block follows."""
    table, lines, seq_lines = blocks(batch), lines_of(batch, kind), seqs(batch).lines
    seqs_through_block = np.cumsum(table.seq_count)[table.of(lines)]
    return lines.report(
        seq_lines.line_index.searchsorted(lines.line_index) < seqs_through_block,
        f"this {kind.upper()} line comes before a SEQ line",
        note=lambda i: Note(seq_lines.place(seqs_through_block[i] - 1), "the last SEQ line"),
    )


@EMF.rule("EMF117", "line-not-in-subformat", ERROR)
def line_not_in_subformat(batch: EmfBatch) -> Iterator[Found]:
    """COMP occurs only in compara, and TREE never in resequencing.

    Bad file:
        ##FORMAT (resequencing)
        ##DATE 2024-05-01
        ##RELEASE 73
        SEQ ant reference 2 100 100 1
        TREE (a,b);
        ^^^^^^^^^^^
        DATA
        A
        //

    Good file:
        ##FORMAT (resequencing)
        ##DATE 2024-05-01
        ##RELEASE 73
        SEQ ant reference 2 100 100 1
        DATA
        A
        //
    """
    subformat = batch.context.subformat
    if subformat is not Subformat.COMPARA:
        lines = sound_lines(batch, *(["comp"] if subformat is Subformat.GENE else ["comp", "tree"]))
        yield lines.report(None, lambda i: f"{subformat} has no {str(lines.kind(i)).upper()} lines")
