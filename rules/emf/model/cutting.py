"""Where a batch can end: after a //, between two rows, or before a block that no // precedes."""

from alnlint.framework import Parsed

from .blocks import Blocks, find_blocks, is_row
from .columns import name_columns, with_tree
from .context import Column, Context
from .grammar import GRAMMAR
from .rows import is_heading_line

_HEADING_REACH = 1 << 16
_MOST_HEADING_LINES = 100_000


def cut(data: bytearray, end: int, context: Context) -> tuple[int, Context]:
    """See `Format.cut`."""
    terminator = _last_line_start(data, end, b"//")
    if data.startswith(b"//##FORMAT", max(terminator, 0)):  # the other headers belong with it
        return 0, context
    if terminator >= 0:
        return data.index(b"\n", terminator) + 1, context._replace(is_in_grid=False, columns=())
    return _before_last_row(data, end, context) or _before_last_block(data, end, context)


def _before_last_row(data: bytearray, end: int, context: Context) -> tuple[int, Context] | None:
    last_line = data.rfind(b"\n", 0, end - 1) + 1
    line = GRAMMAR.parse_lines(data[last_line:end], "grid")
    if not is_row(line, has_more=True)[0] or is_heading_line(line)[0]:
        return None
    last_heading = max(_last_line_start(data, end, word) for word in (b"SEQ", b"COMP"))
    if context.is_in_grid and last_heading < 0:
        return last_line, context
    # Nothing after the last heading can leave the grid, so a little of it is enough to scan.
    near = data.find(b"\n", min(max(last_heading, 0) + _HEADING_REACH, last_line - 1), end) + 1
    for stop in dict.fromkeys((near, last_line)):
        lines, blocks = _scan(data[: min(stop, last_line)], context)
        # A row that follows a tree is found only in the tree's batch, so two rows stay together.
        if len(blocks) and blocks.row_count[-1] > 1 and lines.scan.next_section == "grid":
            return last_line, _in_grid_of(lines, blocks, -1, context)
    return None


def _before_last_block(data: bytearray, end: int, context: Context) -> tuple[int, Context]:
    lines, blocks = _scan(data[:end], context)
    if len(grids := (blocks.has_data | (blocks.row_count > 0))[:-1].nonzero()[0]):
        block = int(grids[-1])
        # A misspelt // is known by the line after it, so those two stay together.
        line = blocks.end[block] if blocks.has_end[block] else blocks.first_line[block + 1]
        return int(lines.start[line]), _in_grid_of(lines, blocks, block, context)
    # No real heading is so long, and it must not fill the memory.
    if len(lines) > _MOST_HEADING_LINES and lines.scan.next_section == context.section:
        return end, context
    return 0, context


def _scan(text: bytearray, context: Context) -> tuple[Parsed, Blocks]:
    lines = GRAMMAR.parse_lines(text, context.section)
    return lines, find_blocks(lines, is_row(lines, has_more=True), context.is_in_grid)


def _in_grid_of(lines: Parsed, blocks: Blocks, block: int, context: Context) -> Context:
    """The context of a batch that starts among the rows of this block, or just after them."""
    if blocks.is_continued[block]:
        return context
    columns: tuple[Column, ...] = ()
    rows = lines.take(is_row(lines, has_more=True))
    if blocks.lists_its_columns[block] and not with_tree(rows, blocks, context)[block]:
        columns = name_columns(lines.take(slice(blocks.first_line[block], blocks.data[block])))
    return context._replace(is_in_grid=True, columns=columns)


def _last_line_start(data: bytearray, end: int, word: bytes) -> int:
    # Looking for the last letter alone is many times faster, and DNA has none of them.
    end = data.rfind(word[-1:], 0, end) + 1
    found = data.rfind(b"\n" + word, 0, end)
    return found + 1 if found >= 0 else 0 if data.startswith(word) else -1
