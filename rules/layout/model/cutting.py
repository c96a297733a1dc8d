"""Cuts a layout that is larger than a batch, so that its tables are never in memory at once."""

from alnlint.framework import arrays

from .grammar import GRAMMAR, Continued
from .lines import Lines, classify

# A smaller layout stays whole even in the small batches of an editor.
SMALLEST_CUT_LAYOUT = 2 << 20
# Each batch parses the header again, so one with a long sequence calls for longer batches.
_HEADER_BYTES_PER_READ_BYTE = 8
# Text piles up until a long header ends, so there can be much more of it than one batch.
_MOST_EXTRA_BYTES = 4 << 20


def cut_before_read(
    data: bytearray, end: int, context: Continued | None
) -> tuple[int, Continued | None]:
    """As `Format.cut`, for text in which no header follows the first line."""
    first_line_bytes = data.find(b"\n")
    header_bytes = first_line_bytes if context is None else len(context.header)
    least = first_line_bytes + header_bytes // _HEADER_BYTES_PER_READ_BYTE
    if end < max(least, SMALLEST_CUT_LAYOUT):
        return 0, context
    end = data.find(b"\n", least + _MOST_EXTRA_BYTES, end) + 1 or end
    lines = classify(GRAMMAR.parse_lines(data[:end], "line"), context is not None)
    # A comment at the end of a batch is taken to stand before a header.
    follows_data = arrays.previous(~lines.text.is_a("comment"), False)
    rows = (lines.is_read & ~lines.is_run_on & (lines.layout >= 0) & follows_data).nonzero()[0]
    for row in reversed(rows[-2:].tolist()):
        following = _context_at(lines, row, context)
        declared = GRAMMAR.parse_lines(following.header, "line")["READ_COUNT"].ints[0]
        # Whether the first surplus read is a stray depends on the next, so the two stay together.
        if following.read_lines != declared + 1:
            return int(lines.text.start[row]), following
    return 0, context


def _context_at(lines: Lines, row: int, context: Continued | None) -> Continued:
    is_own = lines.layout[:row] == lines.layout[row]
    masks = lines.is_read, lines.is_junk, lines.is_double
    reads, junk, doubles = (int(mask[:row][is_own].sum()) for mask in masks)
    headers = lines.is_header[:row].nonzero()[0]
    if context is not None and not len(headers):
        return context._replace(
            lines=context.lines + row,
            read_lines=context.read_lines + reads,
            junk_lines=context.junk_lines + junk,
            double_lines=context.double_lines + doubles,
        )
    top = int(headers[-1])
    return Continued(
        header=lines.text.raw(top),
        lines=row - top,
        read_lines=reads,
        junk_lines=junk,
        double_lines=doubles,
        is_wrapped=bool(lines.is_wrapped[top]),
    )
