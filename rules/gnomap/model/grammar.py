"""The grammar, and what counts as a row, a cell and null."""

from alnlint.framework import Ints, Mask, Parsed, Spans, all_but
from alnlint.framework.model import Grammar

GRAMMAR = Grammar(
    "gnomap",
    [
        *("line", "ranges_line", "idmap_line"),
        *("null", "sort_key", "location", "qualifiers", "xrefs", "identifiers", "indexed_name"),
    ],
)
_NOT_BLANK = all_but(b" \t")


def data_rows(lines: Parsed) -> Parsed:
    """All lines but comments and blank ones, sound or not."""
    rows = lines.take(~lines.is_a("comment", "version"))
    return rows.take(rows.find(_NOT_BLANK) >= 0)


def cell_counts(rows: Parsed) -> Ints:
    return rows.end_node - rows.first_node


def cell_at(rows: Parsed, column: int) -> Spans:
    """Each row's cell in a column, counted from 0. It is absent if the row ends before it."""
    return rows.nth(column)


def is_null(cells: Spans) -> Mask:
    """Absent, empty or '-'."""
    return GRAMMAR.parse(cells, "null").sound
