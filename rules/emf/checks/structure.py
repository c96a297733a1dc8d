"""Which lines a block has, and in what order."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import (
    ERROR,
    WARNING,
    Finding,
    Found,
    Note,
    Unchecked,
    suggestion,
    syntax_errors,
)
from alnlint.framework.model import lookalike_in

from ..format import EMF, EmfBatch
from ..model.blocks import Block, blocks
from ..model.grammar import Subformat

_KEYWORDS = ("SEQ", "COMP", "SCORE", "TREE", "ID", "DATA")


@EMF.rule("EMF110", "malformed-descriptor", ERROR, syntax=True)
def malformed_descriptor(batch: EmfBatch) -> Iterator[Found]:
    """SCORE has a description, TREE a tree and ID a number; DATA and `//` stand alone.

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
    if len(broken := batch.broken("score", "tree", "id")):
        yield syntax_errors(broken)
    if len(marks := batch.lines("data", "end")):
        surplus = marks["SURPLUS"]
        yield surplus.each(
            surplus.present,
            lambda i: Finding(surplus.place(i), f"unexpected {surplus.quoted(i)} on this line"),
        )


def _stray_runs(block: Block) -> list[int]:
    """The first line of each run of unknown lines."""
    unknown = block.outline.heading["unknown"]
    return [row for row, before in zip(unknown, [-2, *unknown], strict=False) if row != before + 1]


def _lacks_data(block: Block) -> bool:
    outline = block.outline
    is_undecided = block.is_open and not outline.rows
    return outline.is_meant and outline.data is None and not (outline.is_continued or is_undecided)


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
    for block in blocks(batch):
        runs = _stray_runs(block)
        if runs and not _lacks_data(block):
            yield Unchecked(np.array(block.outline.heading["unknown"]) + batch.text.first_line)
            yield Unchecked(block.rows.line)
        for row in runs[:-1] if _lacks_data(block) else runs:
            word = batch.all["KEYWORD"]
            if lookalike := lookalike_in(word, row):
                yield lookalike
            elif word.start[row] > batch.all.start[row]:
                yield Finding(word.place(row), "a line must not start with a blank here")
            else:
                hint = suggestion(word.text(row)[:20], _KEYWORDS)
                yield Finding(word.place(row), f"unknown keyword {word.quoted(row)}{hint}")
        if block.outline.end is not None and not block.outline.is_meant and not runs:
            yield Finding(batch.all.place(block.outline.end), "this // ends no block")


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
    for block in filter(_lacks_data, blocks(batch)):
        outline = block.outline
        yield Unchecked(block.rows.line)
        if runs := _stray_runs(block):
            yield Finding(batch.all.place(runs[-1]), "there is no DATA line before these rows")
        elif outline.end is not None:
            yield Finding(batch.all.place(outline.end), "the block ends without a DATA line")
        else:
            last = max(row for rows in outline.heading.values() for row in rows)
            message = "the file ends before this block's DATA line, so it may be truncated"
            yield Finding(batch.all.place(last), message, is_truncation=True)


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
    for block in blocks(batch):
        data = block.outline.data
        if data is not None and not block.seqs and not block.outline.heading["unknown"]:
            yield Finding(batch.all.place(data), "no SEQ line comes before this DATA")
            yield Unchecked(block.rows.line)


@EMF.rule("EMF115", "no-rows", WARNING)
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
    for block in blocks(batch):
        outline = block.outline
        if outline.data is not None and outline.end is not None and not outline.rows:
            yield Finding(batch.all.place(outline.data), "this block has no rows")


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
    if batch.context.subformat is not Subformat.COMPARA:
        return
    for block in blocks(batch):
        for row in block.outline.heading["score"]:
            if block.seqs and row < block.seqs[-1].row:
                note = Note(block.seqs[-1].place(), "the last SEQ line")
                message = "this SCORE line comes before a SEQ line"
                yield Finding(batch.all.place(row), message, related=(note,))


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
        lines = batch.lines(*(["comp"] if subformat is Subformat.GENE else ["comp", "tree"]))
        yield lines.each(
            None,
            lambda i: Finding(
                lines.place(i), f"{subformat} has no {str(lines.kind(i)).upper()} lines"
            ),
        )
