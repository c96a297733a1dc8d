"""gnomap in an editor: what each column holds, and a block for each source row."""

from collections.abc import Iterator

from alnlint.framework import Parsed
from alnlint.framework.editor import (
    COMMENT,
    BlockLines,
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
    counted = "feature"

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

    def block_lines(self, batch: TableBatch) -> BlockLines | None:
        columns, rows = batch.context.columns, _features(batch, batch.all)
        if "feature" not in columns:
            return None
        is_source = cell_at(rows, columns["feature"]).equals(b"source")
        locations = cell_at(rows, columns["location"])
        return BlockLines(rows, is_source, ~is_source, lambda i: f"source {label(locations, i)}")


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
