"""A block's rows, as a whole, against its heading."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnlint.framework import (
    ERROR,
    Finding,
    Findings,
    Found,
    Note,
    Place,
    Unchecked,
    plural,
    unsafe_fix,
)

from ..format import EMF
from ..model.expectations import Expectation
from ..model.tally import Tally, TallyRule

_MOST_RELATED = 3


@EMF.rule("EMF303", "column-count", ERROR, syntax=True)
class ColumnCount(TallyRule):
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

    def judge(self, tally: Tally) -> Iterator[Found]:
        columns, odd = tally.heading.columns, [part.odd for part in tally.parts if part.odd]
        if not columns or not odd:
            return
        facts = np.concatenate([rows.facts for rows in odd])
        places = {line: place for rows in odd for line, place in rows.places.items()}
        seqs, scores = len(columns.species), columns.scores
        expected = f"{seqs} SEQ + {scores} SCORE lines make {columns.total}"
        may_hide_scores = scores > 1 and any(rows.may_hide_scores for rows in odd)

        def word(index: int, subject: str = "this row has") -> Finding:
            line, width, end_column = facts[index].tolist()
            message = f"{subject} {plural(width, 'column')}, but {expected}"
            if may_hide_scores and width < columns.total:
                message += "; scores with no blank between them cannot be told apart"
            return Finding(places.get(line) or Place(line, 1, end_column), message)

        if len(facts) > 1 and not tally.right_rows and (facts[:, 1] == facts[0, 1]).all():
            first = word(0, "every row has")
            help = "a SEQ or SCORE line is missing or surplus, or a column was not written"
            yield Finding(
                tally.heading.data, first.message, help, (Note(first.place, "the first row"),)
            )
            yield Unchecked(facts[:, 0])
        else:
            yield Findings(facts[:, 0], word)


class _Discrepancy(NamedTuple):
    seq: Expectation
    residues: int

    @property
    def excess(self) -> int:
        return self.residues - self.seq.span

    def __str__(self) -> str:
        return f"{self.seq.name} has {plural(self.residues, 'residue')}, but {self.seq.arithmetic}"


def _discrepancies(tally: Tally) -> list[_Discrepancy]:
    seqs, is_extended = tally.heading.expected
    counted = [part.residues for part in tally.parts if part.residues is not None]
    if not counted or not tally.right_rows:
        return []
    counts, doubt = np.sum(counted, axis=0).tolist(), tally.bad_rows
    if is_extended is None:
        is_extended = any(part.has_dots for part in tally.parts)
    every = [_Discrepancy(seq, counts[seq.column]) for seq in seqs]
    # A bad row may or may not hold a residue.
    off = [item for item in every if not -doubt <= item.excess <= 0]
    # Even an extended block has species from the base alignment, which lose nothing.
    if len(off) == len(counts) > 1 and all(item.excess < 0 for item in off):
        return off
    return [
        item
        for item in off
        if item.excess > 0
        or not (is_extended if item.seq.may_be_short is None else item.seq.may_be_short)
    ]


def _is_cut_off(tally: Tally) -> bool:
    last = tally.parts[-1]
    return last.is_open or (last.is_at_end_of_file and not last.is_terminated)


@EMF.rule("EMF304", "residue-count", ERROR)
class ResidueCount(TallyRule):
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

    def judge(self, tally: Tally) -> Iterator[Found]:
        if _is_cut_off(tally):
            return
        off = _discrepancies(tally)
        is_all_one_way = len(off) == len(tally.heading.expected.seqs) and (
            len({item.excess > 0 for item in off}) == 1
        )
        alike = Counter(item.excess for item in off)
        groups: dict[object, list[_Discrepancy]] = {}
        for item in off:
            key = "all" if is_all_one_way else item.excess if alike[item.excess] > 2 else item.seq
            groups.setdefault(key, []).append(item)
        for first, *others in groups.values():
            if not others:
                yield Finding(first.seq.place, str(first))
                continue
            way, cause = ("many", "doubled") if first.excess > 0 else ("few", "missing")
            rest = plural(len(others), "other column has", "other columns have")
            yield Finding(
                first.seq.place,
                f"{first}; {rest} too {way} as well",
                f"rows of this block may be {cause}",
                tuple(Note(item.seq.place, str(item)) for item in others[:_MOST_RELATED]),
            )


@EMF.rule("EMF114", "unterminated-block", ERROR, fix="unsafe", syntax=True)
class UnterminatedBlock(TallyRule):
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

    def judge(self, tally: Tally) -> Iterator[Found]:
        last = tally.parts[-1]
        if last.is_open or last.is_terminated:
            return
        place, fix = last.last_line, None
        if last.is_at_end_of_file:
            message = "the file ends before this block's //, so it may be truncated"
        else:
            message = "the next block begins before this block's //"
        if not last.is_at_end_of_file and not _discrepancies(tally):
            fix = unsafe_fix("add // after this line", last.terminate)
        note = Note(tally.heading.data, "its rows begin here")
        is_truncation = last.is_at_end_of_file
        yield Finding(place, message, related=(note,), fix=fix, is_truncation=is_truncation)
