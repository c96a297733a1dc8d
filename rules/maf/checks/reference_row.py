"""What readers need that place each block on one genome.

The reference is a block's first row. The target may stand anywhere in a block. The file's head
shows which src each should be.
"""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import (
    ERROR,
    Ending,
    FileRule,
    Finding,
    Findings,
    Found,
    Note,
    Settings,
    Spans,
    arrays,
    quote,
)
from alnlint.framework.fixes import BulkFix
from alnlint.framework.model import Array
from alnlint.framework.overlaps import EarlierRows
from alnlint.framework.places import place_of

from ..format import MAF, MafBatch
from ..model.blocks import blocks
from ..model.intervals import intervals
from ..model.rows import is_first_row, rows
from ..model.species import species, species_of
from ..repair.commands import DROP_OVERLAPS, SPLIT
from ..repair.findings import dropped, turned, turned_or_dropped
from ..repair.order import sorting
from ..repair.plan import CHANGES, ON_MINUS, SPECIES_CHANGES, TARGET_MISSING, TARGET_ON_MINUS, turns


def _other_first_rows(batch: MafBatch, names: Spans, expected: bytes) -> Iterator[Findings]:
    def finding(row: int) -> Finding:
        message = f"this block starts with {names.quoted(row)}, not {quote(expected)}"
        return Finding(names.place(row), message)

    is_other = is_first_row(batch) & ~names.equals(expected) & bool(expected)
    return turned_or_dropped(batch, names.each(is_other, finding))


def _or_split(found: Findings) -> Findings:
    """The findings that have no fix get the command for a file with several references."""

    def finding(number: int) -> Finding:
        own = found.build(number)
        return own if own.fix else own._replace(help=SPLIT)

    return found._replace(build=finding)


@MAF.rule(CHANGES, "reference-changes", ERROR, default=False, fix="safe")
def reference_changes(batch: MafBatch) -> Iterator[Found]:
    """Every block starts with the same src.

    That is the first block's, unless another starts twice as many blocks in the first 256 kB, or
    `--reference-species` names another species there. The fix puts that row first. An unsafe fix
    drops a block that has no row of its species.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s bee.c2 7 2 + 70 GG
          ^^^^^^
        s ant.c1 4 2 + 90 GG

    Good:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s ant.c1 4 2 + 90 GG
        s bee.c2 7 2 + 70 GG
    """
    yield from map(_or_split, _other_first_rows(batch, rows(batch).src, batch.context.reference))


@MAF.rule(ON_MINUS, "reference-on-minus", ERROR, default=False, fix="safe")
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
    is_faulty = is_first_row(batch) & rows(batch).is_minus
    yield turned(batch, strand.report(is_faulty, "the block's first row is on the minus strand"))


