"""A block's rows, as a whole, against its heading."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from alnlint.framework import (
    ERROR,
    Finding,
    Findings,
    Found,
    Ints,
    Mask,
    Note,
    Unchecked,
    arrays,
    plural,
    unsafe_fix,
)

from ..format import EMF
from ..model.totals import Totals, TotalsRule

_MOST_RELATED = 3
_MOST_SHOWN_PARTS = 8


@EMF.rule("EMF303", "column-count", ERROR, syntax=True)
class ColumnCount(TotalsRule):
    """Each row has one column for each SEQ line and one for each SCORE line.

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
        blocks, odd = totals.blocks, totals.odd_rows
        if not len(odd):
            return
        odd_count = arrays.count_by(odd.block, len(blocks))
        first = arrays.offsets(odd_count)
        unlike_first = arrays.count_by(
            odd.block, len(blocks), odd.width != odd.width[first[odd.block]]
        )
        is_uniform = (odd_count > 1) & (blocks.right_rows + unlike_first == 0)
        may_hide_scores = arrays.count_by(odd.block, len(blocks), odd.may_hide_scores) > 0

        def message(row: int, subject: str) -> str:
            block, width = odd.block[row], int(odd.width[row])
            seqs, scores = blocks.seqs[block], blocks.scores[block]
            expected = f"{seqs} SEQ + {scores} SCORE lines make {seqs + scores}"
            text = f"{subject} {plural(width, 'column')}, but {expected}"
            if scores > 1 and may_hide_scores[block] and width < seqs + scores:
                text += "; scores with no blank between them cannot be told apart"
            return text

        yield blocks.data.each(
            is_uniform,
            lambda block: Finding(
                blocks.data.place(block),
                message(first[block], "every row has"),
                "a SEQ or SCORE line is missing or surplus, or a column was not written",
                (Note(totals.place_of_odd_row(first[block]), "the first row"),),
            ),
        )
        yield Unchecked(odd.line[is_uniform[odd.block]])
        rows = (~is_uniform[odd.block]).nonzero()[0]
        yield Findings(
            odd.line[rows],
            lambda i: Finding(totals.place_of_odd_row(rows[i]), message(rows[i], "this row has")),
        )


def _miscounted(totals: Totals) -> Mask:
    """The SEQ columns whose residues contradict their coordinates."""
    blocks, expected, block = totals.blocks, totals.expected, totals.block_of_seqs
    is_checkable = (expected.span > 0) & (blocks.right_rows > 0)[block]
    is_long = is_checkable & (totals.residues > expected.span)
    # A bad row may or may not hold a residue.
    is_short = is_checkable & (totals.residues + blocks.bad_rows[block] < expected.span)
    is_extended = blocks.is_extended | (blocks.is_extended_if_padded & blocks.is_padded)
    may_be_short = expected.may_be_short | (expected.may_be_added & is_extended[block])
    # Even an extended block has species from the base alignment, which lose nothing.
    is_all_short = (arrays.count_by(block, len(blocks), is_short) == blocks.seqs) & (
        blocks.seqs > 1
    )
    result: Mask = is_long | (is_short & (~may_be_short | is_all_short[block]))
    return result


def _count_against_span(totals: Totals, seq: int) -> str:
    expected = totals.expected
    start, span, parts = expected.start[seq], expected.span[seq], expected.comp_count[seq]
    arithmetic = f"its coordinates span {start + span - 1} - {start} + 1 = {span}"
    if not start:
        spans = totals.comp_spans[expected.comp_count[:seq].sum() :][:parts]
        shown = " + ".join(map(str, spans)) if parts <= _MOST_SHOWN_PARTS else f"{parts} parts"
        arithmetic = f"its COMP lines span {shown} = {span}"
    residues = plural(int(totals.residues[seq]), "residue")
    return f"{expected.species.quoted(seq)} has {residues}, but {arithmetic}"


def _same_faults(totals: Totals, seqs: Ints) -> list[list[int]]:
    """Groups the miscounted columns of a block that are off in the same way, in file order."""
    block, excess = totals.block_of_seqs, totals.residues - totals.expected.span
    promises = arrays.count_by(block, len(totals.blocks), totals.expected.span > 0)
    faults = list(zip(seqs.tolist(), block[seqs].tolist(), excess[seqs].tolist(), strict=True))
    one_way = Counter((number, amount > 0) for _, number, amount in faults)
    alike = Counter((number, amount) for _, number, amount in faults)
    groups: defaultdict[object, list[int]] = defaultdict(list)
    for seq, number, amount in faults:
        if one_way[number, amount > 0] == promises[number]:
            groups[number, "all"].append(seq)
        else:
            groups[(number, amount) if alike[number, amount] > 2 else seq].append(seq)
    return list(groups.values())


@EMF.rule("EMF304", "residue-count", ERROR)
class ResidueCount(TotalsRule):
    """A column has as many residues as its SEQ line's coordinates span.

    `-`, `.` and `~` are no residues. In EPO_EXTENDED, an added species may have fewer, since its
    insertions are dropped. Genes are not checked, because their span includes introns. Columns that
    are off in the same way are one error: rows were probably lost or doubled.

    Bad:
        SEQ ant 2 100 102 1
                  ^^^^^^^
        DATA
        A
        C
        //

    Good:
        SEQ ant 2 100 101 1
        DATA
        A
        C
        //
    """

    @staticmethod
    def judge(totals: Totals) -> Iterator[Found]:
        field = totals.expected.field
        # The last block of a truncated file lacks residues, and has its own error.
        seqs = (_miscounted(totals) & ~totals.blocks.is_last[totals.block_of_seqs]).nonzero()[0]
        groups = _same_faults(totals, seqs) if len(seqs) else []

        def finding(number: int) -> Finding:
            first, *others = groups[number]
            message = _count_against_span(totals, first)
            if not others:
                return Finding(field.place(first), message)
            is_long = totals.residues[first] > totals.expected.span[first]
            way, cause = ("many", "doubled") if is_long else ("few", "missing")
            rest = plural(len(others), "other column has", "other columns have")
            notes = [
                Note(field.place(seq), _count_against_span(totals, seq))
                for seq in others[:_MOST_RELATED]
            ]
            return Finding(
                field.place(first),
                f"{message}; {rest} too {way} as well",
                f"rows of this block may be {cause}",
                tuple(notes),
            )

        yield Findings(field.line[np.array([group[0] for group in groups], np.int64)], finding)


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
        is_filled = arrays.count_by(totals.block_of_seqs, len(blocks), _miscounted(totals)) == 0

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
