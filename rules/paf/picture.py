"""For the HTML report: a faulty range along its sequence, or the bases around a false operation."""

from functools import partial
from typing import NamedTuple

import numpy as np

from alnlint.framework import Place, Spans, picture
from alnlint.framework.genomes import NO_GENOME, canonical
from alnlint.framework.model import decode, encode
from alnlint.framework.picture import Alignment, Picture, Row, Tracks
from alnlint.framework.sides import QUERY, ROLES

from .format import PafBatch
from .model.contradictions import contradictions
from .model.operations import Notation, alignments
from .model.records import is_valid_range, records
from .model.references import placements
from .model.steps import position, steps
from .model.sums import is_unlike_span

_REACH = picture.MOST_COLUMNS // 2


def draw(batch: PafBatch, place: Place) -> Picture | None:
    r = records(batch)
    for record in np.flatnonzero((r.lines.line == place.line) & ~r.is_no_hit).tolist():
        return _ranges(batch, record, place) or _bases(batch, record, place)
    return None


def _is_at(place: Place, spans: Spans, index: int) -> bool:
    own = spans.place(index)
    return own.column <= place.column < own.end_column


def _ranges(batch: PafBatch, record: int, place: Place) -> Tracks | None:
    for side in records(batch).sides:
        is_at_range = _is_at(place, side.start.through(side.end), record)
        is_reverse = side.role == QUERY and bool(records(batch).is_minus[record])
        start, end, size = (int(field.ints[record]) for field in (side.start, side.end, side.size))
        track = partial(picture.range_track, is_reverse=is_reverse)
        stated = track(f"{side.labels.start}, {side.labels.end}", start, end, is_faulty=is_at_range)
        title = f"The {side.role} of line {place.line:,}"
        axis = picture.sequence_track(side.name.raw(record), size)
        if is_at_range and not is_valid_range(side)[record]:
            return Tracks(title, axis, (stated,))
        for notation, found in alignments(batch).items():
            is_unlike = (found.record == record) & is_unlike_span(found, side)
            for index in is_unlike.nonzero()[0].tolist():
                if is_at_range or _is_at(place, found.tag, index):
                    used = int(found.counts.used(side.role)[index])
                    ends = (end - used, end) if is_reverse else (start, start + used)
                    covered = track(notation.key, *ends, is_faulty=not is_at_range)
                    return Tracks(title, axis, (stated, covered))
    return None


def _bases(batch: PafBatch, record: int, place: Place) -> Alignment | None:
    if not batch.settings.references:
        return None
    for notation, found in contradictions(batch).items():
        operations = records(batch).lines.take(found.record).part(found.start, found.end)
        for index in np.flatnonzero(found.record == record).tolist():
            if _is_at(place, operations, index):
                tags = alignments(batch)[notation].text
                text = tags.take(tags.holding(operations)[index : index + 1])
                columns = _columns(text, notation, found.start[index], int(found.within[index]))
                return _alignment(batch, record, notation, *columns)
    return None


class _Column(NamedTuple):
    sign: str  # of its operation
    offsets: dict[str, int]  # along the alignment, for the sides that have a base here


def _columns(text: Spans, notation: Notation, byte: int, within: int) -> tuple[list[_Column], int]:
    """Those around a base of the operation at `byte`, and the index of that base's column."""
    before: list[_Column] = []
    after: list[_Column] = []
    for some in steps(text, notation):
        blamed = int(some.text.start.searchsorted(byte))
        for step in range(max(blamed - _REACH, 0), min(blamed + _REACH, len(some.text))):
            start, length = int(some.text.start[step]), int(some.length[step])
            sign = chr(some.text.raw(step)[-1 if notation.is_sign_last else 0])
            roles = [role for role in ROLES if some.uses[role][step]]
            split = within if start == byte else length if start < byte else 0
            for number in range(max(split - _REACH, 0), min(split + _REACH, length)):
                offsets = {role: int(some.offset[role][step]) + number for role in roles}
                if offsets:
                    (before if number < split else after).append(_Column(sign, offsets))
    return before[-_REACH:] + after[:_REACH], len(before[-_REACH:])


def _alignment(
    batch: PafBatch, record: int, notation: Notation, columns: list[_Column], marked: int
) -> Alignment:
    r, marks, rows = records(batch), frozenset([marked]), []
    for role, side in placements(batch).items():
        if side.genome[record] == NO_GENOME:
            continue
        offsets = [column.offsets[role] for column in columns if role in column.offsets]
        run = np.array([[record], offsets[:1], [len(offsets)]]) if offsets else None
        bases = iter("" if run is None else decode(canonical(side.bases(*run).tobytes())))
        cells = "".join(next(bases) if role in column.offsets else "-" for column in columns)
        strand = "-" if side.is_minus[record] else "+"
        detail = (
            f"{role} from {position(r, record, role, offsets[0]):,} {strand}" if offsets else role
        )
        name = picture.label(encode(side.names[side.sequence[record]]))
        rows.append(Row(name, detail, cells, marked=marks))
    signs = "".join(column.sign for column in columns)
    rows.append(Row(notation.key, "", signs, "annotation", is_faulty=True, marked=marks))
    return Alignment(
        f"The bases of line {r.lines.line[record]:,}",
        tuple(rows),
        numbers=tuple(range(1, len(columns) + 1)),
        marked_column=marked,
    )
