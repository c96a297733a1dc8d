"""Finds what is behind a faulty field, for the help of its finding."""

import re
from collections.abc import Callable

from alnlint.framework import Mask, Parsed, Spans, quote

from .grammar import GRAMMAR, cell_at, parses_as
from .rows import Rows

_LONGEST_RETRIED_LOCATION = 1000
# A pattern, what it should have been, and the advice if the location parses after that change.
_LOCATION_REPAIRS: list[tuple[bytes, bytes | Callable[[re.Match[bytes]], bytes], str]] = [
    (rb"\A\d+\.\.\d+(,\d+\.\.\d+)+\Z", rb"join(\g<0>)", "a list of spans needs an operator"),
    (
        rb"(?<![\d,])\d{1,3}(,\d{3})+(?![\d,])",
        lambda number: number[0].replace(b",", b""),
        "write positions without commas",
    ),
    (rb"(?<=\d)(-|\.{3}|\xe2\x80\xa6)(?=\d)", b"..", "a span is written with two dots"),
    (rb" ", b"", "a location has no blanks"),
    (rb"(?i)complement|join|order", lambda word: word[0].lower(), "operators are in lower case"),
]


def location_advice(locations: Spans, index: int) -> str | None:
    text = locations.raw(index)
    if len(text) > _LONGEST_RETRIED_LOCATION:
        return None
    if parses_as("has_exponent", locations, index):
        return "write positions in full, with no exponent"
    for pattern, replacement, advice in _LOCATION_REPAIRS:
        repaired = re.sub(pattern, replacement, text)
        if GRAMMAR.parse(Spans.from_texts([repaired]), "location").sound.all():
            return f"{advice}: {quote(repaired)}"
    return None


def quotes_advice(cells: Spans, index: int) -> str | None:
    is_quoted = parses_as("quoted_cell", cells, index)
    return "a spreadsheet seems to have quoted this field; delete the quotes" if is_quoted else None


def shift_advice(rows: Rows, row: int) -> str | None:
    """For a row with no sound location: whether the field before or after that one has it."""
    expected, line = rows.dialect.columns["location"], rows.readable.take(slice(row, row + 1))
    for column, cause in ((expected - 1, "a tab too few"), (expected + 1, "a tab too many")):
        if column >= 0 and has_span(GRAMMAR.parse(cell_at(line, column), "location")).any():
            return f"the location seems to be in field {column + 1}, so there is {cause} before it"
    return None


def has_span(locations: Parsed) -> Mask:
    result: Mask = locations.sound & locations["span"].present
    return result
