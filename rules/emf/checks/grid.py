"""The width of a block's rows, and their end."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import (
    ERROR,
    Finding,
    Findings,
    Found,
    Note,
    Unchecked,
    arrays,
    plural,
    unsafe_fix,
)

from ..format import EMF, EmfBatch
from ..model.rows import rows
from ..model.totals import Totals, TotalsRule

_COUNT_HELP = "a SEQ or SCORE line is missing or surplus, or a column was not written"
_ORDER_HELP = "columns are in the order of the SEQ and SCORE lines"
_MOST_SINGLE_ROWS = 3


def _width_against_heading(totals: Totals, row: int, subject: str) -> str:
    wrong = totals.wrong_rows
    block, width = wrong.block[row], int(wrong.width[row])
    seqs, scores = totals.blocks.seqs[block], totals.blocks.scores[block]
    if width == seqs + scores:
        return f"{subject} its scores last, but a SCORE line comes before a SEQ line"
    expected = f"{seqs} SEQ + {scores} SCORE lines make {seqs + scores}"
    text = f"{subject} {plural(width, 'column')}, but {expected}"
    if scores > 1 and wrong.may_hide_scores[row] and width < seqs + scores:
        text += "; scores with no blank between them cannot be told apart"
    return text


@EMF.rule("EMF303", "column-count", ERROR, syntax=True)
class ColumnCount(TotalsRule):
    """Each row has one column for each SEQ line and one for each SCORE line, in their order.

    Readers give the columns to the species in order, so one that is missing shifts the rest. Such
    rows are one error for a block, unless they are at most three and stand apart. If all rows are
    off in the same way, the error is on the DATA line.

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

    @classmethod
    def check_batch(cls, batch: EmfBatch) -> Iterator[Found]:
        yield from super().check_batch(batch)
        table = rows(batch)
        strays = table.lines.take(table.is_heading_line)
        yield strays.report(  # the rest of a heading is one fault
            strays.line_index != arrays.previous(strays.line_index, -2) + 1,
            lambda i: f"this {strays.text(i).split()[0]} line stands among the rows",
        )
        yield Unchecked(table.lines.take(table.has_wrong_width | table.is_heading_line).line)

    @staticmethod
    def judge(totals: Totals) -> Iterator[Found]:
        blocks, wrong = totals.blocks, totals.wrong_rows
        if not len(wrong):
            return
        count = blocks.wrong_rows[wrong.block]
        is_first = arrays.first_of_runs(wrong.block)
        follows_another = wrong.line == arrays.previous(wrong.line, -1) + 1
        has_run = arrays.count_by(wrong.block, len(blocks), follows_another) > 0
        is_summed_up = (count > _MOST_SINGLE_ROWS) | has_run[wrong.block]
        is_uniform = ((blocks.wrong_rows == blocks.rows) & ~blocks.is_ragged)[wrong.block]
        is_on_data = is_summed_up & is_uniform
        shown = (is_first | ~is_summed_up).nonzero()[0]

        def finding(index: int) -> Finding:
            row, block = shown[index], wrong.block[shown[index]]
            place = totals.place_of_wrong_row(row)
            if not is_summed_up[row]:
                return Finding(place, _width_against_heading(totals, row, "this row has"))
            is_misordered = wrong.width[row] == blocks.seqs[block] + blocks.scores[block]
            help = _ORDER_HELP if is_misordered else _COUNT_HELP
            if is_on_data[row]:
                message = _width_against_heading(totals, row, "every row has")
                notes = (Note(place, "the first row"),)
                return Finding(blocks.data.place(block), message, help, notes)
            subject = f"{count[row]} of this block's {blocks.rows[block]} rows"
            subject += " do not fit" if is_misordered else " have another width"
            others = (wrong.block == block).nonzero()[0][1:]
            return Finding(
                place,
                _width_against_heading(totals, row, f"{subject}: this one has"),
                help if 2 * count[row] > blocks.rows[block] else None,
                tuple(Note(totals.place_of_wrong_row(i), "another of them") for i in others),
            )

        line = np.where(is_on_data, blocks.data.line[wrong.block], wrong.line)
        yield Findings(line[shown], finding)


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
            help = None if is_filled[block] else "its residues do not fit its coordinates either"
            return Finding(place, "the next block begins before this block's //", help, notes, fix)

        yield blocks.last_line.each(lacks_end & ~blocks.is_last, finding, is_filled)
        if lacks_end[-1] and blocks.is_last[-1]:
            yield finding(len(blocks) - 1)
