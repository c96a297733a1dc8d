"""The arithmetic of G: attributes."""

from collections.abc import Iterator

from alnlint.framework import ERROR, WARNING, Finding, Found, arrays

from ..format import LAYOUT
from ..model.attributes import attributes_of
from ..model.grammar import LayoutBatch
from ..model.layouts import reads_of
from ..model.segments import geometry_of

_MOST_TERMS = 8


@LAYOUT.rule("LYT410", "segment-order", ERROR, yields_to=("clips-leave-no-base",))
def segment_order(batch: LayoutBatch) -> Iterator[Found]:
    """In `G:`, each segment ends at or after its start, and the next one starts after that.

    The first segment starts at the read's start plus its left clip.

    Bad:
        >c1 1 1 90
        r1 + 20 1 0 0 G:10-8
                           ^

    Good:
        >c1 1 1 90
        r1 + 20 1 0 0 G:10-31
    """
    reads, (introns, segments, extents) = reads_of(batch), geometry_of(batch)

    def finding(index: int) -> Finding:
        end, following = introns.end.ints[index], introns.next_start.ints[index]
        segment, read = introns.segment[index], introns.read[index]
        number = segment - extents.first_segment[read] + 1
        if segments.length[segment] >= 1:
            message = (
                f"segment {number + 1} starts at {following}, but segment {number} ends at {end}"
            )
            return Finding(introns.next_start.place(index), message)
        start = str(segments.start[segment])
        if number == 1:
            start = f"start + left clip = {reads.start[read]} + {reads.clip_left[read]} = {start}"
        message = f"segment {number} ends at {end}, but begins at {start}"
        return Finding(introns.end.place(index), message)

    yield introns.end.each(arrays.first_in_group(introns.read, introns.is_backwards), finding)


@LAYOUT.rule("LYT411", "no-last-segment", ERROR, yields_to=("clips-leave-no-base",))
def no_last_segment(batch: LayoutBatch) -> Iterator[Found]:
    """The clips and the segments of `G:` leave at least one base for the last segment.

    The last segment's end is not written: it has what is left of the read's length.

    Bad:
        >c1 1 1 90
        r1 + 20 1 0 0 G:18c2-31
                      ^^^^^^^^^

    Good:
        >c1 1 1 90
        r1 + 21 1 0 0 G:18c2-31
    """
    reads, (_, segments, extents) = reads_of(batch), geometry_of(batch)
    attribute, owner = attributes_of(batch).of("segments")
    rest = segments.length[extents.last_segment[owner]]

    def finding(index: int) -> Finding:
        read = owner[index]
        lengths = segments.length[extents.first_segment[read] : extents.last_segment[read]]
        terms = lengths if len(lengths) <= _MOST_TERMS else [lengths.sum()]
        message = (
            f"nothing is left for the last segment: length {reads.length[read]}"
            f" - clips ({reads.clip_left[read]} + {reads.clip_right[read]})"
            f" - segments ({' + '.join(map(str, terms))})"
            f" - inner clips {extents.inner_clips[read]} = {rest[index]}"
        )
        return Finding(attribute.place(index), message)

    yield attribute.each(extents.is_ordered[owner] & (rest < 1), finding)


@LAYOUT.rule("LYT412", "inner-clips-meet", WARNING)
def inner_clips_meet(batch: LayoutBatch) -> Iterator[Found]:
    """The clips on the two sides of a gap between segments do not reach each other.

    Bad:
        >c1 1 1 90
        r1 + 30 1 0 0 G:10c3-15c2
                        ^^^^^^^

    Good:
        >c1 1 1 90
        r1 + 30 1 0 0 G:10c3-16c2
    """
    introns, _, extents = geometry_of(batch)
    end, start = introns.end.ints, introns.next_start.ints
    right, left = introns.end_clip, introns.start_clip
    yield introns.end.through(introns.next_start).report(
        (end + right >= start - left) & extents.is_known[introns.read],
        lambda i: (
            f"the inner clips meet: {end[i]} + {right[i]} = {end[i] + right[i]} is not before"
            f" {start[i]} - {left[i]} = {start[i] - left[i]}"
        ),
    )
