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
    row, table = place.line - batch.text.first_line, chains(batch)
    header = batch.all.take(slice(row, row + 1)).of("header")
    side = next((side for side in sides_of(header) if place.column in side.end.column), None)
    if not side or side.start.ints[0] >= side.end.ints[0]:
        return None
    start, end, size = (int(field.ints[0]) for field in (side.start, side.end, side.size))
    name = picture.label(side.name.raw(0))
    stated = Track("header", f"{start:,} to {end:,}", (Segment(start + 1, end),), is_faulty=True)
    if end > size:
        sequence = Track(name, f"{size:,} bases", (Segment(min(size, 1), size),))
        return Tracks(f"The {side.role} sequence and the chain's range", sequence, (stated,))
    chain = table.take(table.first_line.row == row)
    if not chain.is_sound[0] or chain.last_role[0] != Role.LAST_ROW:
        return None
    blocks = _blocks(batch.all.take(slice(row, int(chain.last_line.row[0]) + 1)).of("row"), side)
    if not blocks or blocks[-1].end == end:
        return None
    rows = Track("blocks", f"{start:,} to {blocks[-1].end:,}", blocks)
    return Tracks(f"The chain's range on {name}, and its blocks", stated, (rows,))


def _blocks(rows: Parsed, side: Side) -> tuple[Segment, ...]:
    """Of a long chain, the last bar stands for all the remaining blocks."""
    sizes = rows["SIZE"].ints.astype(object)  # the sum of faulty sizes may pass 64 bits
    gaps = rows["DT" if side.role == TARGET else "DQ"].ints
    ends = int(side.start.ints[0]) + np.cumsum(sizes + gaps) - gaps
    shown = zip(sizes[: picture.MOST_SEGMENTS], ends, strict=False)
    blocks = [Segment(min(end - size + 1, end), end) for size, end in shown]
    return (*blocks[:-1], blocks[-1]._replace(end=ends[-1]))
