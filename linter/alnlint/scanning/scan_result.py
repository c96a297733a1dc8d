"""What one run of the scanner wrote, and the columns that can be read straight from it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from alnlint.scanning.arrays import Array, Hashes, Ints, Mask, indexes, is_all
from alnlint.scanning.lazy import lazy
from alnlint.scanning.spans import Spans
from alnlint.scanning.tables import Tables, ValueKind


class Scan(NamedTuple):
    """scan_arrays.py says which arrays have a value for each span, and which for each node."""

    tables: Tables
    spans: Spans
    kinds: Array
    verdicts: Array
    stops: Ints
    first_nodes: Ints
    symbols: Array
    starts: Ints
    ends: Ints
    values: Hashes  # by place and span: see fixed_fields.py
    next_section: str

    def line_indexes(self, items: Ints) -> Ints:
        is_of_all_lines = self.spans.line_index is self.spans.source.line_indexes
        return items if is_of_all_lines else self.spans.line_index.take(items)


class FixedField(Spans):
    """A field with the same place in some spans of a scan. Its columns are gathered on demand."""

    def __init__(self, scan: Scan, items: Ints, place: int, value_kind: int) -> None:
        self.source, self._scan, self._items = scan.spans.source, scan, items
        self._place, self._value_kind = place, value_kind

    def __len__(self) -> int:
        return len(self._items)

    def take(self, which: Ints | Mask | slice) -> FixedField:
        if is_all(which, len(self)):
            return self
        items = self._items.take(indexes(which, len(self)))
        return FixedField(self._scan, items, self._place, self._value_kind)

    @lazy
    def line_index(self) -> Ints:  # type: ignore[override]
        return self._scan.line_indexes(self._items)

    @lazy
    def _bounds(self) -> tuple[Ints, Ints]:
        scan = self._scan
        if self._value_kind == ValueKind.BOUNDS and len(self.source.data) < 2**31:
            values = self._values().view(np.int64)
            return values & 0xFFFFFFFF, values >> 32
        nodes = scan.first_nodes.take(self._items) + self._place
        return scan.starts.take(nodes), scan.ends.take(nodes)

    @lazy
    def start(self) -> Ints:  # type: ignore[override]
        return self._bounds[0]

    @lazy
    def end(self) -> Ints:  # type: ignore[override]
        return self._bounds[1]

    @property
    def present(self) -> Mask:
        return np.ones(len(self), np.bool_)

    def _values(self) -> Hashes:
        return self._scan.values[self._place].take(self._items)  # type: ignore[no-any-return]

    def _ints(self) -> Ints:
        is_known = self._value_kind == ValueKind.INTEGER
        return self._values().view(np.int64) if is_known else super()._ints()

    def _hashes(self) -> Hashes:
        return self._values() if self._value_kind == ValueKind.HASH else super()._hashes()

    def _first_byte(self) -> Array:
        is_known = self._value_kind == ValueKind.BYTE
        return self._values().astype(np.uint8) if is_known else super()._first_byte()
