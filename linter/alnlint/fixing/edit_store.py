"""Holds a file's edits, and gives them in line order. There can be more than fit in memory."""

import os
import pickle
from collections.abc import Iterator
from itertools import chain, groupby
from tempfile import SpooledTemporaryFile
from typing import NamedTuple

import numpy as np

from alnlint.diagnostics import Fix
from alnlint.framework.edit_table import EditTable, Fixes

_BYTES_IN_MEMORY = 4 << 20


class _Page(NamedTuple):
    """The edits that were added together."""

    first_line: int
    last_line: int
    offset: int  # in the store's file


class EditStore:
    def __init__(self, folder: str | None = None) -> None:
        self._file = SpooledTemporaryFile(_BYTES_IN_MEMORY, dir=folder)  # noqa: SIM115
        self.clear()

    def clear(self) -> None:
        self.whole_file: set[Fix] = set()  # the fixes that have no edits
        self._count = self._last_line = 0
        self._pages: list[_Page] = []

    def add(self, fixes: Fixes) -> None:
        """A fix that overlaps an earlier one is left for the next pass."""
        self.whole_file |= {fix for fix in fixes if isinstance(fix, Fix) and not fix.edits}
        kept: list[EditTable] = []
        for is_single, group in groupby(fixes, key=lambda fix: isinstance(fix, Fix)):
            some = list(group)
            tables = [fix for fix in some if isinstance(fix, EditTable)]
            for table in tables or [EditTable.of([fix for fix in some if isinstance(fix, Fix)])]:
                for earlier in chain(self._pages_near(table), kept):
                    table = table.clear_of(earlier)
                if len(table):
                    kept.append(table.without_overlaps() if is_single else table)
                    self._count += int(np.count_nonzero(np.bincount(kept[-1].fix)))
        if kept:
            table, offset = EditTable.joined(kept), self._file.seek(0, os.SEEK_END)
            pickle.dump(table, self._file, pickle.HIGHEST_PROTOCOL)
            self._pages.append(_Page(int(table.line.min()), int(table.line.max()), offset))
            self._last_line = max(self._last_line, self._pages[-1].last_line)

    def _pages_near(self, table: EditTable) -> Iterator[EditTable]:
        if len(table) and table.line.min() <= self._last_line:
            lines = np.sort(table.line)
            for page in self._pages:
                if lines.searchsorted(page.first_line) < lines.searchsorted(
                    page.last_line, "right"
                ):
                    yield self._read(page)

    def _read(self, page: _Page) -> EditTable:
        self._file.seek(page.offset)
        table: EditTable = pickle.load(self._file)
        return table

    def count(self) -> int:
        return self._count + len(self.whole_file)

    def tables(self) -> Iterator[EditTable]:
        """All edits by place, and those at one place in the order in which they were added."""
        pages = sorted(self._pages)
        waiting: dict[int, EditTable] = {}  # by the offset of their page
        for number, page in enumerate(pages, 1):
            waiting[page.offset] = self._read(page)
            next_line = pages[number].first_line if number < len(pages) else self._last_line + 1
            due = [table.take(table.line < next_line) for _, table in sorted(waiting.items())]
            yield (due[0] if len(due) == 1 else EditTable.joined(due)).in_order()
            rest = ((at, table.take(table.line >= next_line)) for at, table in waiting.items())
            waiting = {at: table for at, table in rest if len(table)}

    def close(self) -> None:
        self._file.close()
