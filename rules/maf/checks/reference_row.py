"""What readers need that take each block's first row for a position on one reference sequence."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import (
    ERROR,
    FileRule,
    Finding,
    Findings,
    Found,
    Ints,
    Mask,
    Note,
    Place,
    Settings,
    quote,
)

from ..format import MAF, MafBatch
from ..model.rows import is_first_row, rows


@MAF.rule("MAF530", "reference-changes", ERROR, default=False)
def reference_changes(batch: MafBatch) -> Iterator[Found]:
    """Every block starts with the same src.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s ant.c2 4 2 + 70 GG
          ^^^^^^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s ant.c1 4 2 + 90 GG
    """
    src = rows(batch).src
    if expected := batch.context.first_src:
        yield src.each(
            is_first_row(batch) & ~src.equals(expected),
            lambda i: Finding(
                src.place(i), f"this block starts with {src.quoted(i)}, not {quote(expected)}"
            ),
        )


@MAF.rule("MAF531", "reference-on-minus", ERROR, default=False)
def reference_on_minus(batch: MafBatch) -> Iterator[Found]:
    """A block's first row is on the plus strand.

    Bad:
        a
        s ant.c1 0 4 - 90 ACGT
                     ^

    Good:
        a
        s ant.c1 86 4 + 90 ACGT
    """
    strand = rows(batch).lines["STRAND"]
    yield strand.each(
        is_first_row(batch) & rows(batch).is_minus,
        lambda i: Finding(strand.place(i), "the block's first row is on the minus strand"),
    )


@MAF.rule("MAF532", "reference-out-of-order", ERROR, default=False)
class ReferenceOutOfOrder(FileRule[Ints]):
    """Blocks are sorted along the reference and do not overlap on it.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s ant.c1 3 2 + 90 TG
                 ^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s ant.c1 4 2 + 90 GG
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.furthest = np.zeros((1, 5), np.int64)

    @classmethod
    def summarise(cls, batch: MafBatch) -> Ints:
        """A row for each block: line, column, end column, start, end."""
        s = rows(batch)
        is_reference = s.src.equals(batch.context.first_src)
        start, column = s.lines["START"], s.lines["START"].column
        facts = np.column_stack(
            (start.line, column, column + start.length, s.start, s.start + s.size)
        )
        chosen: Mask = is_first_row(batch) & is_reference & ~s.is_minus & ~s.has_wrong_size
        return facts[chosen]

    def add(self, summary: Ints) -> Iterator[Found]:
        facts = np.concatenate((self.furthest, summary))
        reach = np.maximum.accumulate(facts[:, 4])
        holder = np.maximum.accumulate(np.where(facts[:, 4] == reach, np.arange(len(facts)), 0))
        self.furthest = facts[holder[-1:]]
        early = (summary[:, 3] < reach[:-1]).nonzero()[0]

        def finding(number: int) -> Finding:
            *place, start, end = summary[early[number]].tolist()
            *other, other_start, other_end = facts[holder[early[number]]].tolist()
            how = "overlaps" if end > other_start else "lies before"
            message = (
                f"this block, at {start}-{end}, {how} an earlier one, at {other_start}-{other_end}"
            )
            return Finding(
                Place(*place), message, related=(Note(Place(*other), "the earlier block"),)
            )

        yield Findings(summary[early, 0], finding)
