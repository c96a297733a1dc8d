"""The rows of a batch, and their cells by role: "feature", "location", "id" and so on."""

from functools import cached_property

import numpy as np

from alnlint.framework import Ints, Mask, Parsed, Spans, arrays
from alnlint.framework.model import shared

from .dialect import ROLES, TableBatch, other_versions
from .grammar import (
    GRAMMAR,
    all_cells,
    cell_at,
    cell_counts,
    column_names,
    data_rows,
    is_null,
    is_quoted,
)

_NO_COLUMN = _NEVER = 1 << 40


class Rows:
    """The lines that are not blank or comments.

    last_own_line    the lines after it follow a comment that names another version
    key_cells        the cells of the table's key line, if it is in this batch
    late_key_lines   key lines among the rows
    all              the other lines: the rows
    lacks_tabs       for each of `all`, whether blanks stand for its tabs
    is_quoted        for each of `all`, whether it is part of a table that was saved with quotes
    is_foreign       for each of `all`, whether it is past `last_own_line`
    readable         the rows that have none of these faults, and parse

    Columns, and indexes that are called `row`, go with `readable`.
    """

    def __init__(self, batch: TableBatch) -> None:
        self.dialect = dialect = batch.context
        self._columns: dict[str, Spans] = {}
        lines = data_rows(batch.all)
        is_own_key = lines.line == dialect.key_line
        other_version_line = int(other_versions(batch.all, dialect).line.min(initial=_NEVER))
        self.last_own_line = 0 if dialect.follows_other_version else other_version_line
        is_foreign = lines.line > self.last_own_line
        is_late_key = _is_key_line(lines, dialect.columns["location"]) & ~is_own_key & ~is_foreign
        self.key_cells = all_cells(lines.take(is_own_key))[0]
        self.late_key_lines = lines.take(is_late_key)
        self.all = rows = lines.take(~is_own_key & ~is_late_key)
        self.is_quoted = is_quoted(rows) if dialect.first_quoted_line else np.zeros(len(rows), bool)
        self.is_foreign: Mask = is_foreign[~is_own_key & ~is_late_key]
        self.lacks_tabs: Mask = rows.sound & (cell_counts(rows) == 1) & ~self.is_foreign
        if self.lacks_tabs.any() and not dialect.lacks_tabs:
            self.lacks_tabs &= (rows.find(b" ") >= 0) & ~self.is_quoted
        self.readable = rows.take(
            rows.sound & ~self.lacks_tabs & ~self.is_quoted & ~self.is_foreign
        )

    def column(self, role: str) -> Spans:
        """Absent in every row if the table has no such column."""
        if role not in self._columns:
            self._columns[role] = cell_at(self.readable, self.dialect.columns.get(role, _NO_COLUMN))
        return self._columns[role]

    def filled(self, role: str) -> tuple[Spans, Ints]:
        """The cells of a column that are not null, and the row of each."""
        cells = self.column(role)
        row = (~is_null(cells)).nonzero()[0]
        return cells if len(row) == len(cells) else cells.take(row), row

    def row_of(self, parts: Spans) -> Ints:
        return self.readable.line_index.searchsorted(parts.line_index)

    @cached_property
    def is_source(self) -> Mask:
        return self.column("feature").equals(b"source")

    @cached_property
    def sort_keys(self) -> Parsed:
        keys = self.column("sort_key")
        return GRAMMAR.parse(keys.take(keys.present), "sort_key")

    @cached_property
    def qualifiers(self) -> Parsed:
        return GRAMMAR.parse(self.filled("qualifiers")[0], "qualifiers")

    @cached_property
    def xrefs(self) -> Parsed:
        return GRAMMAR.parse(self.values("db_xref"), "xrefs")

    def values(self, role: str) -> Spans:
        """The filled cells of a column or, if there is none, the qualifiers of that name."""
        if role in self.dialect.columns:
            return self.filled(role)[0]
        keys, values = self.pairs
        chosen = values.take(keys.equals(role.encode()))
        is_quoted = chosen.first_byte_in(b'"')
        has_end_mark = is_quoted | (chosen.byte_at(chosen.end - 1) == ord(" "))
        trimmed = chosen.part(chosen.start + is_quoted, chosen.end - has_end_mark)
        return trimmed.take(~is_null(trimmed))

    @cached_property
    def pairs(self) -> tuple[Spans, Spans]:
        """The name and the value of each qualifier that has a value."""
        parts = self.qualifiers.take(self.qualifiers.sound).all("KEY", "QUOTED", "BARE")
        values = (~parts.is_a("KEY")).nonzero()[0]
        return parts.take(values - 1), parts.take(values)


def _is_key_line(lines: Parsed, location_column: int) -> Mask:
    """It has no number for a location, and names both a feature column and a location column."""
    is_key: Mask = cell_at(lines, location_column).find(b"0123456789") < 0
    if is_key.any():
        suspects = is_key.nonzero()[0]
        cells, owner = all_cells(lines.take(suspects))
        names = column_names(cells)
        for role in ("feature", "location"):
            has_role = names.equals(*(name for name in ROLES if ROLES[name] == role))
            is_key[suspects] &= arrays.count_by(owner, len(suspects), has_role) > 0
    return is_key


@shared
def rows_of(batch: TableBatch) -> Rows:
    return Rows(batch)
