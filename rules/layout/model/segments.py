"""Where each read lies in its layout. A read without G: has one segment and no intron."""

from typing import NamedTuple

import numpy as np

from alnlint.framework import Ints, Mask, Parsed, Spans, arrays
from alnlint.framework.model import Table, shared

from .attributes import attributes_of
from .grammar import LayoutBatch
from .layouts import reads_of


class Introns(Table):
    """The gaps between segments: one for each pair of a G: attribute."""

    read: Ints
    segment: Ints  # the one before it
    end: Spans  # of that segment
    next_start: Spans
    end_clip: Ints
    start_clip: Ints
    is_backwards: Mask  # it, or the segment before it, ends before it starts


class Segments(Table):
    read: Ints
    start: Ints  # in the layout
    length: Ints  # a read's last segment has what is left of the read's length
    offset: Ints  # how many of the read's characters come before it, with the clipped ones


class Extents(Table):
    """An entry for each read."""

    first_segment: Ints
    last_segment: Ints
    first_position: Ints  # of its aligned bases, in the layout
    last_position: Ints
    inner_clips: Ints
    is_ordered: Mask  # no intron is backwards
    is_known: Mask  # its clips and G: have no fault, so its segments can be trusted


class Geometry(NamedTuple):
    introns: Introns
    segments: Segments
    extents: Extents


@shared
def geometry_of(batch: LayoutBatch) -> Geometry:
    reads, attributes = reads_of(batch), attributes_of(batch)
    text, read_of_text = attributes.of("segments")
    end, next_start = text.all("SEGMENT_END"), text.all("NEXT_START")
    end_clip, start_clip = _clips(text, "END_CLIP", end), _clips(text, "START_CLIP", end)
    read = read_of_text[end.owner]
    before = np.arange(len(end)) + read  # each earlier read has one segment more than introns

    counts = arrays.count_by(read, len(reads)) + 1
    last = np.cumsum(counts) - 1
    first = last - counts + 1
    start, length, offset = np.empty((3, len(reads) + len(end)), np.int64)
    start[first], start[before + 1] = reads.start + reads.clip_left, next_start.ints
    length[before] = end.ints - start[before] + 1
    offset[first] = reads.clip_left
    passed = arrays.running_total(length[before] + end_clip + start_clip, read)
    offset[before + 1] = reads.clip_left[read] + passed

    is_backwards = (length[before] < 1) | (next_start.ints <= end.ints)
    is_ordered = arrays.count_by(read, len(reads), is_backwards) == 0
    inner_clips = arrays.total_by(read, end_clip + start_clip, len(reads))
    taken = arrays.total_by(read, length[before], len(reads)) * is_ordered + inner_clips
    length[last] = reads.length - reads.clip_left - reads.clip_right - taken

    is_known = reads.has_bases & is_ordered & (length[last] >= 1)
    may_be_segments = attributes.text.is_a("segments") | (attributes.text.kinds == 0)
    is_faulty = ~attributes.text.sound | attributes.is_repeat
    is_known[attributes.read[may_be_segments & is_faulty]] = False
    last_position = start[last] + length[last] - 1
    return Geometry(
        Introns(read, before, end, next_start, end_clip, start_clip, is_backwards),
        Segments(np.repeat(np.arange(len(reads)), counts), start, length, offset),
        Extents(first, last, start[first], last_position, inner_clips, is_ordered, is_known),
    )


def _clips(text: Parsed, name: str, ends: Spans) -> Ints:
    """The clip of each intron on one side; 0 where none is written."""
    written, clips = text.all(name), np.zeros(len(ends), np.int64)
    clips[ends.start.searchsorted(written.start) - 1] = written.ints
    return clips
