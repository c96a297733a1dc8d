"""The cells after a record's twelve columns. An empty cell is not among them.

A parsed cell takes over a hundred bytes, and a damaged line may have millions. So the cells of such
a line are sifted a few at a time, and those that no rule needs are left out.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnlint.framework import Ints, Mask, Parsed, Spans, arrays
from alnlint.framework.model import Repeated, shared

from ..format import GRAMMAR, PafBatch
from .records import records

MOST_CELLS = 1 << 14  # of one line that are parsed at a time
_COLUMNS = 12
_FIELDS_WITH_STARS = 4  # the nine stars are one field
_LATER_COLUMNS = _COLUMNS - 1  # all but the query's name


class Tags(NamedTuple):
    cells: Parsed  # each parsed as a `tag`
    record: Ints
    is_spaced: Mask  # it is several tags with blanks between them
    # For each line that holds a second record, that record's columns from qLen to mapq. No cell
    # of that record is in `cells`, nor the one that its name is glued to.
    second_records: Spans


@shared
def tags(batch: PafBatch) -> Tags:
    found = _cells(records(batch).lines)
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


def _cells(lines: Parsed) -> Repeated:
    first = lines.first_node + np.where(lines["STRAND"].present, _COLUMNS, _FIELDS_WITH_STARS)
    is_crowded = lines.end_node - first > MOST_CELLS
    if not is_crowded.any():
        return lines.all("CELL")
    usual, _ = arrays.ranges(first[~is_crowded], (lines.end_node - first)[~is_crowded])
    crowded = is_crowded.nonzero()[0].tolist()
    sifted = [part for index in crowded for part in _needed_nodes(lines, index, first[index])]
    nodes = np.unique(np.concatenate([usual, *sifted]))
    return Repeated(lines, nodes, lines.end_node.searchsorted(nodes, "right"))


def _needed_nodes(lines: Parsed, index: int, first: int) -> Iterator[Ints]:
    """Of one line: its tags and a sample of its other text, up to the end of a second record."""
    end = lines.end_node[index]
    for start in range(first, end, MOST_CELLS):
        # Pieces overlap, so that one of them has a second record's name and all its columns.
        nodes = np.arange(max(start - _LATER_COLUMNS, first), min(start + MOST_CELLS, end))
        record = np.full(len(nodes), index)
        cells = GRAMMAR.parse(Repeated(lines, nodes, record), "tag")
        is_text = cells.is_a("text")
        is_needed = ~is_text | arrays.first_in_group(record, is_text)
        for second in _second_records(cells, record)[0].tolist():
            is_needed[max(second - 1, 0) : second + _LATER_COLUMNS] = True
            is_needed[second + _LATER_COLUMNS :] = False
            yield nodes[is_needed]
            return
        yield nodes[is_needed]


def _second_records(cells: Parsed, record: Ints) -> tuple[Ints, Spans]:
    """The first cell of each line's second record, and its columns."""
    first = cells.is_a("text")[: max(len(cells) - _LATER_COLUMNS + 1, 0)].nonzero()[0]
    first = first[record[first] == record[first + _LATER_COLUMNS - 1]]
    columns = cells.take(first).through(cells.take(first + _LATER_COLUMNS - 1))
    is_second = arrays.first_in_group(record[first], GRAMMAR.parse(columns, "later_columns").sound)
    return first[is_second], columns.take(is_second)


def keys(cells: Spans) -> Spans:
    """The name of each tag. It is the KEY of `tag_parts`, without scanning every cell again."""
    return cells.part(cells.start, cells.start + len("NM"))


@shared
def cell_keys(batch: PafBatch) -> Spans:
    """`keys` of all the cells. That of a cell which is no tag is empty."""
    cells = tags(batch).cells
    return cells.part(cells.start, cells.start + len("NM") * ~cells.is_a("text"))


def has_tags(batch: PafBatch, *wanted: bytes) -> Mask:
    """For each record, whether it has a tag of each of these names."""
    result = np.ones(len(records(batch).lines), np.bool_)
    for key in wanted:
        if result.any():
            has_tag = np.zeros_like(result)
            has_tag[tags(batch).record[cell_keys(batch).equals(key)]] = True
            result &= has_tag
    return result


def integer_tag(batch: PafBatch, key: bytes) -> Ints:
    """For each record, the value of a tag of type i, or 0 if it has none."""
    cells, record, _, _ = tags(batch)
    is_wanted = cells.is_a("integer") & cells.sound & cell_keys(batch).equals(key)
    is_first = arrays.first_in_group(record, is_wanted)
    result = np.zeros(len(records(batch).lines), np.int64)
    result[record[is_first]] = cells.take(is_first)["INTEGER"].ints
    return result
