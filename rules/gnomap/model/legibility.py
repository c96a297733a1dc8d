"""Whether a text could be a line of a table, with its cells parsed again as the rules do."""

from alnlint.framework import Parsed, Spans, all_but
from alnlint.framework.format import Legibility

from .dialect import Dialect, other_versions
from .grammar import GRAMMAR, cell_at, cell_counts, is_null


def legibility(texts: Spans, origins: Parsed, dialect: Dialect) -> Legibility:
    lines = GRAMMAR.parse(texts, "line")
    is_row = ~lines.is_a("comment", "version") & (lines.find(all_but(b" \t")) >= 0)
    is_row &= origins.line != dialect.key_line
    # Nothing is known of the columns of a table in quotes, or of a second one of another version.
    is_row &= not (dialect.first_quoted_line or dialect.follows_other_version)
    for line in other_versions(Parsed(origins.scan), dialect).line[:1]:
        is_row &= origins.line < line
    locations = cell_at(lines, dialect.columns["location"])
    has_fields = GRAMMAR.accepts(locations, "location", where=is_row & locations.present)
    if dialect.width:
        has_fields &= cell_counts(lines) <= dialect.width
    if "qualifiers" in dialect.columns:
        cells = cell_at(lines, dialect.columns["qualifiers"])
        is_filled = has_fields & ~is_null(cells)
        has_fields &= ~is_filled | GRAMMAR.accepts(cells, "qualifiers", where=is_filled)
    is_foreign = is_row & (lines.count(b"\t") == 0) & (not dialect.lacks_tabs)
    is_foreign &= ~GRAMMAR.accepts(
        lines, "holds_span", "misspelt_version", "indented_comment", where=is_foreign
    )
    return Legibility(lines.sound & (~is_row | has_fields), is_foreign)
