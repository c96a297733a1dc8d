"""The edits that mend some blocks. Fields get new text, and then whole lines change places."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from alnlint.framework import Ints, Mask, Spans, arrays
from alnlint.framework.fixes import EditTable, Pieces, lines_deleted, replaced

from ..format import ASIDES, MafBatch
from ..model.blocks import block_of, blocks
from ..model.rows import rows
from . import extents
from .plan import COMPLEMENT, turns

_NewFields = Iterator[tuple[Spans, Pieces]]
_STRAND_LABEL, _OTHER_LABEL = re.compile(rb"\[[+-]\]"), {b"[+]": b"[-]", b"[-]": b"[+]"}
_AFTER_STEP, _SIDES_SWAPPED = re.compile(rb"(?<=\D)"), bytes.maketrans(b"idID", b"diDI")


class Repairs(NamedTuple):
    is_turned: Mask  # for each block: it gets its safe fixes
    is_dropped: Mask  # for each block
    loses_row: Mask  # for each row


class _Columns(NamedTuple):
    """The columns that stay when rows go."""

    is_narrowed: Mask  # for each block
    is_kept: Pieces  # for each block that loses a row, a byte for each column

    @classmethod
    def left_by(cls, batch: MafBatch, loses_row: Mask) -> "_Columns":
        s, count = rows(batch), len(blocks(batch))
        stays = (arrays.count_by(s.block, count, loses_row) > 0)[s.block] & ~loses_row
        height, width = arrays.count_by(s.block, count, stays), np.zeros(count, np.int64)
        width[s.block[stays]] = s.text.length[stays]
        gaps = s.text.take(stays).count_by_column(height, width, b"-", b"-")
        is_kept = Pieces.in_a_row(gaps < height.repeat(width), width)
        emptied = np.cumsum(width).searchsorted(np.flatnonzero(is_kept.data == 0), "right")
        return cls(arrays.count_by(emptied, count) > 0, is_kept)


def edits_for(batch: MafBatch, repairs: Repairs) -> EditTable:
    """The `fix` of an edit is its block."""
    text, plan = batch.text, turns(batch)
    lines = Spans(text, text.line_indexes, text.starts, text.ends)
    # Here the comments above a block count as its own.
    block = arrays.last_at_or_before(extents.first_lines(batch), len(lines))
    is_deleted = _deleted_lines(batch, repairs, block)
    columns = _Columns.left_by(batch, repairs.loses_row)
    is_flipped, is_moved = plan.is_flipped & repairs.is_turned, plan.is_moved & repairs.is_turned
    new_fields = [
        *_new_texts(batch, is_flipped, columns),
        *_flipped_numbers(batch, is_flipped),
        *_new_column_scores(batch, block, is_flipped, columns),
        *_new_comments(batch, block, is_flipped, is_moved),
    ]
    new_lines, has_changed = _with_fields(lines, new_fields)
    place = np.flatnonzero(~is_deleted)
    filler = place[_new_order(batch, is_moved, place)]
    differs = (filler != place) | has_changed[filler]
    place, filler = place[differs], filler[differs]
    changed = replaced(lines.take(place), new_lines.take(filler))
    edits = EditTable.joined([changed, lines_deleted(lines.take(is_deleted))])
    return replace(edits, fix=block[edits.line - text.first_line])


def _deleted_lines(batch: MafBatch, repairs: Repairs, block: Ints) -> Mask:
    """A block takes the blank lines after it along."""
    is_deleted = np.append(repairs.loses_row, False)[extents.row_of_line(batch)]
    if repairs.is_dropped.any():
        end = extents.next_unmarked(batch.all.is_a("blank"))[extents.last_lines(batch)]
        is_deleted |= np.arange(len(block)) < np.append(end * repairs.is_dropped, 0)[block]
    for line in np.flatnonzero(is_deleted & batch.all.is_a(*ASIDES)).tolist():
        is_comment = batch.all.kind(line) == "comment"
        is_deleted[line] = is_comment and not extents.is_about_the_file(batch.all.raw(line))
    return is_deleted


def _new_texts(batch: MafBatch, is_flipped: Mask, columns: _Columns) -> _NewFields:
    for kind, field in (("s", "TEXT"), ("q", "QUALITY"), ("p", "PROBABILITIES")):
        every = batch.lines(kind)[field]
        block = block_of(batch, every)
        for flips, narrows in ((True, False), (False, True), (True, True)):
            chosen = ((is_flipped == flips) & (columns.is_narrowed == narrows))[block]
            if chosen.any():
                new = Pieces.of_spans(old := every.take(chosen))
                new = new.filtered(columns.is_kept.take(block[chosen])) if narrows else new
                new = new.translated(COMPLEMENT) if flips and kind == "s" else new
                yield old, new.reversed() if flips else new


def _flipped_numbers(batch: MafBatch, is_flipped: Mask) -> _NewFields:
    placed, info = (
        lines.take(is_flipped[block_of(batch, lines)])
        for lines in (batch.lines("s", "e"), batch.lines("i"))
    )
    start, size, strand, src_size = placed.fields("START", "SIZE", "STRAND", "SRC_SIZE")
    yield start, Pieces.of_numbers(src_size.ints - start.ints - size.ints)
    yield strand, Pieces.chosen([b"-", b"+"], strand.first_byte_in(b"-"))
    left, right = (
        info[f"{side}_STATUS"].through(info[f"{side}_COUNT"]) for side in ("LEFT", "RIGHT")
    )
    yield left, Pieces.of_spans(right)
    yield right, Pieces.of_spans(left)


def _new_column_scores(
    batch: MafBatch, block: Ints, is_flipped: Mask, columns: _Columns
) -> _NewFields:
    is_due = np.append(is_flipped | columns.is_narrowed, False)[block]
    comments, texts = batch.all.take(extents.has_column_scores(batch) & is_due), []
    for comment, own in zip(comments.raws(), block[comments.line_index].tolist(), strict=True):
        scores = comment.removeprefix(extents.COLUMN_SCORES).split()
        (is_kept,) = columns.is_kept.take(slice(own, own + 1)).raws()
        if len(is_kept) == len(scores):
            scores = [score for score, stays in zip(scores, is_kept, strict=True) if stays]
        texts.append(b" ".join([extents.COLUMN_SCORES, *scores[:: -1 if is_flipped[own] else 1]]))
    yield comments, Pieces.of(texts)


def _new_comments(batch: MafBatch, block: Ints, is_flipped: Mask, is_moved: Mask) -> _NewFields:
    comments = batch.lines("comment")
    flips, moves = (
        np.append(mask, False)[block[comments.line_index]] for mask in (is_flipped, is_moved)
    )
    trees = comments.take(flips & comments.has_prefix(extents.TREE))
    turned = (_STRAND_LABEL.sub(lambda old: _OTHER_LABEL[old[0]], tree) for tree in trees.raws())
    yield trees, Pieces.of(list(turned))
    is_due, texts = (flips | moves) & comments.has_prefix(extents.CIGAR), []
    for index in np.flatnonzero(is_due).tolist():
        cigar = comments.raw(index).removeprefix(extents.CIGAR).strip()
        steps = _AFTER_STEP.split(cigar.translate(_SIDES_SWAPPED) if moves[index] else cigar)
        texts.append(extents.CIGAR + b"".join(steps[:: -1 if flips[index] else 1]))
    yield comments.take(is_due), Pieces.of(texts)


def _with_fields(lines: Spans, new_fields: list[tuple[Spans, Pieces]]) -> tuple[Pieces, Mask]:
    """Every line with the new text of its fields, and whether it has any."""
    old = Spans.joined([spans for spans, _ in new_fields])
    order = old.start.argsort(kind="stable")
    old, new = old.take(order), Pieces.joined([pieces for _, pieces in new_fields]).take(order)
    growth = np.bincount(old.line_index, new.length - old.length, len(lines)).astype(np.int64)
    data = new.put_into(lines.source.data, old.start, old.end)
    new_lines = Pieces(data, lines.start + arrays.offsets(growth), lines.length + growth)
    return new_lines, arrays.count_by(old.line_index, len(lines)) > 0


def _new_order(batch: MafBatch, is_moved: Mask, lines: Ints) -> Ints:
    """The lines of each moved row go before those of its block's first row."""
    if not is_moved.any():
        return np.arange(len(lines))
    s, row = rows(batch), extents.row_of_line(batch)
    owned = np.flatnonzero(row >= 0)
    block = s.block[row[owned]]
    opens_block = arrays.first_of_runs(block)
    top = owned[opens_block][np.cumsum(opens_block) - 1]
    moves = is_moved[block] & (row[owned] == turns(batch).leading_row[block])
    rank = 2 * np.arange(len(row))
    rank[owned[moves]] = 2 * top[moves] - 1
    return rank[lines].argsort(kind="stable")
