"""White space within lines. It is free in the format, but not for every reader.

The fixes write the form of UCSC's own tools: one blank between the fields of a header, and one tab
between those of a row.
"""

from collections.abc import Callable, Iterator

import numpy as np

from alnlint.framework import WARNING, Finding, Findings, Found, Mask, arrays, safe_fix
from alnlint.framework.model import Edit, Fix

from ..format import CHAIN, ChainBatch
from ..grammar import GRAMMAR
from ..model.gaps import Gaps, gaps


def _usual_form(table: Gaps, index: int) -> Fix:
    """Mends the whole line of a gap."""
    text, separator = table.text, " " if table.in_header[index] else "\t"
    edits: list[Edit] = []
    for gap in range(
        *text.line_index.searchsorted([text.line_index[index], text.line_index[index] + 1])
    ):
        wanted = "" if table.starts_line[gap] or table.ends_line[gap] else separator
        if text.text(gap) != wanted:
            edits.append(text.place(gap, trim=False).replace_with(wanted))
    return safe_fix(f"write one {'blank' if separator == ' ' else 'tab'} between fields", *edits)


def _first_on_each_line(table: Gaps, where: Mask, message: Callable[[int], str]) -> Findings:
    return table.text.each(
        arrays.first_in_group(table.text.line_index, where),
        lambda i: Finding(table.text.place(i, trim=False), message(i), fix=_usual_form(table, i)),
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

    def finding(index: int) -> Finding:
        place = lines.place(index, trim=False)
        fix = safe_fix("empty the line", place.replace_with(""))
        return Finding(place, "the blank line holds white space", fix=fix)

    yield lines.each(lines.length > 0, finding)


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

    def finding(index: int) -> Finding:
        place = indent.place(index, trim=False)
        fix = safe_fix("remove the indentation", place.replace_with(""))
        return Finding(place, "the comment is indented", fix=fix)

    yield indent.each(None, finding)
