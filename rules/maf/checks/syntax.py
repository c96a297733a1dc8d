"""Lines that the grammar rejects, or whose type it does not know."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import (
    ERROR,
    WARNING,
    Finding,
    Found,
    Parsed,
    Place,
    Spans,
    Unchecked,
    explain,
)
from alnlint.framework.fixes import EditTable, Pieces, each_fixed, replaced
from alnlint.framework.model import lookalike_in

from ..format import BLOCK_LINES, GRAMMAR, MAF, MafBatch
from ..model.unknown_lines import is_stranded_score, unknown_lines
from .pairs import explain_pairs

_SHAPES = {
    "ROW_SHAPE": "an s or e line",
    "INFO_SHAPE": "an i line",
    "QUALITY_SHAPE": "a q line",
    "A_SHAPE": "an a line",
    "TRACK_SHAPE": "a track line",
    "HEADER_SHAPE": "the ##maf line",
}


@MAF.rule("MAF110", "malformed-line", ERROR, syntax=True)
def malformed_line(batch: MafBatch) -> Iterator[Found]:
    """Each line of a block has the right number of fields, each of the right form.

    Numbers are non-negative integers of up to 18 digits, a strand is `+` or `-`, and sequence text
    holds no digits or control characters. The checks that need a broken line stay quiet.

    Bad:
        a
        s ant.c1 0 4 ? 90 ACGT
                     ^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
    """
    if len(broken := batch.broken(*BLOCK_LINES)):
        yield broken.each(None, lambda i: _blanks_in_src(broken, i) or explain(broken, i))


def _blanks_in_src(lines: Parsed, index: int) -> Finding | None:
    """Some writers put a whole FASTA title into src."""
    line = lines.take(slice(index, index + 1))
    shape = GRAMMAR.parse(line, "spaced_src")
    if not shape.sound[0]:
        return None
    words = GRAMMAR.parse(line, "words").all("FIELD")
    name = words.take(slice(1, -5 if shape["SPACED_ROW"].present[0] else -4))
    if all(word.isdigit() for word in name.raws()[1:]):  # more likely a number too many
        return None
    src = name.take(slice(0, 1)).through(name.take(slice(-1, None)))
    help = "cut the name at its first blank, or write _ for each"
    return Finding(src.place(0), f"the name {src.quoted(0)} seems to hold blanks", help)


@MAF.rule("MAF111", "malformed-a-line", ERROR, fix="safe", syntax=True)
def malformed_a_line(batch: MafBatch) -> Iterator[Found]:
    """An `a` line consists of key=value pairs, and its `score` is a number.

    The fix mends `a 123`, as paftools writes it, and `a# id: 1` from Ensembl's older dumps.

    Bad:
        a 123
          ^^^
        s ant.c1 0 4 + 90 ACGT

    Good:
        a score=123
        s ant.c1 0 4 + 90 ACGT
    """
    if len(broken := batch.broken("a")):
        bare = GRAMMAR.parse(broken, "bare_score")
        before_score = bare.part(bare["SCORE"].start, bare["SCORE"].start)
        yield each_fixed(
            broken,
            None,
            lambda i: explain_pairs(broken, i),
            "write score= before the number",
            lambda at: replaced(before_score.take(at), b"score="),
            has_fix=bare.sound,
        )
    if batch.text.holds(b"#"):
        glued = batch.lines("a")["GLUED_A"]
        yield each_fixed(
            glued,
            glued.present,
            lambda i: Finding(
                glued.place(i),
                "a comment is glued to the 'a'",
                "put the comment on a line of its own",
            ),
            "move the 'a' below the comment",
            lambda at: _unglued(batch, glued.take(at)),
        )


def _unglued(batch: MafBatch, glued: Spans) -> EditTable:
    """The `a` goes before the score on the next line, or else on a line of its own."""
    lines, at = batch.all, glued.line_index
    has_score = np.append(is_stranded_score(batch), False)[at + 1]
    line = lines.take(at + has_score)
    start = np.where(has_score, line.start, line.end)
    new_place = line.part(start, np.where(has_score, line["TYPE"].start, line.end))
    removed = replaced(glued.part(lines.start[at], glued.start + 1), b"")
    added = replaced(new_place, Pieces.chosen([b"\na", b"a "], has_score))
    return EditTable.joined([removed, added])


def _first_word(lines: Parsed, index: int) -> tuple[Place, str]:
    word = lines["TYPE"] if lines["TYPE"].present[index] else lines
    return word.place(index), word.quoted(index)


@MAF.rule("MAF112", "mistyped-line", ERROR, syntax=True)
def mistyped_line(batch: MafBatch) -> Iterator[Found]:
    """A line that has the fields of a known type starts with that type.

    Readers pass over lines and paragraphs of unknown type, so the data is silently lost.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        S bee.c2 7 4 + 50 ACGA
        ^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        s bee.c2 7 4 + 50 ACGA
    """
    if unknown := unknown_lines(batch):

        def finding(index: int) -> Finding:
            place, found = _first_word(unknown.lines, index)
            if lookalike := lookalike_in(unknown.lines["TYPE"], index):
                return lookalike
            shape = unknown.shapes.last_node(index)
            meant = _SHAPES[shape.name] if shape and unknown.shapes.sound[index] else "an a line"
            return Finding(place, f"this looks like {meant}, but it starts with {found}")

        yield unknown.lines.each(unknown.is_mistyped, finding)


@MAF.rule(
    "MAF113",
    "unknown-line",
    WARNING,
    syntax=True,
    yields_to=("unknown-line-before-block", "control-blank-in-block", "torn-first-line"),
)
def unknown_line(batch: MafBatch) -> Iterator[Found]:
    """Each line and paragraph is of a known type: a, s, i, e, q, r, p or c.

    Readers are meant to pass over other types. Some refuse them.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        x checked
        ^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        # checked
    """
    if unknown := unknown_lines(batch):

        def finding(index: int) -> Finding:
            place, found = _first_word(unknown.lines, index)
            return Finding(place, f"unknown line type {found}")

        yield unknown.lines.each(~unknown.is_mistyped & ~unknown.continues_unknown_block, finding)
        yield Unchecked(unknown.lines.line[~unknown.is_mistyped])


@MAF.rule("MAF114", "torn-first-line", ERROR, yields_to=("mistyped-line",))
def torn_first_line(batch: MafBatch) -> Iterator[Found]:
    """A file without a header does not start with the end of a line.

    Its head is lost, and perhaps blocks with it. Readers pass over such a line.
    """
    if not batch.context.header_line and (unknown := unknown_lines(batch)):
        lines = unknown.lines
        is_torn = (lines.line == 1) & ~GRAMMAR.accepts(lines, "new_type", where=lines.line == 1)
        message = "the file starts in the middle of a line, so its head is lost"
        yield lines.report(is_torn, message, "copy it anew")
