"""White space within lines. It is free in the format, but not for every reader.

The fixes write the form of UCSC's own tools: one blank between the fields of a header, and one tab
between those of a row.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from alnlint.framework import WARNING, Finding, Findings, Found, Ints, Mask, arrays
from alnlint.framework.fixes import EditTable, Pieces, each_fixed, replaced

from ..format import CHAIN, ChainBatch
from ..grammar import GRAMMAR
from ..model.gaps import Gaps, gaps


def _usual_form(table: Gaps, chosen: Ints) -> EditTable:
    """Mends the whole line of each chosen gap."""
    line_index = table.text.line_index
    first, end = (line_index.searchsorted(line_index[chosen], side) for side in ("left", "right"))
    on_line, fix = arrays.ranges(first, end - first)
    own = table.take(on_line)
    is_inner = ~own.starts_line & ~own.ends_line
    wanted = Pieces.chosen([b"", b"\t", b" "], is_inner * (1 + own.in_header))
    is_usual = is_inner & (own.text.length == 1) & (own.text.first_byte_in(b" ") == own.in_header)
    return replace(replaced(own.text, wanted), fix=fix).take(~is_usual)


def _first_on_each_line(table: Gaps, where: Mask, message: Callable[[int], str]) -> Findings:
    return each_fixed(
        table.text,
        arrays.first_in_group(table.text.line_index, where),
        lambda i: Finding(table.text.place(i, trim=False), message(i)),
        lambda i: f"write one {'blank' if table.in_header[i] else 'tab'} between fields",
        lambda at: _usual_form(table, at),
    )


@CHAIN.rule("CHN501", "chain-separator", WARNING, default=False, fix="safe")
def chain_separator(batch: ChainBatch) -> Iterator[Found]:
    """Blanks separate the fields of a header, and tabs those of a row.

    No tab follows the size in a last row.

    Bad:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 17 1
        4 0 5
         ^
        5

    Good:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 17 1
        4→0→5
        5
    """
    table = gaps(batch)
    tabs, is_inner = table.text.count(b"\t"), ~table.starts_line & ~table.ends_line
    is_wrong = is_inner & np.where(table.in_header, tabs > 0, tabs < table.text.length)
    opens_field = table.ends_line & (table.fields == 1) & (tabs > 0)

    def message(index: int) -> str:
        if opens_field[index]:
            return "a tab follows the size in a last row"
        if table.in_header[index]:
            return "a tab separates the fields of a header"
        return "a blank separates the fields of a row"

    yield _first_on_each_line(table, is_wrong | opens_field, message)


@CHAIN.rule(
    "CHN502",
    "padded-chain-line",
    WARNING,
    default=False,
    fix="safe",
    yields_to=("chain-separator",),
)
def padded_chain_line(batch: ChainBatch) -> Iterator[Found]:
    """A header or a row is not indented, and has just one blank or tab between two fields.

    Bad:
        chain 90 chr1  500 + 10 19 chr2 400 + 3 12 1
                     ^^
        9

    Good:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        9
    """
    table = gaps(batch)

    def message(index: int) -> str:
        if table.starts_line[index]:
            return "the line is indented"
        return f"{table.text.length[index]} blanks or tabs stand between two fields"

    is_wide = (table.text.length > 1) & ~table.ends_line
    yield _first_on_each_line(table, table.starts_line | is_wide, message)


@CHAIN.rule("CHN503", "padded-blank-line", WARNING, default=False, fix="safe")
def padded_blank_line(batch: ChainBatch) -> Iterator[Found]:
    """A blank line is empty.

    Bad:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        9
        →
        ^

    Good:
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        9
        ¶
    """
    lines = batch.lines("blank")
    yield each_fixed(
        lines,
        lines.length > 0,
        "the blank line holds white space",
        "empty the line",
        lambda at: replaced(lines.take(at), b""),
    )


@CHAIN.rule("CHN504", "indented-chain-comment", WARNING, default=False, fix="safe")
def indented_chain_comment(batch: ChainBatch) -> Iterator[Found]:
    """A comment starts in the first column.

    Bad:
        →# from lastz
        ^
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        9

    Good:
        # from lastz
        chain 90 chr1 500 + 10 19 chr2 400 + 3 12 1
        9
    """
    comments = batch.lines("comment")
    indent = GRAMMAR.parse(comments.take(~comments.first_byte_in(b"#")), "spacing")["GAP"]
    yield each_fixed(
        indent,
        None,
        "the comment is indented",
        "remove the indentation",
        lambda at: replaced(indent.take(at), b""),
    )
