"""A header's range against its sequence, or against the chain's blocks, for the HTML report."""

import numpy as np

from alnlint.framework import Parsed, Place, picture
from alnlint.framework.picture import Segment, Track, Tracks
from alnlint.framework.sides import TARGET, Side

from .format import ChainBatch
from .grammar import Role
from .model.chains import chains
from .model.headers import sides_of


def draw(batch: ChainBatch, place: Place) -> Tracks | None:
    """Only a finding on tEnd or qEnd gets one. As in the file, the labels count starts from 0."""
    header = picture.line_at(batch, place).of("header")
    side = next((side for side in sides_of(header) if place.column in side.end.column), None)
    if not side or side.start.ints[0] >= side.end.ints[0]:
        return None
    start, end, size = (int(field.ints[0]) for field in (side.start, side.end, side.size))
    sequence = picture.sequence_track(side.name.raw(0), size)
    stated = picture.range_track("header", start, end, is_faulty=True)
    if end > size:
        return Tracks(f"The {side.role} sequence and the chain's range", sequence, (stated,))
    chain = chains(batch).take(chains(batch).first_line.line_index == header.line_index[0])
    span = chain.size + (chain.dt if side.role == TARGET else chain.dq)
    if not chain.is_sound[0] or chain.last_role[0] != Role.LAST_ROW or span[0] == end - start:
        return None
    lines = batch.all.take(slice(header.line_index[0], chain.last_line.line_index[0] + 1))
    blocks = _blocks(lines.of("row"), side)
    rows = Track("blocks", f"{start:,} to {blocks[-1].end:,}", blocks)
    return Tracks(f"The chain's range on {sequence.label}, and its blocks", stated, (rows,))


def _blocks(rows: Parsed, side: Side) -> tuple[Segment, ...]:
    sizes = rows["SIZE"].ints.astype(object)  # the sum of faulty sizes may pass 64 bits
    gaps = rows["DT" if side.role == TARGET else "DQ"].ints
    ends = int(side.start.ints[0]) + np.cumsum(sizes + gaps) - gaps
    return picture.few_segments(list(map(Segment, np.minimum(ends - sizes + 1, ends), ends)))
