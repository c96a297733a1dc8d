"""The width of a block's rows, and their end."""

from collections.abc import Iterator

from alnlint.framework import (
    ERROR,
    Finding,
    Findings,
    Found,
    Note,
    Place,
    Unchecked,
    arrays,
    plural,
    unsafe_fix,
)

from ..format import EMF
from ..model.long_blocks import TotalsRule
from ..model.rows import KEYWORDS
from ..model.totals import Totals

_COUNT_HELP = "a SEQ or SCORE line is missing or surplus, or a column was not written"
_ORDER_HELP = "columns are in the order of the SEQ and SCORE lines"


def among_rows(place: Place, keyword: int) -> Finding:
    return Finding(place, f"this {KEYWORDS[keyword]} line stands among the rows")


def _keywords_among_rows(totals: Totals) -> Findings:
    wrong = totals.wrong_rows
    rows = (wrong.keyword >= 0).nonzero()[0]

    def finding(index: int) -> Finding:
        row = rows[index]
        return among_rows(totals.place_of_wrong_row(row), wrong.keyword[row])

    return Findings(wrong.line[rows], finding)


@EMF.rule("EMF303", "column-count", ERROR, syntax=True)
class ColumnCount(TotalsRule):
    """Each row has one column for each SEQ line and one for each SCORE line, in their order.

    Readers give the columns to the species in order, so one that is missing shifts the rest. When
    all rows of a block are off in the same way, that is one error, on the DATA line.

    Bad:
        SEQ ant 2 100 101 1
        SEQ bee 5 300 301 1
        DATA
        AA
        C
        ^
        //

    Good:
        SEQ ant 2 100 101 1
        SEQ bee 5 300 301 1
        DATA
        AA
        CC
        //
    """

    @staticmethod
    def judge(totals: Totals) -> Iterator[Found]:
        if not len(totals.wrong_rows):
            return
        yield _keywords_among_rows(totals)
        is_row = totals.wrong_rows.keyword < 0
        totals = totals._replace(wrong_rows=totals.wrong_rows.take(is_row))
        blocks, wrong = totals.blocks, totals.wrong_rows
        if not len(wrong):
            return
        wrong_count = arrays.count_by(wrong.block, len(blocks))
        first = arrays.offsets(wrong_count)
        unlike_first = arrays.count_by(
            wrong.block, len(blocks), wrong.width != wrong.width[first[wrong.block]]
        )
        is_uniform = (wrong_count > 1) & (blocks.right_rows + unlike_first == 0)
        may_hide_scores = arrays.count_by(wrong.block, len(blocks), wrong.may_hide_scores) > 0

        is_misordered = wrong.width.take(first, mode="clip") == blocks.seqs + blocks.scores

        def message(row: int, subject: str) -> str:
            block, width = wrong.block[row], int(wrong.width[row])
            seqs, scores = blocks.seqs[block], blocks.scores[block]
            expected = f"{seqs} SEQ + {scores} SCORE lines make {seqs + scores}"
            text = f"{subject} {plural(width, 'column')}, but {expected}"
            if width == seqs + scores:
                text = f"{subject} its scores last, but a SCORE line comes before a SEQ line"
            if scores > 1 and may_hide_scores[block] and width < seqs + scores:
                text += "; scores with no blank between them cannot be told apart"
            return text

        yield blocks.data.each(
            is_uniform,
            lambda block: Finding(
                blocks.data.place(block),
                message(first[block], "every row has"),
                _ORDER_HELP if is_misordered[block] else _COUNT_HELP,
                (Note(totals.place_of_wrong_row(first[block]), "the first row"),),
            ),
        )
        yield Unchecked(wrong.line[is_uniform[wrong.block]])
        rows = (~is_uniform[wrong.block]).nonzero()[0]
        yield Findings(
            wrong.line[rows],
            lambda i: Finding(totals.place_of_wrong_row(rows[i]), message(rows[i], "this row has")),
        )


@EMF.rule("EMF114", "unterminated-block", ERROR, fix="unsafe", syntax=True)
class UnterminatedBlock(TotalsRule):
    """A block ends with `//`.

    Readers drop a last block without it. The fix is offered only if the rows fill the coordinates
    and another block follows, since it would hide that a file is truncated.

    Bad:
        SEQ ant 2 100 100 1
        DATA
        A
        ^
        SEQ ant 2 200 200 1
        DATA
        C
        //

    Good:
        SEQ ant 2 100 100 1
        DATA
        A
        //
    """

    @staticmethod
    def judge(totals: Totals) -> Iterator[Found]:
        blocks = totals.blocks
        lacks_end = ~blocks.has_end & ~blocks.is_open
        if not lacks_end.any():
            return
        is_filled = arrays.count_by(totals.block_of_seqs, len(blocks), totals.is_miscounted) == 0

        def finding(block: int) -> Finding:
            place = blocks.last_line.place(block)
            notes = (Note(blocks.data.place(block), "its rows begin here"),)
            if blocks.is_last[block]:
                message = "the file ends before this block's //, so it may be truncated"
                return Finding(place, message, related=notes, is_truncation=True)
            edit = blocks.last_line.place(block, trim=False).insert_after("\n//")
            fix = unsafe_fix("add // after this line", edit) if is_filled[block] else None
            return Finding(place, "the next block begins before this block's //", None, notes, fix)

        yield blocks.last_line.each(lacks_end & ~blocks.is_last, finding, is_filled)
        if lacks_end[-1] and blocks.is_last[-1]:
            yield finding(len(blocks) - 1)
