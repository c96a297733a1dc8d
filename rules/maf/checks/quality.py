"""`q` and `p` lines against the text that they describe."""

from collections.abc import Iterator

from alnlint.framework import ERROR, Finding, Findings, Found, Ints, Mask, Note, all_but, plural
from alnlint.framework.common_checks import first_of
from alnlint.framework.model import shared

from ..format import MAF, MafBatch
from ..model.annotations import Matched, matched
from ..model.rows import rows
from ..model.widths import widths

_NOT_UCSC_QUALITY = all_but(b"0123456789F-.")


@shared
def _q_lines(batch: MafBatch) -> Matched:
    return matched(batch, "q")


def _misplaced_gaps(batch: MafBatch) -> Ints:
    q = _q_lines(batch)
    # A dot marks a gap in the assembly, and may stand against a base or a gap.
    return q.lines["QUALITY"].find_mismatch(rows(batch).text.take(q.row), b"-", wildcard=b".")


def _has_sound_text(batch: MafBatch, row: Ints) -> Mask:
    return ~(widths(batch).is_ragged | rows(batch).has_wrong_size).take(row)


def has_fastq_qualities(batch: MafBatch) -> bool:
    """Whether some `q` line is acceptable only as LAST's."""
    if not len(q := batch.lines("q")):
        return False
    has_other_symbols = (q["QUALITY"].find(_NOT_UCSC_QUALITY) >= 0).any()
    return bool(has_other_symbols or (_misplaced_gaps(batch) >= 0).any())


def _other_length(batch: MafBatch, notes: Matched, field: str) -> Findings:
    values, text = notes.lines[field], rows(batch).text
    return values.report(
        (values.length != text.length.take(notes.row)) & _has_sound_text(batch, notes.row),
        lambda i: (
            f"this {notes.lines.kind(i)} line has {plural(values.length[i], 'column')},"
            f" but the text has {text.length[notes.row[i]]}"
        ),
        note=lambda i: Note(text.place(notes.row[i]), "the text"),
    )


@MAF.rule("MAF310", "quality-length", ERROR)
def quality_length(batch: MafBatch) -> Iterator[Found]:
    """A `q` line, or LAST's `p` line, has one symbol for each column.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        q ant.c1          999
                          ^^^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        q ant.c1          9999
    """
    if len(batch.lines("q")):
        yield _other_length(batch, _q_lines(batch), "QUALITY")
    if len(batch.lines("p")):
        yield _other_length(batch, matched(batch, "p"), "PROBABILITIES")


@MAF.rule("MAF311", "quality-character", ERROR)
def quality_character(batch: MafBatch) -> Iterator[Found]:
    """A quality is 0 to 9, `F`, `-` or `.`.

    In a file with no header, LAST's FASTQ qualities are accepted.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        q ant.c1          99x9
                            ^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        q ant.c1          99F9
    """
    if batch.context.header_line and len(q := batch.lines("q")):
        yield first_of(q["QUALITY"], _NOT_UCSC_QUALITY, "quality must be 0-9, F, - or ., found {}")


@MAF.rule("MAF312", "quality-gaps", ERROR, yields_to=("quality-length", "quality-character"))
def quality_gaps(batch: MafBatch) -> Iterator[Found]:
    """A `q` line has its gaps where the text has.

    Otherwise the qualities belong to the wrong bases.

    Bad:
        a
        s ant.c1 0 3 + 90 AC-T
        q ant.c1          9-99
                           ^
        s bee.c2 7 4 + 50 ACGA

    Good:
        a
        s ant.c1 0 3 + 90 AC-T
        q ant.c1          99-9
        s bee.c2 7 4 + 50 ACGA
    """
    if not batch.context.header_line or not len(batch.lines("q")):
        return
    q, offsets = _q_lines(batch), _misplaced_gaps(batch)
    quality = q.lines["QUALITY"]

    def finding(index: int) -> Finding:
        value = quality.character(index, offsets[index])
        base = rows(batch).text.character(q.row[index], offsets[index])
        return Finding(
            value.place(0),
            f"column {offsets[index] + 1} has quality {value.quoted(0)} for {base.quoted(0)}",
            "a gap has the quality '-', and a base has any other",
            (Note(base.place(0), "the text"),),
        )

    yield quality.each((offsets >= 0) & _has_sound_text(batch, q.row), finding)
