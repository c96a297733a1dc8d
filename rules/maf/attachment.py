"""Which `s` line an `i` or `q` line belongs to."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import ERROR, Finding, Found, Note, arrays

from .blocks import annotations, paragraphs, rows
from .format import MAF, MafBatch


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
    (lines, has_s, s_row, owner), _, matches = annotations(batch)
    if matches.all():
        return
    found, src, s = paragraphs(batch), lines["SRC"], rows(batch)
    paragraph = found.of_row[lines.row]
    is_stray = ~matches & np.where(has_s, owner >= 0, found.is_block[paragraph])
    # A q and an i that agree with each other are one fault.
    is_new_s = arrays.first_of_runs(s_row) | arrays.first_of_runs(paragraph)
    is_repeat = ~arrays.first_of_runs(src.hashes) & ~is_new_s
    outvotes = np.append(is_repeat[1:], False) & is_new_s & has_s

    def word(index: int) -> Finding:
        kind, name = lines.kind(index), src.quoted(index)
        if not has_s[index]:
            return Finding(src.place(index), f"no s line comes before this {kind} line for {name}")
        row = owner[index]
        if outvotes[index]:
            return Finding(
                s.src.place(row),
                f"src is {s.src.quoted(row)}, but the lines that follow are for {name}",
                "correct the name, or restore the s line that is missing",
                (Note(src.place(index), f"this {kind} line names {name}"),),
            )
        message = f"this {kind} line is for {name}, but the last s line is for {s.src.quoted(row)}"
        return Finding(src.place(index), message, related=(Note(s.src.place(row), "the s line"),))

    blamed = batch.all.take(np.where(outvotes, s_row, lines.row))
    yield blamed.each(is_stray & ~is_repeat, word)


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
    (lines, _, _, owner), is_q, matches = annotations(batch)
    keys = (2 * owner + is_q)[matches]
    if len(keys) and np.bincount(keys).max() > 1:
        lines, first = lines.take(matches), arrays.first_equal(keys)
        yield lines.each(
            first != np.arange(len(keys)),
            lambda i: Finding(
                lines.place(i),
                f"this is a second {lines.kind(i)} line for the same row",
                related=(Note(lines.place(first[i]), "the first one"),),
            ),
        )
