"""Rows reduced to the stretch of their source, for the rules that keep them across batches."""

import numpy as np

from alnlint.framework import Ints, Mask, Place, arrays
from alnlint.framework.model import Array, Interner, append_rows

from ..format import MafBatch
from .rows import rows

INTERVAL = np.dtype(
    [
        ("source", np.uint64),  # a hash of src and srcSize, which tells two genomes' chr1 apart
        ("start", np.int64),  # on the plus strand, from 0
        ("end", np.int64),
        ("line", np.int64),  # these three are the place of one field of the row
        ("column", np.int64),
        ("width", np.int64),
        ("is_minus", np.bool_),
    ]
)


def intervals(batch: MafBatch, chosen: Mask, field: str) -> Array:
    s = rows(batch)
    spans = s.lines[field].take(chosen)
    table = np.empty(len(spans), INTERVAL)
    table["source"] = arrays.combine(s.src.hashes, s.src_size)[chosen]
    table["start"] = s.forward_start[chosen]
    table["end"] = table["start"] + s.size[chosen]
    table["line"], table["column"], table["width"] = spans.line, spans.column, spans.length
    table["is_minus"] = s.is_minus[chosen]
    return table


def place_of(interval: Array) -> Place:
    column = int(interval["column"])
    return Place(int(interval["line"]), column, column + int(interval["width"]))


class EarlierRows:
    """Finds for each row the earlier row of its source that is highest in one column.

    It takes a file's rows batch by batch, as a table with a `source` column, and keeps one row for
    each source. Before a source's first row stands a row of zeros.
    """

    def __init__(self, dtype: np.dtype[np.void], highest: str) -> None:
        self._sources, self._kept, self._column = Interner(), np.empty(0, dtype), highest

    def add(self, table: Array) -> Array:
        known = self._sources.count
        source, new = self._sources.add(table["source"])
        self._kept = append_rows(self._kept, known, np.zeros(len(new), table.dtype))
        present = np.unique(source)
        every, group = np.concatenate((self._kept[present], table)), np.append(present, source)
        by_group, by_value = group.argsort(kind="stable"), np.lexsort((every[self._column], group))
        # A group's ranks are above those of all groups before it, so one running maximum will do.
        highest = by_value[np.maximum.accumulate(_ranks(by_value)[by_group])]
        self._kept[present] = every[highest[np.roll(arrays.first_of_runs(group[by_group]), -1)]]
        return every.take(highest[_ranks(by_group)[len(present) :] - 1])


def _ranks(order: Ints) -> Ints:
    """Where each item stands in a sorted order."""
    ranks = np.empty_like(order)
    ranks[order] = np.arange(len(order))
    return ranks


class Overlaps:
    """The intervals that overlap another, in file order, laid out on one axis.

    rows        those intervals
    index       where each stands in the table that was given
    start, end  its place on the axis, which holds only positions that some row covers
    bounds      every start and end, sorted; they cut the axis into segments
    first_row   for each segment, the first row that covers it
    """

    def __init__(self, table: Array) -> None:
        order = np.lexsort((table["start"], table["source"]))
        starts = table["start"][order]
        ends = table["end"][np.lexsort((table["end"], table["source"]))]
        # With starts and ends each sorted, a cluster ends where all that has begun has ended.
        opens = arrays.first_of_runs(table["source"][order]) | (starts >= arrays.previous(ends, 0))
        in_cluster = ~(opens & np.roll(opens, -1))
        order, opens = order[in_cluster], opens[in_cluster]
        starts, ends = starts[in_cluster], ends[in_cluster]
        origins, limits = starts[opens], ends[np.roll(opens, -1)]
        shift = (np.cumsum(limits - origins) - limits)[np.cumsum(opens) - 1]
        in_file_order = order.argsort()
        self.index, shift = order[in_file_order], shift[in_file_order]
        self.rows = table.take(self.index)
        self.start, self.end = self.rows["start"] + shift, self.rows["end"] + shift
        self.bounds, segments = np.unique(np.append(self.start, self.end), return_inverse=True)
        self._low, self._high = segments.reshape(2, -1)
        # A row's segments are covered by two runs of 2**level segments, one from each end.
        self._level = np.frexp(self._high - self._low)[1] - 1
        self.first_row = self._first_rows()

    def _runs(self, level: int) -> tuple[Ints, Ints, Ints]:
        """The rows of one level, and where their two runs start."""
        chosen = np.flatnonzero(self._level == level)
        return chosen, self._low[chosen], self._high[chosen] - (1 << level)

    def _first_rows(self) -> Ints:
        first = np.full(len(self.bounds), len(self.rows))
        for level in range(self._level.max(initial=-1), -1, -1):
            length = 1 << level  # each longer run hands its first row down to its second half
            first[length:] = np.minimum(first[length:], first[:-length])
            chosen, left, right = self._runs(level)
            np.minimum.at(first, left, chosen)
            np.minimum.at(first, right, chosen)
        return first

    def overlaps_earlier(self) -> Mask:
        """For each row, whether an earlier one covers some of its segments."""
        first, result = self.first_row.copy(), np.zeros(len(self.rows), np.bool_)
        for level in range(self._level.max(initial=-1) + 1):
            chosen, left, right = self._runs(level)
            result[chosen] = np.minimum(first[left], first[right]) < chosen
            length = 1 << level  # two neighbouring runs make one of the next level
            first[:-length] = np.minimum(first[:-length], first[length:])
        return result

    def first_rows_under(self, row: int) -> Ints:
        return self.first_row[self._low[row] : self._high[row]]

    def first_row_at(self, position: int) -> int:
        return int(self.first_row[self.bounds.searchsorted(position, "right") - 1])
