"""Holds a file's edits, and gives them in line order. There can be more than fit in memory."""

import os
import pickle
from collections import Counter
from collections.abc import Iterator
from tempfile import SpooledTemporaryFile
from typing import NamedTuple

import numpy as np

from alnlint.diagnostics import Edit, Fix
from alnlint.findings import CodedFixes
from alnlint.fixing.edit_table import EditTable

_BYTES_IN_MEMORY = 4 << 20


class _Page(NamedTuple):
    """The edits that were added together."""

    first_line: int
    last_line: int
    offset: int  # in the store's file


class EditStore:
    def __init__(self, unsafe: bool) -> None:
        self._unsafe = unsafe
        self._whole_file: dict[str, Fix] = {}
        self._counts: Counter[str] = Counter()  # of the fixes with edits, by code
        self._pages: list[_Page] = []
        self._last_line = 0
        self._file = SpooledTemporaryFile(_BYTES_IN_MEMORY)  # noqa: SIM115

    def add(self, fixes: CodedFixes) -> None:
        """A fix that overlaps an earlier one is left for the next pass."""
        allowed = [(code, fix) for code, fix in fixes if fix.safe or self._unsafe]
        self._whole_file |= {
            code: fix for code, fix in allowed if isinstance(fix, Fix) and not fix.edits
        }
        table = EditTable.of(allowed)
        if len(table) and len(table := table.without_overlaps(self._on_the_lines_of(table))):
            offset = self._file.seek(0, os.SEEK_END)
            pickle.dump(table, self._file)
            self._pages.append(_Page(int(table.line.min()), int(table.line.max()), offset))
            self._last_line = max(self._last_line, self._pages[-1].last_line)
            self._counts.update(table.code[table.begins_fix].tolist())

    def _on_the_lines_of(self, table: EditTable) -> EditTable:
        lines, found = np.sort(table.line), [EditTable.of([])]
        for page in self._pages if lines[0] <= self._last_line else ():
            if lines.searchsorted(page.first_line) < lines.searchsorted(page.last_line, "right"):
                earlier = self._read(page)
                found.append(earlier.take(np.isin(earlier.line, lines)))
        return EditTable.joined(found)

    def _read(self, page: _Page) -> EditTable:
        self._file.seek(page.offset)
        table: EditTable = pickle.load(self._file)
        return table

    def keep_only(self, codes: set[str]) -> None:
        """A comment at the end of a file can still switch a rule off."""
        self._counts = Counter({code: n for code, n in self._counts.items() if code in codes})
        self._whole_file = {code: fix for code, fix in self._whole_file.items() if code in codes}

    @property
    def whole_file(self) -> list[Fix]:
        return list(self._whole_file.values())

    def count(self) -> int:
        return self._counts.total() + len(self._whole_file)

    def tables(self) -> Iterator[EditTable]:
        """All edits by place, and those at one place in the order in which they were added."""
        pages = sorted(self._pages)
        waiting, added_at = EditTable.of([]), np.empty(0, np.int64)
        for number, page in enumerate(pages, 1):
            table = self._read(page)
            table = table.take(np.array([code in self._counts for code in table.code.tolist()]))
            waiting = EditTable.joined([waiting, table])
            added_at = np.append(added_at, np.full(len(table), page.offset))
            order = np.lexsort((added_at, waiting.end_column, waiting.column, waiting.line))
            next_line = pages[number].first_line if number < len(pages) else self._last_line + 1
            due, later = np.split(order, [(waiting.line < next_line).sum()])
            yield waiting.take(due)
            waiting, added_at = waiting.take(later), added_at[later]

    def edits(self) -> Iterator[Edit]:
        """As `tables`, one at a time."""
        for table in self.tables():
            for (line, start, stop), text in zip(table.places(), table.text, strict=True):
                yield Edit(line, start, line, stop, text)

    def close(self) -> None:
        self._file.close()
