"""Puts a block's repair on the findings that ask for it.

A listed finding has the safe fixes of its block, or its own unsafe one. `--fix` mends a block in
one go, for the first rule that asks, since each further pass would take as long as a check.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from alnlint.framework import Findings, Ints, Mask, arrays
from alnlint.framework.fixes import EditTable, with_fixes
from alnlint.framework.model import shared

from ..format import MafBatch
from ..model.blocks import block_of, blocks
from ..model.rows import rows
from .likeness import lesser_rows
from .new_lines import Repairs, edits_for
from .plan import is_droppable, rivals, turns

_LARGEST_LISTED_BYTES = 1 << 16  # the edits of a larger block would swamp a report


def turned(batch: MafBatch, found: Findings) -> Findings:
    """With the fix that puts the reference first, and on the plus strand."""
    if not len(found.lines):
        return found
    plan = turns(batch)

    def remedy(block: int) -> str:
        move = ["put the reference's row first"] if plan.is_moved[block] else []
        return " and ".join(move + ["reverse-complement the block"] * int(plan.is_flipped[block]))

    has_fix = (plan.is_moved | plan.is_flipped)[_blocks_of(batch, found)]
    return _with_repairs(
        batch,
        found,
        has_fix,
        remedy,
        lambda chosen: _none(batch)._replace(is_turned=chosen),
        safe=True,
    )


def turned_or_dropped(batch: MafBatch, found: Findings) -> Iterator[Findings]:
    if len(found.lines):
        is_dropped = is_droppable(batch)[_blocks_of(batch, found)]
        yield turned(batch, found.take(np.flatnonzero(~is_dropped)))
        yield dropped(batch, found.take(np.flatnonzero(is_dropped)))


def dropped(batch: MafBatch, found: Findings) -> Findings:
    if not len(found.lines):
        return found
    has_fix = is_droppable(batch)[_blocks_of(batch, found)]
    return _with_repairs(
        batch,
        found,
        has_fix,
        "drop the block",
        lambda chosen: _none(batch)._replace(is_dropped=chosen),
        safe=False,
    )


def thinned(batch: MafBatch, found: Findings) -> Findings:
    """For findings on rows, with the fix that leaves one row of each species."""
    if not len(found.lines):
        return found
    has_fix = rivals(batch)[rows(batch).lines.line.searchsorted(found.lines)] >= 0
    return _with_repairs(
        batch,
        found,
        has_fix,
        "keep only the row that is most like the reference",
        lambda chosen: _none(batch)._replace(loses_row=lesser_rows(batch, chosen)),
        safe=False,
    )


def _blocks_of(batch: MafBatch, found: Findings) -> Ints:
    return block_of(batch, batch.all)[found.lines - batch.text.first_line]


def _none(batch: MafBatch) -> Repairs:
    no_block = np.zeros(len(blocks(batch)), np.bool_)
    return Repairs(no_block, no_block, np.zeros(len(rows(batch)), np.bool_))


@shared
def _is_mended(batch: MafBatch) -> Mask:
    """The blocks whose edits `--fix` has been given so far."""
    return np.zeros(len(blocks(batch)), np.bool_)


def _with_repairs(
    batch: MafBatch,
    found: Findings,
    has_fix: Mask,
    remedy: str | Callable[[int], str],
    own_repairs: Callable[[Mask], Repairs],
    safe: bool,
) -> Findings:
    count = len(blocks(batch))

    def listed_edits(block: Ints) -> EditTable:
        size = np.diff(blocks(batch).first_line.start, append=len(batch.text.data))
        chosen = (arrays.count_by(block, count) > 0) & (size <= _LARGEST_LISTED_BYTES)
        edits = edits_for(batch, own_repairs(chosen)).in_order()
        first, end = (edits.fix.searchsorted(block, side) for side in ("left", "right"))
        edit, finding = arrays.ranges(first, end - first)
        return replace(edits.take(edit), fix=finding)

    def applied_edits(block: Ints) -> EditTable:
        chosen = (arrays.count_by(block, count) > 0) & ~_is_mended(batch)
        _is_mended(batch)[chosen] = True
        if not chosen.any():
            return EditTable.of([])
        if not batch.settings.fixing.unsafe:
            return edits_for(batch, _none(batch)._replace(is_turned=chosen))
        stays = chosen & ~is_droppable(batch)
        return edits_for(batch, Repairs(stays, chosen & ~stays, lesser_rows(batch, stays)))

    found, block = found._replace(has_fix=has_fix), _blocks_of(batch, found)
    return with_fixes(found, block, remedy, listed_edits, safe=safe, applied_edits=applied_edits)
