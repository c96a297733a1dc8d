"""The location column of a batch, parsed."""

from functools import cached_property

import numpy as np

from alnlint.framework import Ints, Mask, Spans, arrays
from alnlint.framework.model import Repeated, shared

from .dialect import TableBatch
from .grammar import GRAMMAR
from .rows import rows_of

_RARE_NODES = ("order", "remote", "further", "one_of", "within", "site", "BEFORE", "AFTER")


class Locations:
    """`all` has the locations that are not null, and `sound` those that parse.

    `positions` has each number in a sound location, and `spans` each a..b. Their `owner` is an
    index into `sound`.
    """

    def __init__(self, batch: TableBatch) -> None:
        cells, row = rows_of(batch).filled("location")
        self.all = GRAMMAR.parse(cells, "location")
        self.sound, self.row = self.all.take(self.all.sound), row[self.all.sound]
        self.positions = self.sound.all("POSITION")
        if len(self.positions) == 2 * self.count("span").sum():  # each position is an end of a span
            self.span_first, self.span_last = self.positions.ints[::2], self.positions.ints[1::2]
        else:
            self.span_first, self.span_last = self.ends_of(self.spans)
        self.is_reversed: Mask = self.span_first > self.span_last + 1

    @cached_property
    def spans(self) -> Repeated:
        """There are many, so ask for them only once a fault is known to be among them."""
        return self.sound.all("span")

    def ends_of(self, nodes: Spans) -> tuple[Ints, Ints]:
        """The first and the last number in each node."""
        before = self.positions.start.searchsorted
        return self.positions.ints[before(nodes.start)], self.positions.ints[before(nodes.end) - 1]

    def count(self, *names: str) -> Ints:
        """For each location, how many of its nodes have one of these names."""
        return self.sound.weigh(dict.fromkeys(names, 1), {})

    @cached_property
    def has_rare_forms(self) -> bool:
        """Most batches have only spans, joins and complements, and need no closer look."""
        return bool(self.count(*_RARE_NODES).any())

    @cached_property
    def extent(self) -> tuple[Ints, Ints]:
        """Each one's lowest and highest position. If all are on other accessions, low > high."""
        if not len(self.sound):
            return self.row, self.row
        lows = highs = self.positions.ints
        if self.has_rare_forms:
            is_remote, far = self.sound.all("remote").holding(self.positions) >= 0, 1 << 62
            lows, highs = np.where(is_remote, far, lows), np.where(is_remote, -far, highs)
        first = arrays.first_of_runs(self.positions.owner).nonzero()[0]
        return np.minimum.reduceat(lows, first), np.maximum.reduceat(highs, first)


@shared
def locations_of(batch: TableBatch) -> Locations:
    return Locations(batch)
