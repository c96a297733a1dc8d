"""Fixes for a fault that a writer may have made on every line.

The rule gives a function that makes the edits for many findings at once. `--fix` then puts no
finding into words, and those that get listed have their `Fix` from the same function.
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from alnlint.diagnostics import Edit, Fix
from alnlint.findings import BulkFix, Finding, Findings
from alnlint.framework.edit_table import TO_NEXT_LINE, EditTable
from alnlint.framework.table import Table
from alnlint.scanning.arrays import Hashes, Ints, Mask
from alnlint.scanning.pieces import Pieces
from alnlint.scanning.spans import Spans

__all__ = [
    "BulkFix",
    "CannotSortError",
    "EditTable",
    "Pieces",
    "SortKeys",
    "each_fixed",
    "lines_deleted",
    "lines_inserted",
    "replaced",
    "with_fixes",
]

# Given some rows of a table, their edits. The `fix` of an edit is its row's place among them.
Editor = Callable[[Ints], EditTable]
_LISTED_AT_ONCE = 100


class SortKeys(Table):
    """Some records in file order, for `Fix.sort_keys`. The last three columns are the key."""

    first_line: Ints
    last_line: Ints
    tier: Ints  # a small number
    group: Hashes  # groups come in the order of their first records
    position: Ints


class CannotSortError(Exception):
    """Says why not."""


def replaced(spans: Spans, text: bytes | Pieces) -> EditTable:
    """A fix for each span."""
    if isinstance(text, bytes):
        text = Pieces.chosen([text], np.zeros(len(spans), np.int64))
    end_column = spans.part(spans.end, spans.end).column
    return EditTable(spans.line, spans.column, end_column, np.arange(len(spans)), text)


def lines_inserted(before: Spans) -> EditTable:
    """An empty line before each."""
    start = before.source.starts.take(before.line_index)
    return replaced(before.part(start, start), b"\n")


def lines_deleted(lines: Spans) -> EditTable:
    edits = lines_inserted(lines)
    edits.end_column[:], edits.text.length[:] = TO_NEXT_LINE, 0
    return edits


def each_fixed(
    spans: Spans,
    where: Mask | None,
    explain: str | Callable[[int], Finding],
    remedy: str | Callable[[int], str],
    edits: Editor,
    *,
    has_fix: Mask | None = None,
    safe: bool = True,
) -> Findings:
    """As `spans.each`, with fixes. `explain` may be just a message, and `remedy` is the fix's."""
    found = spans.each(
        where,
        explain if callable(explain) else lambda i: Finding(spans.place(i, trim=False), explain),
        has_fix,
    )
    rows = np.arange(len(spans)) if where is None else where.nonzero()[0]
    return with_fixes(found, rows, remedy, edits, safe=safe)


def with_fixes(
    found: Findings,
    rows: Ints,
    remedy: str | Callable[[int], str],
    edits: Editor,
    *,
    safe: bool = True,
    applied_edits: Editor | None = None,
) -> Findings:
    """`rows` has each finding's row. `--fix` takes `applied_edits`, if they are given."""
    fixable = np.arange(len(rows)) if found.has_fix is None else found.has_fix.nonzero()[0]

    @lru_cache(maxsize=1)
    def listed_edits(group: int) -> list[list[Edit]]:
        numbers = fixable[group * _LISTED_AT_ONCE :][:_LISTED_AT_ONCE]
        table, by_fix = edits(rows[numbers]).in_order(), [list[Edit]() for _ in numbers]
        for fix, edit in zip(table.fix.tolist(), table.edits(), strict=True):
            by_fix[fix].append(edit)
        return by_fix

    def finding(number: int) -> Finding:
        if found.has_fix is not None and not found.has_fix[number]:
            return found.build(number)
        group, at = divmod(int(fixable.searchsorted(number)), _LISTED_AT_ONCE)
        message = remedy(int(rows[number])) if callable(remedy) else remedy
        return found.build(number)._replace(fix=Fix(message, safe, tuple(listed_edits(group)[at])))

    bulk = BulkFix(safe, lambda numbers: (applied_edits or edits)(rows[numbers]))
    return found._replace(build=finding, bulk_fix=bulk)