@MAF.rule("MAF532", "reference-out-of-order", ERROR, default=False, fix="safe")
class ReferenceOutOfOrder(FileRule[Array]):
    """Blocks are sorted along each reference sequence, and do not overlap on it.

    With `reference-species-changes` and without `reference-changes`, as under `bigmaf`, a block is
    compared only with the one before it. A sequence may then return after another. The fix sorts
    the file.

    Bad:
        a
        s ant.c1 4 2 + 90 GG

        a
        s ant.c1 0 4 + 90 ACGT
                 ^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s ant.c1 4 2 + 90 GG
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.furthest = EarlierRows(highest="end")
        self.last_row: Array | None = None
        self.sort = sorting(settings.reference_species)
        self.may_return = SPECIES_CHANGES in settings.rules and CHANGES not in settings.rules

    @classmethod
    def summarise(cls, batch: MafBatch) -> Array:
        s = rows(batch)
        is_placed = is_first_row(batch) & ~s.is_minus
        # A block counts as other fixes will leave it. Otherwise it would take another pass to sort
        # it, and its overlaps would pass for errors that they had added.
        if batch.settings.fixing.is_under_way:
            plan = turns(batch).take(turns(batch).leading_row >= 0)
            is_placed[:] = False
            is_placed[plan.leading_row] = s.is_minus[plan.leading_row] == plan.is_flipped
        return intervals(batch, is_placed & ~s.has_wrong_size, "START")

    def _rows_before(self, summary: Array) -> Array:
        before = np.zeros(1, summary.dtype) if self.last_row is None else self.last_row
        every = np.concatenate((before, summary))
        self.last_row = every[-1:]
        return every[:-1]

    def add(self, summary: Array) -> Iterator[Found]:
        earlier = self._rows_before(summary) if self.may_return else self.furthest.add(summary)
        is_early = (summary["start"] < earlier["end"]) & (summary["source"] == earlier["source"])
        own, earlier = summary[is_early], earlier[is_early]
        lies_before = own["end"] <= earlier["start"]

        def finding(index: int) -> Finding:
            row, other = own[index], earlier[index]
            how = "lies before" if lies_before[index] else "overlaps"
            message = f"this block, at {_range(row)}, {how} an earlier one, at {_range(other)}"
            notes = (Note(place_of(other), "the earlier block"),)
            if lies_before[index]:
                return Finding(place_of(row), message, related=notes, fix=self.sort)
            return Finding(place_of(row), message, DROP_OVERLAPS, notes)

        yield Findings(own["line"], finding, lies_before, BulkFix(True, lambda _: self.sort))


def _range(row: Array) -> str:
    return f"{row['start']}-{row['end']}" + (" on the plus strand" if row["is_minus"] else "")


@MAF.rule(
    SPECIES_CHANGES,
    "reference-species-changes",
    ERROR,
    default=False,
    fix="safe",
    yields_to=("reference-changes", "reference-without-species"),
)
def reference_species_changes(batch: MafBatch) -> Iterator[Found]:
    """Every block starts with the same species, on any of its sequences.

    The fixes are those of `reference-changes`.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s bee.c2 7 2 + 50 GG
          ^^^
        s ant.c2 4 2 + 70 GG

    Good:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s ant.c2 4 2 + 70 GG
        s bee.c2 7 2 + 50 GG
    """
    expected = species_of(Spans.from_texts([batch.context.reference])).raw(0)
    yield from _other_first_rows(batch, species(batch), expected)


@MAF.rule(TARGET_MISSING, "target-missing", ERROR, default=False, fix="unsafe")
def target_missing(batch: MafBatch) -> Iterator[Found]:
    """Every block has a row of the target.

    That is the src of the file's first row, unless `reference-changes` takes that row for a stray
    and fewer rows have its src on `+`.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        ^
        s bee.c2 4 2 + 70 GG

    Good:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s bee.c2 4 2 + 70 GG
        s ant.c1 4 2 + 90 GG
    """
    block, s, target = blocks(batch), rows(batch), batch.context.target
    is_whole = block.has_a_line & (block.s_lines > 0)
    is_whole &= block.s_lines == arrays.count_by(s.block, len(block))
    found = block.first_line.report(
        is_whole & (arrays.count_by(s.block, len(block), s.src.equals(target)) == 0) & bool(target),
        f"this block has no row of {quote(target)}",
    )
    yield _or_split(dropped(batch, found))


@MAF.rule(
    TARGET_ON_MINUS,
    "target-on-minus",
    ERROR,
    default=False,
    fix="safe",
    yields_to=("reference-on-minus",),
)
def target_on_minus(batch: MafBatch) -> Iterator[Found]:
    """The target is always on the plus strand.

    `target-missing` says which src that is.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s bee.c2 4 2 + 70 GG
        s ant.c1 4 2 - 90 GG
                     ^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s bee.c2 64 2 - 70 CC
        s ant.c1 84 2 + 90 CC
    """
    s = rows(batch)
    found = s.lines["STRAND"].report(
        s.src.equals(batch.context.target) & s.is_minus,
        lambda i: f"{s.src.quoted(i)} is on the minus strand",
    )
    yield turned(batch, found)


@MAF.rule("MAF537", "single-row-block", ERROR, default=False, yields_to=("target-missing",))
def single_row_block(batch: MafBatch) -> Iterator[Found]:
    """A block has at least two rows.

    Cactus and multiz write blocks of one row where nothing aligns to the reference.

    Bad:
        a
        ^
        s ant.c1 0 4 + 90 ACGT

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        s bee.c2 7 4 + 50 ACGA
    """
    block = blocks(batch)
    is_cut = block.is_open & (batch.ending is Ending.DAMAGE)
    yield block.first_line.report(
        block.has_a_line & (block.s_lines == 1) & ~is_cut, "this block has only one row"
    )
