"""What a header says about its contig."""

from collections.abc import Iterator

from alnlint.framework import ERROR, WARNING, Found, Note, plural
from alnlint.framework.common_checks import reversed_ranges
from alnlint.framework.repeats import Names, RepeatedNames

from ..format import LAYOUT
from ..model.grammar import LayoutBatch
from ..model.layouts import layouts_of
from ..model.sequences import contigs_of


def contig_note(batch: LayoutBatch, layout: int) -> Note:
    """Points at a layout's start and end, for a finding about something that lies outside them."""
    header = layouts_of(batch).header
    return Note(header["CONTIG_START"].through(header["CONTIG_END"]).place(layout), "the contig")


@LAYOUT.rule("LYT202", "contig-start-after-end", ERROR)
def contig_start_after_end(batch: LayoutBatch) -> Iterator[Found]:
    """A contig's start is at most its end.

    Bad:
        >c1 1 90 1
              ^^^^
        r1 + 20 1 0 0

    Good:
        >c1 1 1 90
        r1 + 20 1 0 0
    """
    headers = batch.lines("header")
    yield reversed_ranges(headers["CONTIG_START"], headers["CONTIG_END"], headers.sound)


@LAYOUT.rule("LYT203", "contig-sequence-length", ERROR, yields_to=("contig-start-after-end",))
def contig_sequence_length(batch: LayoutBatch) -> Iterator[Found]:
    """A contig's sequence is end - start + 1 long.

    mblaor wants it as long as the end coordinate, and that is accepted too.

    Bad:
        >c1 1 1 6 ACGTA
                  ^^^^^
        r1 + 4 1 0 0

    Good:
        >c1 1 1 6 ACGTAC
        r1 + 4 1 0 0
    """
    layouts, contigs = layouts_of(batch), contigs_of(batch)
    sequence, start, end = contigs.sequence, layouts.start, layouts.end
    is_checkable = layouts.header.sound & ~layouts.is_wrapped & ~layouts.is_continued
    yield sequence.report(
        is_checkable & sequence.present & ~contigs.is_placed,
        lambda i: (
            f"the sequence has {plural(sequence.length[i], 'character')}, but the contig spans"
            f" {end[i]} - {start[i]} + 1 = {end[i] - start[i] + 1}"
        ),
    )


@LAYOUT.rule("LYT204", "repeated-contig", WARNING)
class RepeatedContig(RepeatedNames):
    """Each contig name occurs once in a file.

    clview renames the later ones, and mblaor stops.

    Bad:
        >c1 1 1 90
        r1 + 20 1 0 0
        >c1 1 1 50
         ^^
        r2 + 20 1 0 0

    Good:
        >c1 1 1 90
        r1 + 20 1 0 0
        >c2 1 1 50
        r2 + 20 1 0 0
    """

    noun = "contig name"

    @classmethod
    def summarise(cls, batch: LayoutBatch) -> Names:
        return Names.of(batch.lines("header")["CONTIG"])
