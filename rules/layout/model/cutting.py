"""Cuts a layout that is larger than a batch, so that its tables are never in memory at once."""

from alnlint.framework import arrays

from .grammar import GRAMMAR, Continued
from .lines import classify

# A smaller layout stays whole even in the small batches of an editor.
SMALLEST_CUT_LAYOUT = 2 << 20
# Each batch parses the header again, so one with a long sequence calls for longer batches.
_MOST_HEADER_BYTES_PER_BYTE = 8


def cut_before_read(
    data: bytearray, end: int, context: Continued | None
) -> tuple[int, Continued | None]:
    """As `Format.cut`, for text in which no header follows the first line."""
    if end < SMALLEST_CUT_LAYOUT:
        return 0, context
    first_line_bytes = data.find(b"\n")
    header_bytes = first_line_bytes if context is None else len(context.header)
    if (end - first_line_bytes) * _MOST_HEADER_BYTES_PER_BYTE < header_bytes:
        return 0, context
    lines = classify(GRAMMAR.parse_lines(data[:end], "line"), context is not None)
    # A comment at the end of a batch is taken to stand before a header.
    follows_data = arrays.previous(~lines.text.is_a("comment"), False)
    rows = (lines.is_read & ~lines.is_run_on & (lines.layout >= 0) & follows_data).nonzero()[0]
    if not len(rows):
        return 0, context

    row = int(rows[-1])
    reads = int((lines.is_read & (lines.layout == lines.layout[row]))[:row].sum())
    if len(headers := lines.is_header[:row].nonzero()[0]):
        top = int(headers[-1])
        following = Continued(lines.text.raw(top), row - top, reads, bool(lines.is_wrapped[top]))
    else:
        assert context is not None
        following = context._replace(
            lines=context.lines + row, read_lines=context.read_lines + reads
        )
    # Whether the first surplus read is a stray depends on the next one, so the two stay together.
    declared = GRAMMAR.parse_lines(following.header, "line")["READ_COUNT"].ints[0]
    if following.read_lines == declared + 1:
        return 0, context
    return int(lines.text.start[row]), following
