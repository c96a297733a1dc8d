"""A format's grammar, ready to scan with."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from pathlib import Path
from threading import Lock

import numpy as np

from alnlint.scanning import scanner
from alnlint.scanning.arrays import Array, Mask, new_ints, view
from alnlint.scanning.cache import load_tables
from alnlint.scanning.parsed import Parsed
from alnlint.scanning.scan_arrays import Input, Nodes, ParserTables, SectionTables, Stack, Verdicts
from alnlint.scanning.scan_result import Scan
from alnlint.scanning.spans import Spans
from alnlint.scanning.tables import Tables
from alnlint.scanning.text import Text

_FOLDER = import_module("alnlint.grammars").__path__[0]
COMPILED = not scanner.__file__.endswith(".py")
# A level of nesting takes at most three entries: this leaves room for 10,000 levels.
STACK_ENTRIES = 30_100
_FIRST_CAPACITY = 1 << 14  # in nodes; enough of a sample to tell how many a batch has


@dataclass(frozen=True, eq=False, repr=False)
class Section:
    """A part of a file in which lines follow one start rule."""

    start: str
    # The section that follows a sound line of a given kind, or of any other kind.
    after: Mapping[str, str] = field(default_factory=dict)
    otherwise: str | None = None


class Grammar:
    def __init__(
        self,
        file: Path | str,
        starts: Sequence[str] = ("line",),
        sections: Mapping[str, Section] | None = None,
    ) -> None:
        """A file of grammars/ goes by its name. Each start rule is a section that is never left."""
        is_named = isinstance(file, str) and file.isidentifier()
        self.path = Path(_FOLDER, f"{file}.lark") if is_named else Path(file)
        self.name = self.path.stem
        self.starts = tuple(starts)
        self.sections = {start: Section(start) for start in starts} | dict(sections or {})
        self._tables: Tables | None = None
        self._loading = Lock()

    @property
    def tables(self) -> Tables:
        # Two compilations number their states differently, so all threads must get the same one.
        if self._tables is None:
            with self._loading:
                self._tables = self._tables or load_tables(self.path, self.starts)
        return self._tables

    @cached_property
    def _scanner_tables(self) -> tuple[ParserTables, SectionTables]:
        tables, names = self.tables, list(self.sections)
        next_sections = np.empty((len(names), len(tables.symbols)), np.int16)
        for row, (name, section) in zip(next_sections, self.sections.items(), strict=True):
            row[:] = names.index(section.otherwise or name)
            for kind, following in section.after.items():
                row[tables.symbol_ids[kind]] = names.index(following)
        starts = [section.start for section in self.sections.values()]
        parser = ParserTables(*(view(tables.arrays[name]) for name in ParserTables._fields))
        return parser, SectionTables(
            entries=view(np.array([tables.starts[start] for start in starts], np.int32).ravel()),
            kind_hints=view(np.array([tables.kind_hints[s] for s in starts], np.int16).ravel()),
            next_sections=view(next_sections.ravel()),
        )

    def parse_lines(self, text: Text | bytes | bytearray, section: str) -> Parsed:
        text = text if isinstance(text, Text) else Text(text)
        return self.parse(Spans(text, text.line_indexes, text.starts, text.ends), section)

    def accepts(self, spans: Spans, *sections: str, where: Mask | None = None) -> Mask:
        """Which spans are sound in one of these sections. With `where`, only those are tried."""
        result = np.zeros(len(spans), np.bool_)
        where = ~result if where is None else where
        for section in sections if where.any() else ():
            result[where] |= self.parse(spans.take(where), section).sound
        return result

    def parse(self, spans: Spans, section: str) -> Parsed:
        """Parse each span on its own. A broken one keeps the fields before its fault."""
        count, names = len(spans), list(self.sections)
        stack = Stack(view(np.empty(STACK_ENTRIES, np.int16)), view(new_ints(STACK_ENTRIES)))
        kinds, verdicts = np.empty((2, count), np.int16)
        stops, first_nodes = new_ints(count), new_ints(count + 1)
        first_nodes[0] = 0
        values = np.empty(
            (self.tables.valued_places[self.sections[section].start], count), np.uint64
        )
        results = Verdicts(
            view(kinds), view(verdicts), view(stops), view(first_nodes), view(values.ravel())
        )
        text = Input(spans.source.view, view(spans.start), view(spans.end))
        nodes = _node_arrays(min(_FIRST_CAPACITY, 32 * count + 64))
        done, number = 0, names.index(section)
        while True:
            done, number = scanner.scan(
                text, *self._scanner_tables, stack, results, Nodes(*map(view, nodes)), done, number
            )
            if done == count:
                break
            nodes = _grown(nodes, int(first_nodes[done]), spans, done)
        symbols, starts, ends = (array[: first_nodes[count]] for array in nodes)
        return Parsed(
            Scan(
                tables=self.tables,
                spans=spans,
                kinds=kinds,
                verdicts=verdicts,
                stops=stops,
                first_nodes=first_nodes,
                symbols=symbols,
                starts=starts,
                ends=ends,
                values=values,
                next_section=names[number],
            )
        )


class LoadedGrammar(Grammar):
    """For tables that are at hand."""

    def __init__(self, tables: Tables, start: str) -> None:
        super().__init__(start, [start])
        self._tables = tables


def _node_arrays(capacity: int) -> list[Array]:
    return [np.empty(capacity, np.int16), new_ints(capacity), new_ints(capacity)]


def _grown(nodes: list[Array], used: int, spans: Spans, done: int) -> list[Array]:
    """Larger arrays with the same first `used` nodes, sized by what the first `done` spans took."""
    lengths = spans.end - spans.start
    expected = used * (int(lengths.sum()) + len(spans)) // (int(lengths[:done].sum()) + done + 1)
    grown = _node_arrays(max(2 * len(nodes[0]), expected + expected // 4))
    for old, new in zip(nodes, grown, strict=True):
        new[:used] = old[:used]
    return grown
