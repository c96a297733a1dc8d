"""Cuts a table into batches. Rows stand alone, so only version comments need care."""

from .dialect import Dialect, other_versions
from .grammar import GRAMMAR, data_rows


def cut_table(data: bytearray, end: int, dialect: Dialect) -> tuple[int, Dialect]:
    """As `Format.cut`. A version comment stays with the row or key line that follows it."""
    if not dialect.first_row_line:  # only its end shows whether a heading without rows was cut
        return 0, dialect
    # Most batches have no version comment, and are spared a second parse.
    first_mark = data.find(b"#", 0, end)  # one byte is found much faster than a word
    if first_mark < 0 or data.find(b"-version", first_mark, end) < 0:
        return end, dialect
    lines = GRAMMAR.parse_lines(data[:end], "line")
    versions = lines.of("version")
    trailing = versions.take(versions.line > data_rows(lines).line.max(initial=0))
    length = int(trailing.start[0]) if len(trailing) else end
    if (other_versions(lines, dialect).start < length).any():
        dialect = dialect._replace(follows_other_version=True)
    return length, dialect
