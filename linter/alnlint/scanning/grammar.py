"""A format's grammar, ready to scan with."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from importlib.resources import files
from pathlib import Path
from threading import Lock

import numpy as np

from alnlint.scanning import scanner
from alnlint.scanning.arrays import Array, new_ints, view
from alnlint.scanning.cache import load_tables
from alnlint.scanning.parsed import Parsed, Scan
from alnlint.scanning.spans import Spans
from alnlint.scanning.tables import Tables
from alnlint.scanning.text import Text

COMPILED = not scanner.__file__.endswith(".py")
# A level of nesting takes at most three entries: this leaves room for 10,000 levels.
STACK_ENTRIES = 30_100
_TABLE_ORDER = (
    "shortcuts",
    "stays",
    "moves",
    "accepts",
    "lexers",
    "actions",
    "productions",
    "is_node",
)


@dataclass(frozen=True)
class Section:
    """A part of a file in which lines follow one start rule."""

    start: str
    # The section that follows a sound line of a given kind, or of any other kind.
    after: Mapping[str, str] = field(default_factory=dict)
    otherwise: str | None = None


class Grammar:
    def __init__(
        self, name: str, starts: Sequence[str], sections: Mapping[str, Section] | None = None
    ) -> None:
        """Every start rule is also a section that is never left."""
        self.name = name
        self.starts = tuple(starts)
        self.sections = {start: Section(start) for start in starts} | dict(sections or {})
        self._tables: Tables | None = None
        self._loading = Lock()

    @property
    def path(self) -> Path:
        return Path(str(files("alnlint.grammars")), f"{self.name}.lark")

    @property
    def tables(self) -> Tables:
        # Two compilations number their states differently, so all threads must get the same one.
        if self._tables is None:
            with self._loading:
                self._tables = self._tables or load_tables(self.path, self.starts)
        return self._tables

    @cached_property
    def _table_views(self) -> list[memoryview]:
        tables, names = self.tables, list(self.sections)
        next_sections = np.empty((len(names), len(tables.symbols)), np.int16)
        for row, (name, section) in zip(next_sections, self.sections.items(), strict=True):
            row[:] = names.index(section.otherwise or name)
            for kind, following in section.after.items():
                row[tables.symbol_ids[kind]] = names.index(following)
        starts = [section.start for section in self.sections.values()]
        arrays: list[Array] = [
            *(tables.arrays[name] for name in _TABLE_ORDER),
            np.array([tables.starts[start] for start in starts], np.int32).ravel(),
            np.array([tables.kind_hints[start] for start in starts], np.int16).ravel(),
            next_sections.ravel(),
        ]
        return [view(array) for array in arrays]

    def parse_lines(self, text: Text | bytes | bytearray, section: str) -> Parsed:
        text = text if isinstance(text, Text) else Text(text)
        return self.parse(Spans(text, np.arange(len(text.starts)), text.starts, text.ends), section)

    def parse(self, spans: Spans, section: str) -> Parsed:
        """Parse each span on its own. A broken one keeps the fields before its fault."""
        count, names = len(spans), list(self.sections)
        stacks = (np.empty(STACK_ENTRIES, np.int16), new_ints(STACK_ENTRIES))
        results = (np.empty(count, np.int16), np.empty(count, np.int16), new_ints(count))
        first_nodes = new_ints(count + 1)
        first_nodes[0] = 0
        capacity = 6 * count + 64
        nodes: list[Array] = [np.empty(capacity, np.int16), new_ints(capacity), new_ints(capacity)]
        done, number = 0, names.index(section)
        while True:
            outputs: list[Array] = [*stacks, *results, first_nodes, *nodes]
            views = map(view, outputs)
            done, number = scanner.scan(
                *(spans.source.view, view(spans.start), view(spans.end)),
                *(*self._table_views, *views, done, number),  # type: ignore[arg-type]
            )
            if done == count:
                break
            nodes = [np.concatenate((array, np.empty_like(array))) for array in nodes]
        symbols, starts, ends = (array[: first_nodes[count]] for array in nodes)
        scan = Scan(self.tables, spans, *results, first_nodes, symbols, starts, ends, names[number])
        return Parsed(scan)
