"""The grammar, and what counts as a row, a cell and null."""

from alnlint.framework import Ints, Mask, Parsed, Spans, all_but
from alnlint.framework.model import LOWER_CASE, Grammar

GRAMMAR = Grammar(
    "gnomap",
    [
        *("line", "ranges_line", "idmap_line", "quoted_row", "column_name"),
        *("misspelt_version", "run_on_version", "indented_comment", "holds_span"),
        *("protein_location", "has_exponent", "quoted_cell"),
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
    cells = rows.nth(column)
    return cells.part(cells.start + cells.present, cells.end) if column else cells


def all_cells(rows: Parsed) -> tuple[Spans, Ints]:
    """Every cell, and the index of its row."""
    cells = rows.all("FIRST_CELL", "empty_cell", "NEXT_CELL")
    return cells.part(cells.start + cells.is_a("NEXT_CELL"), cells.end), cells.owner


def is_null(cells: Spans) -> Mask:
    """Absent, empty or '-'."""
    result = cells.first_byte_in(b"\0 -")  # only these are worth a parse
    if result.any():
        result[result] = GRAMMAR.parse(cells.take(result), "null").sound
    return result


def is_quoted(rows: Parsed) -> Mask:
    """The first field is in quotes, which no feature name is."""
    return GRAMMAR.parse(rows, "quoted_row").sound


def parses_as(rule: str, spans: Spans, index: int) -> bool:
    return bool(GRAMMAR.parse(spans.take(slice(index, index + 1)), rule).sound[0])


def column_names(cells: Spans) -> Spans:
    """The cells of key lines in lower case, without blanks around them. They have no places."""
    return GRAMMAR.parse(cells.as_lines(LOWER_CASE), "column_name")["COLUMN_NAME"]
