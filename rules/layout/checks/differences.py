"""D: and I: attributes: a list of positions for each segment."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import ERROR, WARNING, Finding, Findings, Found, Ints, Note, arrays, plural

from ..format import LAYOUT
from ..model.differences import StepLists, Steps, differences_of, indels_of
from ..model.grammar import LayoutBatch
from ..model.layouts import layouts_of, reads_of
from ..model.segments import geometry_of
from ..model.sequences import contigs_of, contradictions_of
from .contigs import contig_note

_MOST_TERMS = 8


@LAYOUT.rule("LYT420", "list-count", ERROR)
def list_count(batch: LayoutBatch) -> Iterator[Found]:
    """`D:` and `I:` have one list for each segment.

    Bad:
        >c1 1 1 90
        r1 + 20 1 0 0 G:10-31 I:4d
                              ^^^^

    Good:
        >c1 1 1 90
        r1 + 20 1 0 0 G:10-31 I:4d/
    """
    yield _list_counts(batch, differences_of(batch)[0], "D:")
    yield _list_counts(batch, indels_of(batch)[0], "I:")


def _list_counts(batch: LayoutBatch, attributes: StepLists, code: str) -> Findings:
    extents, read = geometry_of(batch).extents, attributes.read
    segments = extents.last_segment[read] - extents.first_segment[read] + 1
    return attributes.text.report(
        extents.is_known[read] & ~attributes.fits,
        lambda i: (
            f"{code} has {plural(attributes.lists[i], 'list')},"
            f" but the read has {plural(segments[i], 'segment')}"
        ),
        "separate the lists with '/'; a list may be empty",
    )


def _past_segment(batch: LayoutBatch, steps: Steps, deletions: Ints) -> Findings:
    _, segments, extents = geometry_of(batch)
    length = segments.length[steps.segment]

    def finding(index: int) -> Finding:
        first = int(steps.segment.searchsorted(steps.segment[index]))
        terms = steps.increment.ints[first : index + 1].tolist()
        if len(terms) > _MOST_TERMS:
            terms = [steps.position[index - 1], terms[-1]]
        total = " + ".join(map(str, terms))
        total += f" = {steps.position[index]}" if len(terms) > 1 else ""
        number = steps.segment[index] - extents.first_segment[steps.read[index]] + 1
        room = plural(length[index], "base")
        room += f" and {plural(deletions[index], 'deletion')}" if deletions[index] else ""
        message = f"position {total} is past the end of segment {number}, which has {room}"
        return Finding(steps.increment.place(index), message)

    is_past = steps.is_placed & (steps.position > length + deletions)
    return steps.increment.each(arrays.first_in_group(steps.segment, is_past), finding)


@LAYOUT.rule("LYT421", "position-past-segment", ERROR)
def position_past_segment(batch: LayoutBatch) -> Iterator[Found]:
    """The increments of a `D:` or `I:` list add up to at most the length of its segment.

    `I:` counts in the raw read, so each of its deletions allows one more.

    Bad:
        >c1 1 1 90
        r1 + 20 1 2 0 I:10-9-
                           ^

    Good:
        >c1 1 1 90
        r1 + 20 1 2 0 I:10d9-
    """
    (_, differences), (_, indels) = differences_of(batch), indels_of(batch)
    yield _past_segment(batch, differences, np.zeros_like(differences.segment))
    segments = len(geometry_of(batch).segments)
    deletions = arrays.count_by(indels.segment, segments, indels.character == ord("d"))
    yield _past_segment(batch, indels, deletions[indels.segment])


def _zeros(steps: Steps, code: str) -> Findings:
    increments = steps.increment
    return increments.report(increments.ints == 0, f"an increment of {code} is 0")


@LAYOUT.rule("LYT422", "zero-difference-increment", ERROR)
def zero_difference_increment(batch: LayoutBatch) -> Iterator[Found]:
    """Each `D:` increment is at least 1, since a column has one character.

    Bad:
        >c1 1 1 4 ACGT
        r1 + 4 1 0 0 D:2T0A
                         ^

    Good:
        >c1 1 1 4 ACGT
        r1 + 4 1 0 0 D:2T1A
    """
    yield _zeros(differences_of(batch)[1], "D:")


@LAYOUT.rule("LYT423", "zero-indel-increment", WARNING)
def zero_indel_increment(batch: LayoutBatch) -> Iterator[Found]:
    """Each `I:` increment is at least 1.

    A 0 may be meant as a gap of two, which the specification has no way to write.

    Bad:
        >c1 1 1 90
        r1 + 20 1 0 0 I:4-0-
                          ^

    Good:
        >c1 1 1 90
        r1 + 20 1 0 0 I:4-1-
    """
    yield _zeros(indels_of(batch)[1], "I:")


@LAYOUT.rule(
    "LYT425",
    "sequence-contradicts-differences",
    WARNING,
    yields_to=("position-past-segment", "zero-difference-increment"),
)
def sequence_contradicts_differences(batch: LayoutBatch) -> Iterator[Found]:
    """A read that has both `S:` and `D:` has the same sequence by both.

    Bad:
        >c1 1 1 4 ACGT
        r1 + 4 1 0 0 S:ACGT D:2T
                        ^

    Good:
        >c1 1 1 4 ACGT
        r1 + 4 1 0 0 S:ATGT D:2T
    """
    found, (attributes, _) = contradictions_of(batch), differences_of(batch)
    own = attributes.read.searchsorted(found.read)
    yield found.written.report(
        None,
        lambda i: f"S: has {found.written.quoted(i)} here, but by D: it is '{found.implied[i]:c}'",
        note=lambda i: Note(attributes.text.place(own[i]), "the differences from the contig"),
    )


@LAYOUT.rule(
    "LYT426",
    "difference-off-contig",
    WARNING,
    yields_to=("position-past-segment", "zero-difference-increment", "read-outside-contig"),
)
def difference_off_contig(batch: LayoutBatch) -> Iterator[Found]:
    """Each position of `D:` lies on the contig, since it stands for a difference from it.

    The first one of a read is reported.

    Bad:
        >c1 1 1 4 ACGT
        r1 + 4 3 0 0 D:1A2T
                         ^

    Good:
        >c1 1 1 4 ACGT
        r1 + 4 3 0 0 D:1A1C
    """
    reads, contigs, (_, steps) = reads_of(batch), contigs_of(batch), differences_of(batch)
    layout, position = reads.layout[steps.read], steps.layout_position
    low, high = contigs.first_position[layout], layouts_of(batch).end[layout]
    is_off = steps.is_placed & reads.has_contig[steps.read] & ((position < low) | (position > high))
    yield steps.increment.report(
        arrays.first_in_group(steps.read, is_off),
        lambda i: (
            f"this difference is at {position[i]}, outside the contig's {low[i]} to {high[i]}"
        ),
        note=lambda i: contig_note(batch, layout[i]),
    )
