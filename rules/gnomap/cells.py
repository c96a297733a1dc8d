"""Views of a batch that the rules share: its rows, and their columns by role."""

from functools import cached_property

import numpy as np

from alnlint.framework import Ints, Mask, Parsed, Spans, arrays
from alnlint.framework.model import shared

from .format import TableBatch
from .grammar import GRAMMAR, data_rows, is_null


class Cells:
    def __init__(self, batch: TableBatch) -> None:
        self.dialect = batch.context
        rows = data_rows(batch.all)
        self.all_rows = rows = rows.take(rows.line != self.dialect.key_line)
        self.fields: Ints = rows.end_node - rows.first_node
        has_blanks = self.dialect.lacks_tabs | (rows.find(b" ") >= 0)
        self.lacks_tabs: Mask = rows.sound & (self.fields == 1) & has_blanks
        self.rows = rows.take(rows.sound & ~self.lacks_tabs)

    def column(self, role: str) -> Spans:
        """Absent in every row if the table has no such column."""
        return self.rows.nth(self.dialect.columns.get(role, 1 << 40))

    def filled(self, role: str) -> tuple[Spans, Ints]:
        """The cells of a column that are not null, and the index of each one's row."""
        cells = self.column(role)
        rows = (~is_null(cells)).nonzero()[0]
        return cells.take(rows), rows

    @cached_property
    def is_source(self) -> Mask:
        return self.column("feature").equals(b"source")

    @cached_property
    def qualifiers(self) -> Parsed:
        return GRAMMAR.parse(self.filled("qualifiers")[0], "qualifiers")

    def values(self, role: str) -> Spans:
        """The filled cells of a column or, if there is none, the qualifiers of that name."""
        if role in self.dialect.columns:
            return self.filled(role)[0]
        lists = self.qualifiers.take(self.qualifiers.sound)
        keys, values = lists.all("KEY"), lists.all("QUOTED", "BARE")
        is_wanted = keys.equals(role.encode())[keys.start.searchsorted(values.start) - 1]
        chosen = values.take(is_wanted)
        is_quoted = chosen.starts_with(b'"')
        inner = Spans(chosen.source, chosen.row, chosen.start + is_quoted, chosen.end - is_quoted)
        return inner.take(inner.length > 0)


@shared
def cells(batch: TableBatch) -> Cells:
    return Cells(batch)


class Locations:
    """The location column. Indexes called `owner` are into `sound`."""

    def __init__(self, batch: TableBatch) -> None:
        filled, rows = cells(batch).filled("location")
        self.all = GRAMMAR.parse(filled, "location")
        self.sound, self.rows = self.all.take(self.all.sound), rows[self.all.sound]
        self.positions = self.sound.all("POSITION")
        self.spans = self.sound.all("span")
        self.span_from, self.span_to = self.ends_of(self.spans)
        self.is_reversed: Mask = self.span_from > self.span_to + 1

    def ends_of(self, nodes: Spans) -> tuple[Ints, Ints]:
        """The first and the last number in each node."""
        before = self.positions.start.searchsorted
        return self.positions.ints[before(nodes.start)], self.positions.ints[before(nodes.end) - 1]

    def count(self, *names: str) -> Ints:
        return self.sound.weigh(dict.fromkeys(names, 1), {})

    @cached_property
    def is_local(self) -> Mask:
        """For each position: it is on this sequence, and not on another accession."""
        return self.sound.all("remote").holding(self.positions) < 0

    @cached_property
    def extent(self) -> tuple[Ints, Ints]:
        """The lowest and the highest local position of each location. With none, low > high."""
        if not len(self.sound):
            return self.rows, self.rows
        first = arrays.first_of_runs(self.positions.owner).nonzero()[0]
        values, far = self.positions.ints, np.iinfo(np.int64).max
        low = np.minimum.reduceat(np.where(self.is_local, values, far), first)
        return low, np.maximum.reduceat(np.where(self.is_local, values, -far), first)


@shared
def locations(batch: TableBatch) -> Locations:
    return Locations(batch)
