"""Finds the ranges of a file that share positions.

A range is a numpy record, as `places.placed` makes them, with a hash for its `source`, a `start`
and an exclusive `end`. Memory follows the number of ranges, and not the length of their sources.
"""

from abc import abstractmethod
from collections.abc import Iterator

import numpy as np

from alnlint.findings import Finding, Findings, Found
from alnlint.framework.gathering import WholeFileRule
from alnlint.framework.repeats import FirstUses
from alnlint.scanning import arrays
from alnlint.scanning.arrays import Array, Ints, Mask

LONGEST_RANGE = 1 << 36  # so that the sum of all ranges fits 64 bits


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


class NoOverlaps(WholeFileRule[Array | None]):
    """Reports each range that overlaps an earlier one. A summary is a batch's ranges."""

    blames_later_start = False  # and not the range that comes later in the file

    @abstractmethod
    def finding(self, own: Array, other: Array) -> Finding: ...

    def finish(self, complete: bool) -> Iterator[Found]:
        tables, self.summaries = [table for table in self.summaries if table is not None], []
        if not tables:
            return
        table = np.concatenate(tables)
        del tables
        table["end"] = np.minimum(table["end"], table["start"] + LONGEST_RANGE)
        if self.blames_later_start:
            table = table[table["start"].argsort(kind="stable")]
        overlaps = Overlaps(table)
        faulty = np.flatnonzero(overlaps.overlaps_earlier())
        faulty = faulty[overlaps.rows["line"][faulty].argsort()]

        def finding(number: int) -> Finding:
            first_rows = overlaps.first_rows_under(faulty[number])
            other = first_rows[np.argmax(first_rows < faulty[number])]
            return self.finding(overlaps.rows[faulty[number]], overlaps.rows[other])

        yield Findings(overlaps.rows["line"][faulty], finding)


class EarlierRows:
    """Finds for each row the earlier row of its source that is highest in one column.

    It takes a file's rows batch by batch, as a table with a `source` column, and keeps one row for
    each source. Before a source's first row stands a row of zeros.
    """

    def __init__(self, highest: str) -> None:
        self._sources, self._column = FirstUses(), highest

    def add(self, table: Array) -> Array:
        source, _ = self._sources.add(table["source"], np.zeros(len(table), table.dtype))
        kept = self._sources.records
        present = np.unique(source)
        every, group = np.concatenate((kept[present], table)), np.append(present, source)
        by_group, by_value = group.argsort(kind="stable"), np.lexsort((every[self._column], group))
        # A group's ranks are above those of all groups before it, so one running maximum will do.
        highest = by_value[np.maximum.accumulate(_ranks(by_value)[by_group])]
        kept[present] = every[highest[np.roll(arrays.first_of_runs(group[by_group]), -1)]]
        return every.take(highest[_ranks(by_group)[len(present) :] - 1])


def _ranks(order: Ints) -> Ints:
    """Where each item stands in a sorted order."""
    ranks = np.empty_like(order)
    ranks[order] = np.arange(len(order))
    return ranks
