"""Which `s` line an `i` or `q` line belongs to."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import ERROR, Finding, Found, Note, arrays, quote_apart
from alnlint.framework.repeats import repeats

from ..format import MAF, MafBatch
from ..model.annotations import annotations
from ..model.blocks import block_of, blocks, s_lines
from ..model.rows import rows


@MAF.rule("MAF301", "stray-annotation", ERROR)
def stray_annotation(batch: MafBatch) -> Iterator[Found]:
    """An `i` or `q` line names the src of the last `s` line before it.

    Readers attach it to that row whatever it names, or stop.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        i bee.c2 N 0 C 0
          ^^^^^^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        i ant.c1 N 0 C 0
    """
    every = annotations(batch)
    if every.is_matched.all():
        return
    notes, s = every.take(~every.lines.is_a("p")), rows(batch)
    lines, src, has_s = notes.lines, notes.lines["SRC"], notes.s_line >= 0
    # After a broken s line, or outside a block, the fault is reported already.
    is_checkable = np.where(has_s, notes.row >= 0, blocks(batch).has_a_line[notes.block])
    # A q and an i that agree with each other are one fault, and it is the s line's.
    is_first = arrays.first_of_runs(notes.s_line) | arrays.first_of_runs(notes.block)
    repeats_name = ~arrays.first_of_runs(src.hashes) & ~is_first
    blames_s = np.append(repeats_name[1:], False) & is_first & has_s

    def finding(index: int) -> Finding:
        kind, name, row = lines.kind(index), src.quoted(index), notes.row[index]
        if not has_s[index]:
            return Finding(src.place(index), f"no s line comes before this {kind} line for {name}")
        name, row_name = quote_apart(src.raw(index), s.src.raw(row))
        if blames_s[index]:
            return Finding(
                s.src.place(row),
                f"src is {row_name}, but the lines that follow are for {name}",
                "correct the name, or restore the s line that is missing",
                (Note(src.place(index), f"this {kind} line names {name}"),),
            )
        message = f"this {kind} line is for {name}, but the last s line is for {row_name}"
        return Finding(src.place(index), message, related=(Note(s.src.place(row), "the s line"),))

    blamed = batch.all.take(np.where(blames_s, notes.s_line, lines.line_index))
    yield blamed.each(~notes.is_matched & is_checkable & ~repeats_name, finding)


@MAF.rule("MAF302", "repeated-annotation", ERROR)
def repeated_annotation(batch: MafBatch) -> Iterator[Found]:
    """A row has at most one `i` line and one `q` line.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        i ant.c1 N 0 C 0
        i ant.c1 N 0 N 0
        ^^^^^^^^^^^^^^^^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        i ant.c1 N 0 C 0
    """
    notes = annotations(batch)
    for kind in ("i", "q"):
        chosen = np.flatnonzero(notes.is_matched & notes.lines.is_a(kind))
        if not arrays.first_of_runs(row := notes.row.take(chosen)).all():
            message = f"this is a second {kind} line for the same row"
            yield repeats(notes.lines.take(chosen), row, message, "the first one")


@MAF.rule("MAF303", "annotation-after-e", ERROR, default=False, yields_to=("stray-annotation",))
def annotation_after_e(batch: MafBatch) -> Iterator[Found]:
    """No `e` line stands between a row and its `i` or `q` line.

    The specification has an `i` line describe the line just before it, and readers take an `e`
    line for the last row.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        e bee.c2 7 9 + 50 I
        i ant.c1 N 0 C 0
        ^^^^^^^^^^^^^^^^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        i ant.c1 N 0 C 0
        e bee.c2 7 9 + 50 I
    """
    notes, e = annotations(batch), batch.lines("e")
    next_e = e.line_index.searchsorted(notes.s_line)
    has_e_between = next_e < e.line_index.searchsorted(notes.lines.line_index)
    yield notes.lines.report(
        notes.is_matched & ~notes.lines.is_a("p") & has_e_between,
        lambda i: f"an e line stands between this {notes.lines.kind(i)} line and its row",
        "move it above the e line",
        note=lambda i: Note(e.place(next_e[i]), "the e line"),
    )


@MAF.rule("MAF304", "e-before-rows", ERROR, default=False)
def e_before_rows(batch: MafBatch) -> Iterator[Found]:
    """No `e` line stands before the first row of its block.

    Some readers take a block's first line with a src for the reference, whatever its type.

    Bad:
        a
        e bee.c2 7 9 + 50 I
        ^^^^^^^^^^^^^^^^^^^
        s ant.c1 0 4 + 90 ACGT

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        e bee.c2 7 9 + 50 I
    """
    e, s_rows = batch.lines("e"), s_lines(batch).line_index
    block_start = blocks(batch).first_line.line_index[block_of(batch, e)]
    yield e.report(
        s_rows.searchsorted(e.line_index) == s_rows.searchsorted(block_start),
        "no row of its block comes before this e line",
        "move it below the rows",
    )
