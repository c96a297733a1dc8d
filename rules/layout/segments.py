"""The arithmetic of G: attributes."""

from collections.abc import Iterator

from alnlint.framework import ERROR, WARNING, Finding, Found, arrays

from .format import LAYOUT, LayoutBatch
from .geometry import geometry
from .records import records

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
    found, shape = records(batch), geometry(batch)

    def word(index: int) -> Finding:
        end, following = shape.ends.ints[index], shape.starts.ints[index]
        segment, read = shape.before_intron[index], shape.intron_read[index]
        number = segment - shape.first_segment[read] + 1
        if shape.segment_length[segment] >= 1:
            message = (
                f"segment {number + 1} starts at {following}, but segment {number} ends at {end}"
            )
            return Finding(shape.starts.place(index), message)
        start = str(shape.segment_start[segment])
        if number == 1:
            start = f"start + left clip = {found.start[read]} + {found.clip_left[read]} = {start}"
        return Finding(
            shape.ends.place(index), f"segment {number} ends at {end}, but begins at {start}"
        )

    yield shape.ends.each(arrays.first_in_group(shape.intron_read, shape.is_backwards), word)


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
    found, shape = records(batch), geometry(batch)
    reads = shape.attribute_read

    def word(index: int) -> Finding:
        read = reads[index]
        lengths = shape.segment_length[shape.first_segment[read] : shape.last_segment[read]]
        terms = lengths if len(lengths) <= _MOST_TERMS else [shape.in_segments[read]]
        message = (
            f"nothing is left for the last segment: length {found.length[read]}"
            f" - clips ({found.clip_left[read]} + {found.clip_right[read]})"
            f" - segments ({' + '.join(map(str, terms))})"
            f" - inner clips {shape.inner_clips[read]} = {shape.rest[read]}"
        )
        return Finding(shape.attribute.place(index), message)

    yield shape.attribute.each(shape.is_ordered[reads] & (shape.rest[reads] < 1), word)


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
    shape = geometry(batch)
    end, start, right, left = shape.ends.ints, shape.starts.ints, shape.end_clip, shape.start_clip
    yield shape.ends.each(
        (end + right >= start - left) & shape.is_known[shape.intron_read],
        lambda i: Finding(
            shape.ends.through(shape.starts).place(i),
            f"the inner clips meet: {end[i]} + {right[i]} = {end[i] + right[i]} is not before"
            f" {start[i]} - {left[i]} = {start[i] - left[i]}",
        ),
    )
