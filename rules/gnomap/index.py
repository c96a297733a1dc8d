"""`.tsv.idx`: slot n, at byte 8n, holds the offset and the length of the line with id number n."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from alnlint.framework import (
    ERROR,
    Finding,
    Findings,
    Found,
    Ints,
    Note,
    Place,
    Stage,
    StoredFile,
    arrays,
    plural,
    quote,
)
from alnlint.framework.model import Fix

from .catalogue import CUT_TABLE_HELP, Catalogue, catalogue, is_stale
from .companions import INDEX
from .files import IDMAP_NAME, beside, indexed_name

SLOT_BYTES = 8
_FIRST_SKIPPED_ID = 200_000
_LARGEST_OFFSET = 2**32 - 1


def _slots(content: bytes) -> tuple[Ints, Ints, Ints]:
    """The numbers, offsets and lengths of the slots that are in use."""
    pairs = np.frombuffer(content, ">u4", len(content) // SLOT_BYTES * 2).reshape(-1, 2)
    numbers = np.flatnonzero(pairs[:, 0] | pairs[:, 1])
    return numbers, pairs[numbers, 0].astype(np.int64), pairs[numbers, 1].astype(np.int64)


def _table(stored: StoredFile) -> Catalogue | None:
    file = (
        stored.source.file
        and not stored.damage
        and beside(stored.source.file, indexed_name(stored.source.file))
    )
    table = catalogue(file) if file else None
    return table if table and table.is_whole else None


def _at_slot(number: int) -> Place:
    return Place(1, byte_offset=number * SLOT_BYTES)


def rebuilt_index(file: Path, old: bytes) -> bytes:
    """As GMODTools would write it, and with the numbers that another pattern had put in."""
    table = catalogue(file)
    names = table.names
    is_usual = names["is_indexed"] & (names["number"] < _FIRST_SKIPPED_ID)
    was_there = np.isin(names["number"], np.setdiff1d(_slots(old)[0], names["number"][is_usual]))
    names = names[is_usual | was_there]
    if file.name.lower().startswith(IDMAP_NAME):
        names = names[::-1]  # there the last line with a number wins, and in a table the first
    names = names[np.unique(names["number"], return_index=True)[1]]
    slots = np.zeros((int(names["number"].max(initial=-1)) + 1, 2), ">u4")
    starts, ends = table.offsets[names["line"] - 1], table.offsets[names["line"]]
    slots[names["number"]] = np.column_stack((starts, ends - starts))
    return slots.tobytes()


def _rebuild(table: Catalogue | None, stored: StoredFile) -> Fix | None:
    if not table or not table.is_sound or table.offsets[-1] > _LARGEST_OFFSET:
        return None
    _, offsets, lengths = _slots(stored.content)
    if table.may_be_cut(offsets, ~table.lines_at(offsets + lengths)[1]):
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
        yield Finding(_at_slot(slots), message, fix=_rebuild(_table(stored), stored))


@INDEX.rule("GNO411", "stale-index", ERROR, Stage.STORED, fix="unsafe")
def stale_index(stored: StoredFile) -> Iterator[Found]:
    """Each slot of an index is exactly one line of its table, and that line has the slot's number.

    Offsets count the table's own bytes, with any CR and byte-order mark. Rows need not have a
    slot. When an edit has moved the table's lines, that is one error for the whole index.
    """
    if not (table := _table(stored)):
        return
    numbers, offsets, lengths = _slots(stored.content)
    lines, is_start = table.lines_at(offsets)
    line_count = len(table.offsets) - 1
    actual = table.offsets[np.minimum(lines, line_count)] - offsets
    is_line = is_start & (lines <= line_count) & (lengths == actual)
    known = arrays.combine(table.names["line"].astype(np.uint64), table.names["number"])
    is_wrong = ~is_line | ~np.isin(arrays.combine(lines.astype(np.uint64), numbers), known)
    wrong, fix = is_wrong.nonzero()[0], _rebuild(table, stored)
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
