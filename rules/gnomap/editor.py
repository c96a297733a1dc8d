"""gnomap in an editor: what each column holds, and a block for each source row."""

from collections.abc import Iterable, Iterator

import numpy as np

from alnlint.framework import Parsed, plural
from alnlint.framework.editor import (
    COMMENT,
    Block,
    Field,
    FieldSpans,
    FormatEditor,
    Role,
    label,
    named_fields,
    whole_lines,
)

from .format import IDMAP, RANGES, TABLE
from .model.dialect import CompanionBatch, Dialect, TableBatch
from .model.grammar import GRAMMAR, cell_at, data_rows

_LINES = {
    "comment": COMMENT,
    "version": Field(Role.KEYWORD, "version", "Decides which column holds what."),
}
_KEY_LINE = Field(Role.KEYWORD, "key line", "Names the columns of the table.")
_CHROMOSOME = Field(Role.NAME, "chromosome", "The sequence that the feature lies on.")
_COLUMNS = {
    "chromosome": _CHROMOSOME,
    "sort_key": Field(Role.NUMBER, "start", "The feature's lowest position, to sort by."),
    "feature": Field(Role.KEYWORD, "feature", "Its class. A `source` is the whole sequence."),
    "location": Field(Role.NUMBER, "location", "As in GenBank: from 1, with both ends included."),
    "id": Field(Role.NAME, "id", "The feature's identifier."),
    "db_xref": Field(Role.KEY, "db_xref", "The feature in other databases, as `DATABASE:ID`."),
    "notes": Field(Role.TEXT, "notes", "Free text about the feature."),
    "qualifiers": Field(Role.TEXT, "qualifiers", "`/name=value` pairs, with ` ; ` between them."),
}
# No rule reads these two, so a dialect does not list them. They follow the feature.
_FIXED_COLUMNS = (
    Field(Role.NAME, "gene", "The feature's name. A source row has the organism here."),
    Field(Role.TEXT, "map", "The map position. A source row has the chromosome here."),
)
_QUALIFIER = Field(Role.KEY, "qualifier", "The name of a qualifier.")
_COMPANION_FIELDS = {
    "BASE": Field(Role.NUMBER, "base", "A position on the chromosome."),
    "CLASS": Field(Role.KEYWORD, "feature", "The class of the row that the offset points to."),
    "OFFSET": Field(Role.NUMBER, "offset", "The byte of the table at which the row starts."),
    "PLACE": _COLUMNS["location"],
    "ID": _COLUMNS["id"],
    "CHROMOSOME": _CHROMOSOME,
    "FIRST": Field(Role.NUMBER, "start", "The feature's first position."),
    "LAST": Field(Role.NUMBER, "end", "The feature's last position."),
}


class TableEditor(FormatEditor[Dialect]):
    format = TABLE

    def fields(self, batch: TableBatch, lines: Parsed) -> Iterator[FieldSpans]:
        dialect, rows = batch.context, _features(batch, lines)
        yield from whole_lines(lines, _LINES)
        yield FieldSpans(_KEY_LINE, lines.take(lines.line == dialect.key_line))
        if not dialect.key_line and "feature" in dialect.columns:
            for column, field in enumerate(_FIXED_COLUMNS, dialect.columns["feature"] + 1):
                yield FieldSpans(field, cell_at(rows, column))
        for role, field in _COLUMNS.items():
            if role in dialect.columns:
                yield FieldSpans(field, cell_at(rows, dialect.columns[role]))
        if "qualifiers" in dialect.columns:
            cells = cell_at(rows, dialect.columns["qualifiers"])
            qualifiers = GRAMMAR.parse(cells.take(cells.present), "qualifiers")
            yield from named_fields(qualifiers, {"KEY": _QUALIFIER})

    def blocks(self, batches: Iterable[TableBatch]) -> Iterator[Block]:
        """A block runs from a source row to the next, and may span batches."""
        first_line, last_line, name, count = 0, 0, "", 0
        for batch in batches:
            columns, rows = batch.context.columns, _features(batch, batch.all)
            if "feature" not in columns:
                return
            sources = np.flatnonzero(cell_at(rows, columns["feature"]).equals(b"source")).tolist()
            locations = cell_at(rows, columns["location"])
            for start, stop in zip([-1, *sources], [*sources, len(rows)], strict=True):
                if start >= 0:
                    if first_line:
                        yield Block(first_line, last_line, name, plural(count, "feature"))
                    first_line, count = int(rows.line[start]), 0
                    name = f"source {label(locations, start)}"
                if stop:
                    last_line, count = int(rows.line[stop - 1]), count + stop - start - 1
        if first_line:
            yield Block(first_line, last_line, name, plural(count, "feature"))


class CompanionEditor(FormatEditor[None]):
    def fields(self, batch: CompanionBatch, lines: Parsed) -> Iterator[FieldSpans]:
        yield from whole_lines(lines, {"comment": COMMENT})
        yield from named_fields(lines, _COMPANION_FIELDS)


class RangesEditor(CompanionEditor):
    format = RANGES


class IdMapEditor(CompanionEditor):
    format = IDMAP


def _features(batch: TableBatch, lines: Parsed) -> Parsed:
    rows = data_rows(lines)
    return rows.take(rows.line > batch.context.key_line)


EDITORS = (TableEditor(), RangesEditor(), IdMapEditor())
