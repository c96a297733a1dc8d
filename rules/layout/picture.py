"""The reads around a finding, along their contig, for the HTML report."""

import numpy as np

from alnlint.framework import Place, picture
from alnlint.framework.picture import Segment, Track, Tracks

from .model.grammar import LayoutBatch
from .model.layouts import layouts_of, reads_of
from .model.lines import lines_of
from .model.segments import geometry_of


def draw(batch: LayoutBatch, place: Place) -> Tracks | None:
    line = lines_of(batch).take(np.array([place.line - batch.text.first_line]))
    layouts, layout, reads = layouts_of(batch), int(line.layout[0]), reads_of(batch)
    if layout < 0 or not (line.is_header | line.is_read)[0] or not layouts.header.sound[layout]:
        return None
    own = np.flatnonzero(reads.layout == layout)
    own = own[geometry_of(batch).extents.first_position[own].argsort(kind="stable")]
    faulty = np.flatnonzero(reads.text.line[own] == place.line)
    shown = picture.window(len(own), int(faulty[0]) if len(faulty) else 0, picture.MOST_ROWS)
    tracks = [_track(batch, own[index], is_faulty=index in faulty) for index in shown]
    if line.is_read[0] and not len(faulty):
        name = picture.label(line.text["READ"].raw(0))
        tracks.insert(0, Track(name, "malformed", (), is_faulty=True))
    if not tracks:
        return None
    start, end = int(layouts.start[layout]), int(layouts.end[layout])
    contig = Track(
        picture.label(layouts.header["CONTIG"].raw(layout)),
        f"{start:,} to {end:,}",
        (Segment(min(start, end), max(start, end)),),
        is_faulty=bool(line.is_header[0]),
    )
    others = picture.left_out((int(layouts.read_lines[layout]) - len(tracks), "read"))
    return Tracks(
        "The contig and its reads, with clipped ends in outline",
        contig,
        tuple(tracks),
        others if layouts.is_whole[layout] else ("its other reads",),
    )


def _track(batch: LayoutBatch, read: int, is_faulty: bool) -> Track:
    """Of a read whose G: is at fault, the segments that have a length are drawn."""
    reads, (_, table, extents) = reads_of(batch), geometry_of(batch)
    own = slice(extents.first_segment[read], extents.last_segment[read] + 1)
    spans = zip(table.start[own].tolist(), table.length[own].tolist(), strict=True)
    aligned = [Segment(start, start + length - 1) for start, length in spans if length > 0]
    first, end = int(extents.first_position[read]), int(extents.last_position[read])
    clips = [Segment(first - int(reads.clip_left[read]), first - 1, is_clipped=True)]
    if extents.is_known[read]:
        clips.append(Segment(end + 1, end + int(reads.clip_right[read]), is_clipped=True))
    orientation = reads.text["ORIENTATION"].text(read)
    return Track(
        picture.label(reads.text["READ"].raw(read)),
        f"{first:,} to {f'{end:,}' if extents.is_known[read] else '?'} ({orientation})",
        (*picture.few_segments(aligned), *(clip for clip in clips if clip.start <= clip.end)),
        is_reverse=orientation == "-",
        is_faulty=is_faulty,
    )
