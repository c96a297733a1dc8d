"""The rows of a batch, and their cells by role: "feature", "location", "id" and so on."""

from functools import cached_property

from alnlint.framework import Ints, Mask, Parsed, Spans
from alnlint.framework.model import shared

from .dialect import TableBatch
from .grammar import GRAMMAR, cell_at, cell_counts, data_rows, is_null

_NO_COLUMN = 1 << 40


class Rows:
    """`all` has every row but the key line, and `readable` those that could be split into cells.

    Columns, and indexes that are called `row`, go with `readable`.
    """

    def __init__(self, batch: TableBatch) -> None:
        self.dialect = batch.context
        rows = data_rows(batch.all)
        self.all = rows = rows.take(rows.line != self.dialect.key_line)
        has_blanks = self.dialect.lacks_tabs | (rows.find(b" ") >= 0)
        self.lacks_tabs: Mask = rows.sound & (cell_counts(rows) == 1) & has_blanks  # of `all`
        self.readable = rows.take(rows.sound & ~self.lacks_tabs)

    def column(self, role: str) -> Spans:
        """Absent in every row if the table has no such column."""
        return cell_at(self.readable, self.dialect.columns.get(role, _NO_COLUMN))

    def filled(self, role: str) -> tuple[Spans, Ints]:
        """The cells of a column that are not null, and the row of each."""
        cells = self.column(role)
        row = (~is_null(cells)).nonzero()[0]
        return cells.take(row), row

    def row_of(self, parts: Spans) -> Ints:
        return self.readable.row.searchsorted(parts.row)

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
        lists = self.qualifiers.take(self.qualifiers.sound)
        keys, values = lists.all("KEY"), lists.all("QUOTED", "BARE")
        is_wanted = keys.equals(role.encode())[keys.start.searchsorted(values.start) - 1]
        chosen = values.take(is_wanted)
        is_quoted = chosen.starts_with(b'"')
        unquoted = chosen.part(chosen.start + is_quoted, chosen.end - is_quoted)
        return unquoted.take(unquoted.length > 0)


@shared
def rows_of(batch: TableBatch) -> Rows:
    return Rows(batch)
