"""What the specification asks for and readers do without. `--profile strict` turns these on."""

from collections.abc import Iterator

from alnlint.framework import ERROR, Findings, Found, Spans, all_but, arrays
from alnlint.framework.common_checks import first_of

from ..format import LAYOUT
from ..model.attributes import attributes_of
from ..model.differences import differences_of
from ..model.grammar import LayoutBatch
from ..model.layouts import reads_of
from ..model.sequences import contigs_of, folded

_NUCLEOTIDES = b"ACGTURYSWKMBDHVN" + b"acgturyswkmbdhvn"


@LAYOUT.rule("LYT501", "non-nucleotide", ERROR, default=False)
def non_nucleotide(batch: LayoutBatch) -> Iterator[Found]:
    """A contig's sequence, `S:` and `D:` hold IUPAC nucleotide codes, in either case, and pads.

    A pad is `-` or `*` in a sequence, and only `-` in `D:`. The first other character of each
    sequence or attribute is reported.

    Bad:
        >c1 1 1 90
        r1 + 5 1 0 0 S:ACEGT
                         ^

    Good:
        >c1 1 1 90
        r1 + 5 1 0 0 S:ACNGT
    """
    sequences, _ = attributes_of(batch).of("sequence")
    lists = differences_of(batch)[0].text
    yield _other_characters(batch.lines("header")["SEQUENCE"], b"-*", "the contig's sequence")
    yield _other_characters(sequences["SEQUENCE"], b"-*", "S:")
    yield _other_characters(lists, b"-:/0123456789", "D:")


def _other_characters(spans: Spans, allowed: bytes, name: str) -> Findings:
    message = name + " holds {}, which is not a nucleotide code"
    return first_of(spans, all_but(_NUCLEOTIDES + allowed), message)


@LAYOUT.rule(
    "LYT502",
    "difference-matches-contig",
    ERROR,
    default=False,
    yields_to=("position-past-segment", "zero-difference-increment"),
)
def difference_matches_contig(batch: LayoutBatch) -> Iterator[Found]:
    """`D:` lists only characters that differ from the contig's.

    One that does not often means that the read's start is off by one. The first one of a read is
    reported.

    Bad:
        >c1 1 1 4 ACGT
        r1 + 4 1 0 0 D:2C
                       ^^

    Good:
        >c1 1 1 4 ACGT
        r1 + 4 1 0 0 D:3C
    """
    reads, contigs, (_, steps) = reads_of(batch), contigs_of(batch), differences_of(batch)
    layout = reads.layout[steps.read]
    offset = steps.layout_position - contigs.first_position[layout]
    is_placed = steps.is_placed & reads.has_contig[steps.read] & contigs.is_placed[layout]
    is_same = is_placed & (offset >= 0) & (offset < contigs.sequence.length[layout])
    on_contig = contigs.sequence.byte_at((contigs.sequence.start[layout] + offset)[is_same])
    is_same[is_same] = folded(on_contig) == folded(steps.character[is_same])
    text = steps.increment.part(steps.increment.start, steps.increment.end + 1)
    yield text.report(
        arrays.first_in_group(steps.read, is_same),
        lambda i: (
            f"D: gives '{steps.character[i]:c}' at {steps.layout_position[i]},"
            " which is what the contig has there"
        ),
    )


@LAYOUT.rule("LYT503", "gaps-without-slash", ERROR, default=False)
def gaps_without_slash(batch: LayoutBatch) -> Iterator[Found]:
    """`R:` has a `/` between the read's gaps and the contig's, even if the contig has none.

    nrcl leaves it out then, and mblaor reads both forms.

    Bad:
        >c1 1 1 90
        r1 + 20 1 0 0 R:5+2
                      ^^^^^

    Good:
        >c1 1 1 90
        r1 + 20 1 0 0 R:5+2/
    """
    gaps, _ = attributes_of(batch).of("gaps")
    yield gaps.report(
        ~gaps["SLASH"].present, "R: has no '/' after the read's gaps", "add it at the end"
    )
