"""What a header says about its contig and its reads."""

from collections.abc import Iterator

from alnlint.framework import ERROR, WARNING, Ending, Finding, Found, Note, plural, unsafe_fix
from alnlint.framework.repeats import Names, RepeatedNames

from ..format import LAYOUT
from ..model.grammar import LayoutBatch
from ..model.layouts import layouts_of, read_lines_of
from ..model.sequences import contigs_of


def contig_note(batch: LayoutBatch, layout: int) -> Note:
    """Points at a layout's start and end, for a finding about something that lies outside them."""
    header = layouts_of(batch).header
    return Note(header["CONTIG_START"].through(header["CONTIG_END"]).place(layout), "the contig")


@LAYOUT.rule("LYT201", "read-count", ERROR, fix="unsafe")
def read_count(batch: LayoutBatch) -> Iterator[Found]:
    """A layout has as many reads as its header says.

    clview fails to load it otherwise, and mblaor does not notice that reads are lost. A last layout
    that is short of reads gets no fix, since the file may be truncated.

    Bad:
        >c1 1 1 90
            ^
        r1 + 20 1 0 0
        r2 - 20 9 0 0

    Good:
        >c1 2 1 90
        r1 + 20 1 0 0
        r2 - 20 9 0 0
    """
    layouts, read_lines = layouts_of(batch), read_lines_of(batch)
    headers, counts, declared = layouts.header, layouts.read_lines, layouts.declared_reads
    differs = headers.sound & (counts != declared)
    is_short_at_end = bool(len(headers)) and differs[-1] and counts[-1] < declared[-1]
    is_cut = is_short_at_end and batch.ending is not Ending.MORE
    if is_cut or batch.ending is Ending.DAMAGE:
        differs[-1:] = False

    def finding(index: int) -> Finding:
        place, count = headers["READ_COUNT"].place(index), int(counts[index])
        message = f"the header says {plural(declared[index], 'read')}, but the layout has {count}"
        fix = unsafe_fix(f"set the count to {count}", place.replace_with(str(count)))
        if count > declared[index]:
            surplus = read_lines.layout.searchsorted(index) + declared[index]
            note = Note(read_lines.text.place(surplus), "the first read too many")
            return Finding(place, message, related=(note,), fix=fix)
        return Finding(place, message, fix=fix)

    yield headers.each(differs, finding)
    if is_cut and batch.ending is not Ending.DAMAGE:
        help = f"the file ends after line {batch.all.line[-1]}; it may be truncated"
        yield finding(len(headers) - 1)._replace(help=help, fix=None, is_truncation=True)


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
    start, end = headers["CONTIG_START"], headers["CONTIG_END"]
    yield headers.each(
        start.ints > end.ints,
        lambda i: Finding(
            start.through(end).place(i), f"start {start.ints[i]} is after end {end.ints[i]}"
        ),
    )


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
    yield sequence.each(
        layouts.header.sound & sequence.present & ~contigs.is_placed & ~layouts.is_wrapped,
        lambda i: Finding(
            sequence.place(i),
            f"the sequence has {plural(sequence.length[i], 'character')}, but the contig spans"
            f" {end[i]} - {start[i]} + 1 = {end[i] - start[i] + 1}",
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
