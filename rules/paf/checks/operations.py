"""The cg and cs tags: their form, and their sums against the columns."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import ERROR, WARNING, Finding, Findings, Found, Note, Spans
from alnlint.framework.model import lookalike_in
from alnlint.framework.sides import QUERY, Side

from ..format import GRAMMAR, PAF, PafBatch
from ..model.mistakes import digits_from
from ..model.operations import (
    CG,
    CS,
    USED_BY,
    Alignments,
    Counts,
    Notation,
    alignments,
    notations_of,
    parsed_pieces,
)
from ..model.records import records, span
from ..model.steps import step_at
from ..model.sums import has_twin, is_unlike_span, sum_in_words

_MOST_DIGITS = 18
_LONGEST_SHOWN = 32
_CS_FORMS = {
    ":": "a length of up to 18 digits",
    "=": "the bases that match",
    "*": "two bases, the target's and the query's",
    "+": "the inserted bases",
    "-": "the deleted bases",
    "~": "two bases, the intron's length and two bases",
}
_PROTEIN_CS_FORMS = {sign: _CS_FORMS[sign] for sign in ":-~"} | {
    "*": "the target's bases in lower case, and an amino acid",
    "+": "the inserted amino acids",
}


@PAF.rule("PAF401", "malformed-cigar", ERROR, syntax=True)
def malformed_cigar(batch: PafBatch) -> Iterator[Found]:
    """A `cg` tag is a CIGAR: each operation is a length and one of M, =, X, I, D and N.

    An empty value or `*` stands for no CIGAR. The first fault of a value is reported. On a line
    with miniprot's tags, the operations are M, I, D, F, G, N, U and V.

    Bad:
        read1→90→10→50→+→chr1→500→20→60→38→42→60→cg:Z:20M2I8Q2D10M
                                                           ^^

    Good:
        read1→90→10→50→+→chr1→500→20→60→38→42→60→cg:Z:20M2I8M2D10M
    """
    return (_malformed(batch, notation) for notation in notations_of(batch, "cg"))


@PAF.rule("PAF402", "malformed-cs", ERROR, syntax=True)
def malformed_cs(batch: PafBatch) -> Iterator[Found]:
    """A `cs` tag consists of `:12`, `=ACGT`, `*ag`, `+acg`, `-acg` and `~gt120ag`.

    Bases may be in either case. An empty value stands for no tag. The first fault of a value is
    reported. On a line with miniprot's tags, they are `:12`, `*acgK`, `+KW`, `-acg` and `~gt120ag`.

    Bad:
        read1→90→10→50→+→chr1→500→20→60→39→40→60→cs:Z::20*a:19
                                                         ^^

    Good:
        read1→90→10→50→+→chr1→500→20→60→39→40→60→cs:Z::20*ag:19
    """
    return (_malformed(batch, notation) for notation in notations_of(batch, "cs"))


def _malformed(batch: PafBatch, notation: Notation) -> Findings:
    found = alignments(batch)[notation]

    def finding(index: int) -> Finding:
        stop, text = int(found.stop[index]), found.text.take(slice(index, index + 1))
        rest = text.part(np.array([stop]), np.minimum(stop + _LONGEST_SHOWN, text.end))
        bad, message = (_bad_cigar if notation.key == "cg" else _bad_cs)(rest, notation)
        return lookalike_in(bad, 0) or Finding(bad.place(0), message)

    return found.text.each(~found.is_sound, finding)


def _bad_cigar(rest: Spans, notation: Notation) -> tuple[Spans, str]:
    """The text that stands in place of an operation, and what is wrong with it."""
    number = digits_from(rest, rest.start[0])
    if (digits := int(number.length[0])) > _MOST_DIGITS:
        return number, f"a length in cg is too large: the limit is {_MOST_DIGITS} digits"
    if digits == rest.length[0]:
        return rest, f"cg ends with the length {rest.text(0)}, which has no operation"
    sign = rest.character(0, digits)
    if digits == 0:
        return sign, f"expected the length of an operation in cg, found {sign.quoted(0)}"
    wanted = "M, =, X, I, D or N" if notation is CG else "miniprot's M, I, D, F, G, N, U or V"
    return rest.through(sign), f"an operation must be {wanted}, found {sign.quoted(0)}"


def _bad_cs(rest: Spans, notation: Notation) -> tuple[Spans, str]:
    sign, forms = rest.character(0, 0), _CS_FORMS if notation is CS else _PROTEIN_CS_FORMS
    if digits_from(rest, rest.start[0] - 1).length[0] > 1:  # the parser stopped within a number
        return sign, f"a length in cs is too large: the limit is {_MOST_DIGITS} digits"
    if sign.text(0) not in forms:
        return sign, f"expected one of {' '.join(forms)} in cs, found {sign.quoted(0)}"
    next_sign = rest.part(sign.end, rest.end).find(CS.signs)
    bad = rest.part(rest.start, sign.end + next_sign) if next_sign[0] >= 0 else rest
    wanted = forms[sign.text(0)]
    found = bad.quoted(0) if bad.length[0] > 1 else "none"
    return bad, f"{sign.quoted(0)} in cs must be followed by {wanted}, found {found}"


@PAF.rule("PAF403", "cigar-unlike-spans", ERROR, yields_to=("invalid-no-hit",))
def cigar_unlike_spans(batch: PafBatch) -> Iterator[Found]:
    """A CIGAR covers as many bases as the coordinates span, on both sides.

    M, =, X and I use the query; M, =, X, D and N use the target. Readers walk the CIGAR from the
    start, so they misplace every base after the fault. If a `cs` tag on the line has the same sums,
    the coordinates get the blame.

    Bad:
        read1→90→10→50→+→chr1→500→20→58→38→40→60→cg:Z:20M3I18M
                                                 ^^^^^

    Good:
        read1→90→10→50→+→chr1→500→20→58→38→40→60→cg:Z:20M2I18M
    """
    return (_unlike_spans(batch, notation) for notation in notations_of(batch, "cg"))


@PAF.rule("PAF404", "cs-unlike-spans", ERROR, yields_to=("invalid-no-hit",))
def cs_unlike_spans(batch: PafBatch) -> Iterator[Found]:
    """A `cs` tag covers as many bases as the coordinates span, on both sides.

    `:`, `=`, `*` and `+` use the query; `:`, `=`, `*`, `-` and `~` use the target.

    Bad:
        read1→90→10→50→+→chr1→500→20→60→39→40→60→cs:Z::20*ag:18
                                                 ^^^^^

    Good:
        read1→90→10→50→+→chr1→500→20→60→39→40→60→cs:Z::20*ag:19
    """
    return (_unlike_spans(batch, notation) for notation in notations_of(batch, "cs"))


def _unlike_spans(batch: PafBatch, notation: Notation) -> Findings:
    found, sides = alignments(batch)[notation], records(batch).sides
    is_unlike = [is_unlike_span(found, side) for side in sides]
    is_confirmed = has_twin(batch, notation)

    def finding(index: int) -> Finding:
        record = int(found.record[index])
        wrong = [side for side, unlike in zip(sides, is_unlike, strict=True) if unlike[index]]
        spans = [side.start.through(side.end).place(record) for side in wrong]
        sums = "; ".join(_sum_against_span(found, notation, index, side) for side in wrong)
        help = _cause(found, index, sides)
        if is_confirmed[index]:
            note = Note(found.tag.place(index), "cg and cs agree with each other")
            return Finding(spans[0], f"cg and cs cover {sums}", help, related=(note,))
        notes = tuple(
            Note(place, f"the {side.role}'s start and end")
            for side, place in zip(wrong, spans, strict=True)
        )
        return Finding(found.tag.place(index), f"{notation.key} covers {sums}", help, notes)

    is_reported = is_unlike[0] | is_unlike[1]
    if notation.key == "cs":
        is_reported &= ~is_confirmed
    return found.text.each(is_reported, finding)


def _sum_against_span(found: Alignments, notation: Notation, index: int, side: Side) -> str:
    record = found.record[index]
    start, end = side.start.ints[record], side.end.ints[record]
    unit = notation.query_unit if side.role == QUERY else "base"
    total = sum_in_words(found, notation, index, USED_BY[side.role], unit)
    difference = f"{side.labels.end} - {side.labels.start} is {end} - {start} = {end - start}"
    return f"{total} of the {side.role}, but {difference}"


def _cause(found: Alignments, index: int, sides: tuple[Side, Side]) -> str | None:
    counts = Counts(*found.sums[index : index + 1].T)
    used = [int(counts.used(side.role)[0]) for side in sides]
    spans = [int(span(side)[found.record[index]]) for side in sides]
    if used == spans[::-1]:
        return "it would fit with insertions and deletions swapped, as if the sides were"
    if used == [length + 1 for length in spans]:
        return "it would fit if the starts were one lower: they count from 0"
    if counts.clipped[0] and [used[0] + counts.clipped[0], used[1]] == spans:
        return "qStart and qEnd must leave out the clipped bases"
    return None


@PAF.rule("PAF405", "clipping-in-cigar", WARNING)
def clipping_in_cigar(batch: PafBatch) -> Iterator[Found]:
    """A CIGAR has none of SAM's S, H and P.

    qStart and qEnd say what is clipped. These operations are counted on neither side.

    Bad:
        read1→90→10→50→+→chr1→500→20→60→38→40→60→cg:Z:10S40M40S
                                                      ^^^

    Good:
        read1→90→10→50→+→chr1→500→20→60→38→40→60→cg:Z:40M
    """
    found = alignments(batch)[CG]

    def finding(index: int) -> Finding:
        pieces = parsed_pieces(found.text.take(slice(index, index + 1)), CG)
        clips = next(filter(len, (parsed.all("CLIPPED") for parsed, _ in pieces)))
        message = f"cg has {clips.quoted(0)}, but PAF has no clipping or padding"
        return Finding(clips.place(0), message, "leave out S, H and P")

    yield found.text.each(found.is_sound & (found.counts.clipped > 0), finding)


@PAF.rule("PAF406", "unusual-cs-base", WARNING, default=False)
def unusual_cs_base(batch: PafBatch) -> Iterator[Found]:
    """The bases of a `cs` tag are A, C, G, T and N: in capitals after `=`, else in lower case.

    taffy writes capitals throughout, which a reader that follows minimap2's patterns passes over.

    Bad:
        read1→90→10→50→+→chr1→500→20→60→39→40→60→cs:Z::20*AG:19
                                                         ^^^

    Good:
        read1→90→10→50→+→chr1→500→20→60→39→40→60→cs:Z::20*ag:19
    """
    found = alignments(batch)[CS]
    texts = GRAMMAR.parse(found.text.take(found.is_sound), "plain_differences")

    def finding(index: int) -> Finding:
        some, step = step_at(texts.take(slice(index, index + 1)), CS, texts.stops[index])
        letters = "ACGTN" if some.text.is_a("SAME_BASES")[step] else "acgtn"
        message = f"the bases of {some.text.quoted(step)} in cs must be among {letters}"
        return Finding(some.text.place(step), message)

    yield texts.each(~texts.sound, finding)
