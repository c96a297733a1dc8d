"""The grammar, and what counts as a row and as null."""

from alnlint.framework import Mask, Parsed, Spans, all_but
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


def is_null(cells: Spans) -> Mask:
    """Absent, empty or '-'."""
    return GRAMMAR.parse(cells, "null").sound
