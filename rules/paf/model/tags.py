"""The cells after a record's twelve columns. An empty cell is not among them."""

from typing import NamedTuple

import numpy as np

from alnlint.framework import Ints, Mask, Parsed, Spans, arrays
from alnlint.framework.model import shared

from ..format import GRAMMAR, PafBatch
from .records import records

KEY_BYTES, PREFIX_BYTES = len("NM"), len("NM:i:")
_LATER_COLUMNS = 11  # all but the query's name


class Tags(NamedTuple):
    cells: Parsed  # each parsed as a `tag`
    record: Ints
    is_spaced: Mask  # it is several tags with blanks between them
    # For each line that holds a second record, that record's columns from qLen to mapq. No cell
    # of that record is in `cells`, nor the one that its name is glued to.
    second_records: Spans


@shared
def tags(batch: PafBatch) -> Tags:
    found = records(batch).lines.all("CELL")
    cells, record = GRAMMAR.parse(found, "tag"), found.owner
    first, second_records = _second_records(cells, record)
    if len(first):
        limit = np.full(len(records(batch).lines), len(cells))
        limit[record[first]] = first - 1
        is_own = np.arange(len(cells)) < limit[record]
        cells, record = cells.take(is_own), record[is_own]
    is_spaced = ~cells.sound
    is_spaced[is_spaced] = GRAMMAR.parse(cells.take(~cells.sound), "spaced_tags").sound
    return Tags(cells, record, is_spaced, second_records)


def _second_records(cells: Parsed, record: Ints) -> tuple[Ints, Spans]:
    """The first cell of each line's second record, and its columns."""
    first = cells.is_a("text")[: max(len(cells) - _LATER_COLUMNS + 1, 0)].nonzero()[0]
    first = first[record[first] == record[first + _LATER_COLUMNS - 1]]
    columns = cells.take(first).through(cells.take(first + _LATER_COLUMNS - 1))
    is_second = arrays.first_in_group(record[first], GRAMMAR.parse(columns, "later_columns").sound)
    return first[is_second], columns.take(is_second)


def keys(cells: Spans) -> Spans:
    """The two characters that name each tag."""
    return cells.part(cells.start, cells.start + KEY_BYTES)


def values(cells: Spans) -> Spans:
    return cells.part(cells.start + PREFIX_BYTES, cells.end)


def integer_tag(batch: PafBatch, key: bytes) -> Ints:
    """For each record, the value of a tag of type i, or 0 if it has none."""
    cells, record, _, _ = tags(batch)
    is_wanted = cells.is_a("integer") & cells.sound & keys(cells).equals(key)
    is_first = arrays.first_in_group(record, is_wanted)
    result = np.zeros(len(records(batch).lines), np.int64)
    result[record[is_first]] = values(cells.take(is_first)).ints
    return result
