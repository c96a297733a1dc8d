"""Where each read's segments lie in its layout. A read without G: has one segment."""

import numpy as np

from alnlint.framework import Ints, Mask, Parsed, arrays
from alnlint.framework.model import Repeated, shared

from .format import LayoutBatch
from .records import attributes, records


class Geometry:
    def __init__(self, batch: LayoutBatch) -> None:
        found, attached = records(batch), attributes(batch)
        reads = len(found.reads)
        self.attribute, self.attribute_read = attached.of("segments")
        # An intron is one pair of a G: attribute.
        self.ends, self.starts = self.attribute.all("SEGMENT_END"), self.attribute.all("NEXT_START")
        self.intron_read = self.attribute_read[self.ends.owner]
        self.end_clip = _clips(self.attribute, "END_CLIP", self.ends)
        self.start_clip = _clips(self.attribute, "START_CLIP", self.ends)

        self.segments: Ints = np.bincount(self.intron_read, minlength=reads) + 1
        self.first_segment: Ints = np.cumsum(self.segments) - self.segments
        self.last_segment = self.first_segment + self.segments - 1
        self.before_intron = np.arange(len(self.ends)) + self.intron_read
        self.segment_start = np.empty(reads + len(self.ends), np.int64)
        self.segment_start[self.first_segment] = found.start + found.clip_left
        self.segment_start[self.before_intron + 1] = self.starts.ints
        self.segment_length = np.empty_like(self.segment_start)
        lengths = self.ends.ints - self.segment_start[self.before_intron] + 1
        self.segment_length[self.before_intron] = lengths

        self.is_backwards: Mask = (lengths < 1) | (self.starts.ints <= self.ends.ints)
        self.is_ordered: Mask = np.bincount(self.intron_read, self.is_backwards, reads) == 0
        self.inner_clips = arrays.total_by(self.intron_read, self.end_clip + self.start_clip, reads)
        self.in_segments = arrays.total_by(self.intron_read, lengths, reads) * self.is_ordered
        unclipped = found.length - found.clip_left - found.clip_right
        self.rest = unclipped - self.in_segments - self.inner_clips
        self.segment_length[self.last_segment] = self.rest

        may_be_segments = attached.all.is_a("segments") | (attached.all.kinds == 0)
        is_doubtful = may_be_segments & (~attached.all.sound | attached.is_repeat)
        self.is_known: Mask = found.has_bases & self.is_ordered & (self.rest >= 1)
        self.is_known[attached.read[is_doubtful]] = False
        self.first_position = self.segment_start[self.first_segment]
        self.last_position = self.segment_start[self.last_segment] + self.rest - 1


def _clips(attribute: Parsed, name: str, ends: Repeated) -> Ints:
    """The clip of each intron on one side; 0 where none is written."""
    written, clips = attribute.all(name), np.zeros(len(ends), np.int64)
    clips[ends.start.searchsorted(written.start) - 1] = written.ints
    return clips


@shared
def geometry(batch: LayoutBatch) -> Geometry:
    return Geometry(batch)


class Steps:
    """The elements of the D: or the I: attributes, each placed in its segment."""

    def __init__(self, batch: LayoutBatch, kind: str) -> None:
        shape = geometry(batch)
        self.attribute, self.read = attributes(batch).of(kind)
        slashes = self.attribute.all("SLASH")
        self.lists = np.bincount(slashes.owner, minlength=len(self.attribute)) + 1
        self.is_judged = shape.is_known[self.read]
        self.fits = self.is_judged & (self.lists == shape.segments[self.read])

        self.increments = self.attribute.all("INCREMENT")
        owner = self.increments.owner
        slashes_before = slashes.start.searchsorted
        self.list = (
            slashes_before(self.increments.start) - slashes_before(self.attribute.start)[owner]
        )
        self.is_placed = self.fits[owner]
        self.segment = shape.first_segment[self.read[owner]] + self.list * self.is_placed
        self.position = arrays.running_total(self.increments.ints, self.segment)


@shared
def differences(batch: LayoutBatch) -> Steps:
    return Steps(batch, "differences")


@shared
def indels(batch: LayoutBatch) -> Steps:
    return Steps(batch, "indels")
