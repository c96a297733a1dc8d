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
from alnlint.framework.model import Array
from alnlint.framework.overlaps import EarlierRows
from alnlint.framework.places import place_of

from ..format import MAF, MafBatch
from ..model.blocks import blocks
from ..model.intervals import intervals
from ..model.rows import is_first_row, rows
from ..model.species import species, species_of

_CHANGES, _SPECIES_CHANGES = "MAF530", "MAF533"


def _other_first_rows(batch: MafBatch, names: Spans, expected: bytes) -> Findings:
    return names.report(
        is_first_row(batch) & ~names.equals(expected) & bool(expected),
        lambda i: f"this block starts with {names.quoted(i)}, not {quote(expected)}",
    )


@MAF.rule(_CHANGES, "reference-changes", ERROR, default=False)
def reference_changes(batch: MafBatch) -> Iterator[Found]:
    """Every block starts with the same src.

    That is the first block's, unless another starts twice as many blocks in the first 256 kB.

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
    yield _other_first_rows(batch, rows(batch).src, batch.context.reference)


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
    yield strand.report(
        is_first_row(batch) & rows(batch).is_minus, "the block's first row is on the minus strand"
    )


@MAF.rule("MAF532", "reference-out-of-order", ERROR, default=False)
class ReferenceOutOfOrder(FileRule[Array]):
    """Blocks are sorted along each reference sequence, and do not overlap on it.

    With `reference-species-changes` and without `reference-changes`, as under `bigmaf`, a block is
    compared only with the one before it. A sequence may then return after another.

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
        self.furthest = EarlierRows(highest="end")
        self.last_row: Array | None = None
        self.may_return = _SPECIES_CHANGES in settings.rules and _CHANGES not in settings.rules

    @classmethod
    def summarise(cls, batch: MafBatch) -> Array:
        s = rows(batch)
        return intervals(batch, is_first_row(batch) & ~s.is_minus & ~s.has_wrong_size, "START")

    def _rows_before(self, summary: Array) -> Array:
        before = np.zeros(1, summary.dtype) if self.last_row is None else self.last_row
        every = np.concatenate((before, summary))
        self.last_row = every[-1:]
        return every[:-1]

    def add(self, summary: Array) -> Iterator[Found]:
        earlier = self._rows_before(summary) if self.may_return else self.furthest.add(summary)
        is_early = (summary["start"] < earlier["end"]) & (summary["source"] == earlier["source"])
        own, earlier = summary[is_early], earlier[is_early]

        def finding(index: int) -> Finding:
            row, other = own[index], earlier[index]
            how = "overlaps" if row["end"] > other["start"] else "lies before"
            message = (
                f"this block, at {row['start']}-{row['end']}, {how} an earlier one,"
                f" at {other['start']}-{other['end']}"
            )
            return Finding(
                place_of(row), message, related=(Note(place_of(other), "the earlier block"),)
            )

        yield Findings(own["line"], finding)


@MAF.rule(
    _SPECIES_CHANGES,
    "reference-species-changes",
    ERROR,
    default=False,
    yields_to=("reference-changes", "reference-without-species"),
)
def reference_species_changes(batch: MafBatch) -> Iterator[Found]:
    """Every block starts with the same species, on any of its sequences.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s bee.c2 4 2 + 70 GG
          ^^^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT

        a
        s ant.c2 4 2 + 70 GG
    """
    expected = species_of(Spans.from_texts([batch.context.reference])).raw(0)
    yield _other_first_rows(batch, species(batch), expected)


@MAF.rule("MAF534", "target-missing", ERROR, default=False)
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
    yield block.first_line.report(
        is_whole & (arrays.count_by(s.block, len(block), s.src.equals(target)) == 0) & bool(target),
        f"this block has no row of {quote(target)}",
    )


@MAF.rule("MAF535", "target-on-minus", ERROR, default=False, yields_to=("reference-on-minus",))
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
    yield s.lines["STRAND"].report(
        s.src.equals(batch.context.target) & s.is_minus,
        lambda i: f"{s.src.quoted(i)} is on the minus strand",
    )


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
