"""Compares what S: says a read is with what its D: and its contig's sequence say."""

import numpy as np

from alnlint.framework import Ints, Mask, Spans, arrays
from alnlint.framework.model import Array, Table, shared

from .attributes import attributes_of
from .differences import Steps, differences_of
from .grammar import LayoutBatch
from .layouts import layouts_of, reads_of
from .segments import geometry_of

# A table for `bytes.translate`. Case means nothing, and both '*' and '-' are pads.
_FOLD = bytes(range(256)).upper().replace(b"*", b"-")


class Contigs(Table):
    """An entry for each layout."""

    sequence: Spans
    first_position: Ints  # the header's start, or 1 if the sequence runs from there to the end
    is_placed: Mask  # there is a sequence, and its length fits the header


class Contradictions(Table):
    """For each read that has any, the first character of S: that is not the one implied."""

    written: Spans
    implied: Array  # as a byte
    read: Ints


def folded(characters: Array) -> Array:
    return np.frombuffer(_FOLD, np.uint8).take(characters)


@shared
def contigs_of(batch: LayoutBatch) -> Contigs:
    layouts = layouts_of(batch)
    sequence = layouts.header["SEQUENCE"]
    origin = layouts.end - sequence.length + 1
    is_placed = sequence.present & ((origin == 1) | (origin == layouts.start))
    return Contigs(sequence, np.where(is_placed, origin, layouts.start), is_placed)


def contradictions_of(batch: LayoutBatch) -> Contradictions:
    reads, segments = reads_of(batch), geometry_of(batch).segments
    (lists, steps), (text, read) = differences_of(batch), attributes_of(batch).of("sequence")
    sequence = text["SEQUENCE"]
    # Where each read's S: starts in the text; -1 for a read that cannot be compared.
    sequence_start = np.full(len(reads), -1)
    is_comparable = (sequence.length == reads.length[read]) & np.isin(read, lists.read[lists.fits])
    sequence_start[read[is_comparable]] = sequence.start[is_comparable]
    is_inside = (steps.position >= 1) & (steps.position <= segments.length[steps.segment])
    steps = steps.take(is_inside & (sequence_start[steps.read] >= 0))
    step_at = sequence_start[steps.read] + segments.offset[steps.segment] + steps.position - 1

    differs = folded(sequence.byte_at(step_at)) != folded(steps.character)
    at, implied = _unlisted_differences(batch, sequence_start, steps)
    at, implied = np.append(at, step_at[differs]), np.append(implied, steps.character[differs])
    order = at.argsort()
    owner = sequence.start.searchsorted(at[order], "right") - 1
    is_first = arrays.first_of_runs(owner)
    first, owner = order[is_first], owner[is_first]
    written = sequence.take(owner).part(at[first], at[first] + 1)
    return Contradictions(written, implied[first], read[owner])


def _unlisted_differences(batch: LayoutBatch, starts: Ints, steps: Steps) -> tuple[Ints, Array]:
    """Where each segment's S: first leaves the contig without a step, and what the contig has."""
    reads, contigs, segments = reads_of(batch), contigs_of(batch), geometry_of(batch).segments
    read, layout = segments.read, reads.layout[segments.read]
    low = np.maximum(segments.start, contigs.first_position[layout])
    high = np.minimum(segments.start + segments.length - 1, layouts_of(batch).end[layout])
    is_compared = (starts[read] >= 0) & reads.has_contig[read] & contigs.is_placed[layout]
    width = np.where(is_compared & (low <= high), high - low + 1, 0)

    # The reads' segments and the contigs' bases are copied end to end, to be compared at once.
    own_at = starts[read] + segments.offset + low - segments.start
    contig_at = contigs.sequence.start[layout] + low - contigs.first_position[layout]
    own = reads.text.take(read).part(own_at, own_at + width).as_lines(_FOLD)
    contig = contigs.sequence.take(layout).part(contig_at, contig_at + width).as_lines(_FOLD)
    own_bases, contig_bases = (np.frombuffer(one.source.data, np.uint8) for one in (own, contig))
    differs = own_bases != contig_bases
    column = steps.layout_position - low[steps.segment]
    is_listed = (column >= 0) & (column < width[steps.segment])
    differs[(own.start[steps.segment] + column)[is_listed]] = False
    hits = (differs & ~arrays.previous(differs, False)).nonzero()[0]
    segment = own.start.searchsorted(hits, "right") - 1
    is_first = arrays.first_of_runs(segment)
    segment = segment[is_first]
    column = hits[is_first] - own.start[segment]
    return own_at[segment] + column, contigs.sequence.byte_at(contig_at[segment] + column)
