"""`q` and `p` lines against the text that they describe."""

from collections.abc import Iterator

from alnlint.framework import ERROR, Finding, Findings, Found, Ints, Note, Spans, all_but, plural
from alnlint.framework.model import shared

from .blocks import attached, matching, rows
from .format import MAF, MafBatch
from .text import first_of

_NOT_UCSC_QUALITY = all_but(b"0123456789F-.")


@shared
def qualities(batch: MafBatch) -> tuple[Spans, Ints]:
    lines, owner = matching(batch, "q")
    return lines["QUALITY"], owner


def _misplaced_gaps(batch: MafBatch) -> Ints:
    quality, owner = qualities(batch)
    # A dot marks a gap in the assembly, and may stand against a base or a gap.
    return quality.find_mismatch(rows(batch).text.take(owner), b"-", wildcard=b".")


def has_fastq_qualities(batch: MafBatch) -> bool:
    """Whether some `q` line is acceptable only as LAST's."""
    if not len(q := batch.lines("q")):
        return False
    has_other_symbols = (q["QUALITY"].find(_NOT_UCSC_QUALITY) >= 0).any()
    return bool(has_other_symbols or (_misplaced_gaps(batch) >= 0).any())


def _other_length(batch: MafBatch, values: Spans, owner: Ints, kind: str) -> Findings:
    s = rows(batch)
    return values.each(
        (values.length != s.text.length[owner]) & ~(s.is_ragged | s.has_wrong_size)[owner],
        lambda i: Finding(
            values.place(i),
            f"this {kind} line has {plural(values.length[i], 'column')},"
            f" but the text has {s.text.length[owner[i]]}",
            related=(Note(s.text.place(owner[i]), "the text"),),
        ),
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
        yield _other_length(batch, *qualities(batch), "q")
    if len(batch.lines("p")):
        p = attached(batch, "p")
        has_row = p.owner >= 0
        yield _other_length(batch, p.lines["PROBABILITIES"].take(has_row), p.owner[has_row], "p")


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
    s, (quality, owner) = rows(batch), qualities(batch)
    offsets = _misplaced_gaps(batch)

    def word(index: int) -> Finding:
        value = quality.character(index, offsets[index])
        base = s.text.character(owner[index], offsets[index])
        return Finding(
            value.place(0),
            f"column {offsets[index] + 1} has quality {value.quoted(0)} for {base.quoted(0)}",
            "a gap has the quality '-', and a base has any other",
            (Note(base.place(0), "the text"),),
        )

    yield quality.each((offsets >= 0) & ~(s.has_wrong_size | s.is_ragged)[owner], word)
