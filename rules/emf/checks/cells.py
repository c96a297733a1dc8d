"""Each residue and each score of a row."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import ERROR, Finding, Found, Ints, Unchecked, all_but, arrays, explain
from alnlint.framework.model import shared

from ..format import EMF, EmfBatch
from ..model import cell_faults
from ..model.blocks import blocks
from ..model.columns import column_title, holds_tree
from ..model.grammar import GRAMMAR, Subformat
from ..model.positions import CellRule, FaultyCells
from ..model.rows import rows, rows_of_blocks

NOT_NUCLEOTIDE = all_but(b"ACGTUMRWSYKVHDBNXacgtumrwsykvhdbnx-~.")


def _in_column(batch: EmfBatch, row: int, cell: cell_faults.Cell) -> str:
    title = column_title(batch, int(rows(batch).block[row]), cell.column)
    return f"{cell.quoted} in the column of {title}" if title else cell.quoted


def _explain_cell(batch: EmfBatch, row: int) -> tuple[Finding, int | None]:
    lines = rows(batch).lines
    if not lines.sound[row] and (lookalike := explain(lines, row)).help:
        return lookalike, None
    cell = cell_faults.bad_cell(batch, row)
    requirement = (
        "a score must be a number or '.'"
        if cell.is_score
        else "a residue must be a letter, '-', '~' or '.'"
    )
    finding = Finding(cell.place, f"{requirement}, found {_in_column(batch, row, cell)}")
    return finding, None if cell.is_score else cell.column


@EMF.rule("EMF301", "bad-cell", ERROR, syntax=True)
class BadCell(CellRule):
    """A residue is a letter, `-`, `~` or `.`, and a score is a number or `.`.

    Bad:
        SEQ ant 2 100 101 1
        SCORE GERP
        DATA
        A 0.5
        C high
          ^^^^
        //

    Good:
        SEQ ant 2 100 101 1
        SCORE GERP
        DATA
        A 0.5
        C .
        //
    """

    @staticmethod
    def faulty_cells(batch: EmfBatch) -> FaultyCells:
        return FaultyCells(rows(batch).has_bad_cell, lambda row: _explain_cell(batch, row))

    @classmethod
    def check_batch(cls, batch: EmfBatch) -> Iterator[Found]:
        yield from super().check_batch(batch)
        # The finding for a row of a long block comes only when that block ends.
        if len(batch.broken()):
            table = rows(batch)
            yield Unchecked(table.lines.line[~table.lines.sound & ~table.is_right])
        if holds_tree(batch).any():
            lines = rows_of_blocks(batch, holds_tree(batch))
            block = blocks(batch).of(lines)
            has_tree = lines.is_a("tree_row")[block.searchsorted(block)]
            yield lines.report(
                arrays.first_in_group(block, has_tree & ~arrays.first_of_runs(block)),
                "this DATA holds a tree, so it can hold no more",
            )


def first_outside(batch: EmfBatch, characters: bytes) -> Ints:
    """For each row, the text offset of the first of `characters` among its residues, or -1."""
    table = rows(batch)
    found = np.full(len(table), -1)
    if not characters:
        return found
    is_checkable = table.lines.is_a("row") & ~table.has_bad_cell
    is_checkable &= ~table.has_wrong_width & ~table.is_heading_line
    # Most rows have none of them anywhere, which is quick to see.
    anywhere = table.lines.find(bytes(set(characters) - set(b" \t0123456789+-")))
    suspects = ((anywhere >= 0) & (is_checkable | table.is_right)).nonzero()[0]
    tokens = GRAMMAR.parse(table.lines.take(suspects), "cells").all("RESIDUE", "DOT")
    is_first = arrays.first_in_group(tokens.owner, tokens.first_byte_in(characters))
    found[suspects[tokens.owner[is_first]]] = tokens.start[is_first]
    return found


def outside_alphabet(batch: EmfBatch, characters: bytes, remark: str) -> FaultyCells:
    offsets = first_outside(batch, characters)

    def describe(row: int) -> tuple[Finding, int]:
        cell = cell_faults.cell_at(batch, row, int(offsets[row]), int(offsets[row]) + 1)
        return Finding(cell.place, f"{_in_column(batch, row, cell)} {remark}"), cell.column

    return FaultyCells(offsets >= 0, describe)


def _not_nucleotides(batch: EmfBatch, characters: bytes) -> FaultyCells:
    return outside_alphabet(batch, characters, "is not a nucleotide code")


@EMF.rule("EMF302", "not-a-nucleotide", ERROR)
class NotANucleotide(CellRule):
    """Resequencing rows hold IUPAC codes, and only gene alignments have the stop sign `*`.

    Compara rows may hold any letter, as Ensembl's API allows.

    Bad:
        SEQ ant 2 100 101 1
        DATA
        A
        *
        ^
        //

    Good:
        SEQ ant 2 100 101 1
        DATA
        A
        N
        //
    """

    @staticmethod
    @shared
    def faulty_cells(batch: EmfBatch) -> FaultyCells:
        subformat = batch.context.subformat
        if subformat is Subformat.RESEQUENCING:
            return _not_nucleotides(batch, NOT_NUCLEOTIDE)
        may_have_stop = subformat is Subformat.COMPARA and b"*" in batch.text.data
        return _not_nucleotides(batch, b"*" if may_have_stop else b"")


@EMF.rule("EMF508", "non-iupac-letter", ERROR, default=False)
class NonIupacLetter(CellRule):
    """Compara rows hold IUPAC nucleotide codes, and no other letter.

    Ensembl's API takes any letter, so this is off by default. `--profile strict` turns it on.

    Bad:
        SEQ ant 2 100 101 1
        DATA
        A
        E
        ^
        //

    Good:
        SEQ ant 2 100 101 1
        DATA
        A
        R
        //
    """

    @staticmethod
    @shared
    def faulty_cells(batch: EmfBatch) -> FaultyCells:
        is_compara = batch.context.subformat is Subformat.COMPARA
        return _not_nucleotides(batch, NOT_NUCLEOTIDE.replace(b"*", b"") if is_compara else b"")
