"""`.tsv.idx`: each slot against the line that it points to, and the fix that rebuilds it."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from alnlint.framework import (
    ERROR,
    WARNING,
    WHOLE_FILE,
    Finding,
    Findings,
    Found,
    Note,
    Place,
    Stage,
    StoredFile,
    arrays,
    plural,
    quote,
)
from alnlint.framework.model import Fix

from ..format import INDEX, catalogue_of, indexed_table
from ..model.catalogue import Catalogue
from ..model.files import IDMAP_NAME
from ..model.slots import SLOT_BYTES, read_slots
from .companions import CUT_TABLE_HELP, is_stale

_FIRST_SKIPPED_ID = 200_000
_LARGEST_OFFSET = 2**32 - 1


def _table(stored: StoredFile) -> Catalogue | None:
    return None if stored.damage else indexed_table(stored.source.file)


def _at_slot(number: int) -> Place:
    return Place(1, byte_offset=number * SLOT_BYTES)


def rebuilt_index(file: Path, old: bytes) -> bytes:
    """As GMODTools would write it. Other numbers that the old index had are kept too."""
    table = catalogue_of(file)
    ids = table.identifiers
    is_usual = ids.is_indexed & (ids.number < _FIRST_SKIPPED_ID)
    was_there = np.isin(ids.number, np.setdiff1d(read_slots(old).number, ids.number[is_usual]))
    ids = ids.take(is_usual | was_there)
    if file.name.lower().startswith(IDMAP_NAME):
        # In an ID map the last line with a number gets the slot, and in a table the first.
        ids = ids.take(slice(None, None, -1))
    ids = ids.take(np.unique(ids.number, return_index=True)[1])
    slots = np.zeros((int(ids.number.max(initial=-1)) + 1, 2), ">u4")
    starts, ends = table.offsets[ids.line - 1], table.offsets[ids.line]
    slots[ids.number] = np.column_stack((starts, ends - starts))
    return slots.tobytes()


def _is_little_endian(table: Catalogue, content: bytes) -> bool:
    """No slot lies within the table, and most do once their bytes are swapped."""
    size, slots, swapped = table.offsets[-1], read_slots(content), read_slots(content, "<")
    can_fit = (swapped.offset + swapped.length <= size) & (swapped.length > 0)
    return bool((slots.offset + slots.length > size).all() and 2 * can_fit.sum() > len(slots))


def _rebuild_fix(table: Catalogue | None, stored: StoredFile) -> Fix | None:
    if not table or not table.is_sound or table.offsets[-1] > _LARGEST_OFFSET:
        return None
    slots = read_slots(stored.content, "<" if _is_little_endian(table, stored.content) else ">")
    if table.may_be_cut(slots.offset, ~table.lines_at(slots.offset + slots.length)[1]):
        return None
    return Fix(
        "rebuild the index", False, rebuild=partial(rebuilt_index, table.file, stored.content)
    )


@INDEX.rule("GNO410", "index-size", ERROR, Stage.STORED, fix="unsafe", syntax=True)
def index_size(stored: StoredFile) -> Iterator[Found]:
    """An index is a whole number of 8-byte slots.

    Otherwise it is truncated, or was copied as text.
    """
    slots, rest = divmod(len(stored.content), SLOT_BYTES)
    if rest:
        message = (
            f"the size, {len(stored.content)} bytes, is no multiple of {SLOT_BYTES}:"
            f" slot {slots} (byte {slots * SLOT_BYTES}) is cut short"
        )
        yield Finding(_at_slot(slots), message, fix=_rebuild_fix(_table(stored), stored))


@INDEX.rule("GNO411", "stale-index", ERROR, Stage.STORED, fix="unsafe")
def stale_index(stored: StoredFile) -> Iterator[Found]:
    """Each slot of an index is exactly one line of its table, and that line has the slot's number.

    Offsets count the table's own bytes, with any CR and byte-order mark. Rows need not have a
    slot. An edit that has moved the table's lines is one error for the whole index, and so is the
    wrong byte order.
    """
    if not (table := _table(stored)):
        return
    slots, fix = read_slots(stored.content), _rebuild_fix(table, stored)
    if _is_little_endian(table, stored.content):
        message = "the index is little-endian, and readers take its numbers as big-endian"
        yield Finding(_at_slot(int(slots.number[0])), message, fix=fix)
        return
    numbers, offsets, lengths = slots.number, slots.offset, slots.length
    lines, is_start = table.lines_at(offsets)
    line_count = len(table.offsets) - 1
    actual = table.offsets[np.minimum(lines, line_count)] - offsets
    is_line = is_start & (lines <= line_count) & (lengths == actual)
    known = arrays.combine(table.identifiers.line.astype(np.uint64), table.identifiers.number)
    is_wrong = ~is_line | ~np.isin(arrays.combine(lines.astype(np.uint64), numbers), known)
    wrong = is_wrong.nonzero()[0]
    help = CUT_TABLE_HELP if table.may_be_cut(offsets, is_wrong) else None

    def fault(index: int) -> str:
        slot = f"slot {numbers[index]} (byte {numbers[index] * SLOT_BYTES})"
        if lines[index] > line_count:
            return f"{slot} points to offset {offsets[index]}, past the table's last line"
        if not is_start[index]:
            return f"{slot} points to offset {offsets[index]}, in the middle of line {lines[index]}"
        if not is_line[index]:
            line = f"line {lines[index]} has {actual[index]} bytes"
            return f"{slot} has length {lengths[index]}, but {line}"
        return f"{slot} points to line {lines[index]}, which has no id with that number"

    def finding(index: int, message: str) -> Finding:
        line = Place(max(1, min(int(lines[index]), line_count)))
        note = Note(line, "the line that it points to", stored.source.path_of(table.file))
        return Finding(_at_slot(int(numbers[index])), message, help, (note,), fix)

    if is_stale(is_wrong[offsets.argsort(kind="stable")]):
        first = wrong[offsets[wrong].argmin()]
        yield finding(
            first,
            f"the index is stale: {len(wrong)} of its {plural(len(numbers), 'slot')} do not fit"
            f" {quote(table.file.name)}; first, {fault(first)}",
        )
    else:
        yield Findings(
            np.ones(len(wrong), np.int64),
            lambda n: finding(wrong[n], f"{fault(wrong[n])}: the index is stale or damaged"),
            has_fix=np.full(len(wrong), fix is not None),
        )


@INDEX.rule("GNO412", "empty-index", WARNING, Stage.STORED, fix="unsafe")
def empty_index(stored: StoredFile) -> Iterator[Found]:
    """An index has a slot filled, unless it is empty and its table has no id with a number.

    A failed job or an unfinished copy leaves an index that is empty or all NULs, in which no
    lookup finds anything.
    """
    content = stored.content
    if len(content) % SLOT_BYTES or content.strip(b"\0") or not (table := _table(stored)):
        return
    ids, features = table.identifiers, table.features
    # A source row's id is its chromosome or its accession.
    has_ids = ((ids.number >= 0) & ~np.isin(ids.line, features.line[features.is_source])).any()
    if content or has_ids:
        state = "holds only NUL bytes" if content else "is empty, but its table has ids"
        can_fill = (ids.is_indexed & (ids.number < _FIRST_SKIPPED_ID)).any()
        fix = _rebuild_fix(table, stored) if can_fill else None
        yield Finding(WHOLE_FILE, f"the index {state}", "index the table again", fix=fix)


@INDEX.rule("GNO413", "index-ends-early", WARNING, Stage.STORED, fix="unsafe")
def index_ends_early(stored: StoredFile) -> Iterator[Found]:
    """An index does not end in an unused slot while its table has genes with higher numbers.

    An indexer stops after the last slot that it fills. A copy that breaks off at the end of a disk
    block leaves whole slots, so the size does not show the cut.
    """
    content = stored.content
    count, rest = divmod(len(content), SLOT_BYTES)
    ends_in_unused_slot = not rest and not any(content[-SLOT_BYTES:]) and content.strip(b"\0")
    if not ends_in_unused_slot or not (table := _table(stored)):
        return
    ids = table.identifiers
    lost = ids.number[ids.is_indexed & (ids.number >= count) & (ids.number < _FIRST_SKIPPED_ID)]
    if len(lost):
        message = (
            f"the index ends with the unused slot {count - 1},"
            f" but its table has ids up to {lost.max()}, so it may be cut"
        )
        fix = _rebuild_fix(table, stored)
        yield Finding(
            _at_slot(count - 1), message, "index the table again", fix=fix, is_truncation=True
        )
