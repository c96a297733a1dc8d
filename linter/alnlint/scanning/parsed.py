"""Parsed lines (or parts of lines): their kinds, their verdicts and their fields as columns."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from alnlint.scanning import kernels
from alnlint.scanning.arrays import Array, Ints, Mask, indexes, is_all, new_ints, view
from alnlint.scanning.lazy import lazy
from alnlint.scanning.scan_result import FixedField, Scan
from alnlint.scanning.scanner import SOUND
from alnlint.scanning.spans import Spans
from alnlint.scanning.tables import Tables

LARGEST_SUM = 10**18  # the kernels' INTEGER_CEILING, which Python cannot read once compiled


class Node(NamedTuple):
    name: str
    start: int
    end: int


class _WithScan(Spans):
    def __reduce__(self) -> tuple[object, ...]:
        """As plain Spans, it would arrive without its fields, and only where there are workers."""
        raise TypeError(
            f"{type(self).__name__} cannot be sent from a worker, so a summary cannot hold it;"
            ' keep a field, such as lines["START"], or the bare lines.detached()'
        )


class Repeated(_WithScan):
    """Every occurrence of some fields, with the index of the parsed span that holds each."""

    def __init__(self, parsed: Parsed, nodes: Ints, owner: Ints) -> None:
        scan = parsed.scan
        super().__init__(
            parsed.source,
            parsed.line_index.take(owner),
            scan.starts.take(nodes),
            scan.ends.take(nodes),
        )
        self.owner, self._symbols, self._tables = owner, scan.symbols.take(nodes), scan.tables

    def is_a(self, *names: str) -> Mask:
        return _is_one_of(self._symbols, names, self._tables)


def _is_one_of(symbols: Array, names: tuple[str, ...], tables: Tables) -> Mask:
    result: Mask = symbols == tables.symbol_arrays[names[0]]
    for name in names[1:]:
        result |= symbols == tables.symbol_arrays[name]
    return result


class Parsed(_WithScan):
    """Some of the spans of a scan. Their columns are gathered only when a rule asks for them."""

    def __init__(
        self, scan: Scan, items: Ints | None = None, sound_as: tuple[str, ...] = ()
    ) -> None:
        self.source, self.scan = scan.spans.source, scan
        self._items = items  # indexes into the scan; None for all
        self._sound_as = sound_as  # if given, each span is sound, and of one of these kinds
        self._count = len(scan.kinds if items is None else items)
        self._fields: dict[str, Spans] = {}

    def __len__(self) -> int:
        return self._count

    def take(self, which: Ints | Mask | slice) -> Parsed:
        return self if is_all(which, self._count) else self._subset(which, self._sound_as)

    def _subset(self, which: Ints | Mask | slice, sound_as: tuple[str, ...]) -> Parsed:
        chosen = indexes(which, self._count)
        return Parsed(
            self.scan, chosen if self._items is None else self._items.take(chosen), sound_as
        )

    def _mine(self, values: Array) -> Array:
        return values if self._items is None else values.take(self._items)

    @lazy
    def line_index(self) -> Ints:  # type: ignore[override]
        scan = self.scan
        return scan.spans.line_index if self._items is None else scan.line_indexes(self._items)

    @lazy
    def start(self) -> Ints:  # type: ignore[override]
        return self._mine(self.scan.spans.start)

    @lazy
    def end(self) -> Ints:  # type: ignore[override]
        return self._mine(self.scan.spans.end)

    @lazy
    def kinds(self) -> Array:
        return self._mine(self.scan.kinds)

    @lazy
    def verdicts(self) -> Array:
        return self._mine(self.scan.verdicts)

    @lazy
    def sound(self) -> Mask:
        result: Mask = self.verdicts == SOUND
        return result

    @lazy
    def _sound_kinds(self) -> Array:
        """As `kinds`, but 0, which is no kind, for a broken span."""
        kinds: Array = self.kinds * self.sound
        return kinds

    @lazy
    def stops(self) -> Ints:
        """Where the parser gave up on each broken span."""
        return self._mine(self.scan.stops)

    @lazy
    def first_node(self) -> Ints:
        return self._mine(self.scan.first_nodes[:-1])

    @lazy
    def end_node(self) -> Ints:
        return self._mine(self.scan.first_nodes[1:])

    def kind(self, index: int) -> str | None:
        """The kind of one span; None for a broken one that shows no sign of any."""
        symbol = self.kinds[index]
        return self.scan.tables.symbols[symbol] if symbol else None

    def is_a(self, *kinds: str) -> Mask:
        """Which spans are of one of these kinds. A broken line still counts as its kind."""
        return _is_one_of(self.kinds, kinds, self.scan.tables)

    def of(self, *kinds: str) -> Parsed:
        """The sound spans of these kinds."""
        return self._subset(_is_one_of(self._sound_kinds, kinds, self.scan.tables), kinds)

    def __getitem__(self, name: str) -> Spans:
        """The first field of this name in each span."""
        return self._fields[name] if name in self._fields else self.fields(name)[0]

    def fields(self, *names: str) -> list[Spans]:
        """Several columns, in one pass over the nodes."""
        for name in names:
            if name not in self._fields and (fixed := self._fixed_field(name)) is not None:
                self._fields[name] = fixed
        if new := [name for name in names if name not in self._fields]:
            wanted = np.array([self.scan.tables.symbol_ids[name] for name in new], np.int16)
            count = len(self)
            starts, ends = new_ints(len(new) * count), new_ints(len(new) * count)
            if count:
                among = view(self.first_node), view(self.end_node)
                kernels.locate(*self._node_views(), *among, view(wanted), view(starts), view(ends))
            for number, name in enumerate(new):
                own = slice(number * count, (number + 1) * count)
                self._fields[name] = Spans(self.source, self.line_index, starts[own], ends[own])
        return [self._fields[name] for name in names]

    def _fixed_field(self, name: str) -> FixedField | None:
        tables, kinds = self.scan.tables, self._sound_as or self._only_kind
        forms = [tables.fixed_fields.get(kind, []) for kind in kinds]
        places = {form.index(name) if name in form else -1 for form in forms}
        if len(places) != 1 or not 0 <= (place := places.pop()) < len(self.scan.values):
            return None
        items = np.arange(self._count) if self._items is None else self._items
        value_kind = int(tables.value_kinds[tables.symbol_ids[kinds[0]], place])
        return FixedField(self.scan, items, place, value_kind)

    @lazy
    def _only_kind(self) -> tuple[str, ...]:
        """Empty unless all spans are sound, and of one kind."""
        first = self.kind(0) if self._count else None
        return (first,) if first and is_all(self._sound_kinds == self.kinds[0], self._count) else ()

    def nth(self, number: int) -> Spans:
        """Each span's node with this number, where the fields are known by their place."""
        node, scan = self.first_node + number, self.scan
        present = node < self.end_node
        if not len(scan.starts):
            return Spans(self.source, self.line_index, *np.full((2, len(self)), -1, np.int64))
        start, end = (part.take(node, mode="clip") for part in (scan.starts, scan.ends))
        if not present.all():
            start[~present] = end[~present] = -1
        return Spans(self.source, self.line_index, start, end)

    def all(self, *names: str) -> Repeated:
        """Every field with one of these names."""
        among = view(self.scan.symbols), view(self.first_node), view(self.end_node)
        wanted = view(self._by_symbol(dict.fromkeys(names, 1)))
        nodes, owner = np.empty((2, kernels.count_nodes(*among, wanted) + 1), np.int64)
        count = kernels.select_nodes(*among, wanted, view(nodes), view(owner))
        return Repeated(self, nodes[:count], owner[:count])

    def weigh(
        self,
        per_node: Mapping[str, int],
        per_byte: Mapping[str, int],
        between: tuple[Ints, Ints] | None = None,
    ) -> Ints:
        """For each span, a weighted count of its nodes (or those `between`) and their bytes."""
        first, end = self.first_node, self.end_node
        if between:
            first, end = np.maximum(between[0], first), np.minimum(between[1], end)
        totals = new_ints(len(self))
        kernels.weigh_nodes(
            *self._node_views(),
            view(first),
            view(end),
            view(self._by_symbol(per_node)),
            view(self._by_symbol(per_byte)),
            view(totals),
        )
        return totals

    def totals(self, *names: str, through: Parsed | None = None) -> Ints:
        """An array for each name, with the sum of the numbers in such fields of each span.

        With `through`, a sum runs to the end of the span's counterpart. Sums stop at LARGEST_SUM.
        """
        offsets = self._by_symbol({name: row * len(self) + 1 for row, name in enumerate(names)}) - 1
        totals = np.zeros((len(names), len(self)), np.int64)
        kernels.total_nodes(
            self.source.view,
            *self._node_views(),
            view(self.first_node),
            view((self if through is None else through).end_node),
            view(offsets),
            view(totals.ravel()),
        )
        return totals

    def nodes(self, index: int) -> list[Node]:
        """The fields of one span, in the order in which they end."""
        scan, names = self.scan, self.scan.tables.symbols
        part = slice(self.first_node[index], self.end_node[index])
        columns = (array[part].tolist() for array in (scan.symbols, scan.starts, scan.ends))
        return [Node(names[symbol], *span) for symbol, *span in zip(*columns, strict=True)]

    def last_node(self, index: int) -> Node | None:
        scan, node = self.scan, self.end_node[index] - 1
        if node < self.first_node[index]:
            return None
        name = scan.tables.symbols[scan.symbols[node]]
        return Node(name, int(scan.starts[node]), int(scan.ends[node]))

    def _by_symbol(self, weights: Mapping[str, int]) -> Ints:
        tables = self.scan.tables
        table = np.zeros(len(tables.symbols), np.int64)
        for name, weight in weights.items():
            table[tables.symbol_ids[name]] = weight
        return table

    def _node_views(self) -> tuple[memoryview, memoryview, memoryview]:
        return view(self.scan.symbols), view(self.scan.starts), view(self.scan.ends)
