"""Splits rows into residues and scores, and checks each cell."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnlint.framework import (
    ERROR,
    Finding,
    Findings,
    Found,
    Ints,
    Mask,
    Parsed,
    Spans,
    all_but,
    arrays,
    explain,
    quote,
)
from alnlint.framework.model import Node, Text, shared

from ..format import EMF, EmfBatch
from ..model.blocks import Block, blocks
from ..model.grammar import Subformat
from ..model.outline import Columns

NUMBERS = ("NUMBER", "SIGNED_NUMBER")
_MISPLACED = 1 << 40  # outweighs any row
NOT_NUCLEOTIDE = all_but(b"ACGTUMRWSYKVHDBNXacgtumrwsykvhdbnx-~.")


class Cells(NamedTuple):
    """A verdict for each row of a block."""

    is_right: Mask
    has_bad_cell: Mask
    has_wrong_width: Mask
    width: Ints


def _split(rows: Parsed, columns: Columns) -> Cells:
    """The last tokens of a row are its scores, one for each SCORE line. The rest are residues."""
    seqs, scores = len(columns.species), columns.scores
    is_row = rows.sound & rows.is_a("row")
    boundary = rows.end_node - scores
    residues = rows.weigh(
        {"DOT": 1, **dict.fromkeys(NUMBERS, _MISPLACED)},
        {"RESIDUES": 1},
        (rows.first_node, boundary),
    )
    is_right = has_its_residues = is_row & (residues == seqs)
    if scores:
        is_right = is_right & (rows.weigh({"RESIDUES": 1}, {}, (boundary, rows.end_node)) == 0)
    if is_right.all():
        return Cells(is_right, ~is_right, ~is_right, residues)

    letters = rows.weigh({"DOT": 1}, {"RESIDUES": 1})
    numbers = rows.weigh(dict.fromkeys(NUMBERS, 1), {})
    # With no blank before the scores, the residues run on into a sign or a missing score.
    first = rows["RESIDUES"]
    may_run_on = is_row & (first.length == seqs + 1)
    last_letter, number = first.byte_at(first.end - 1), rows["NUMBER"]
    took_sign = np.isin(last_letter, list(b"-.")) & (number.start == first.end)
    is_right = is_right | (may_run_on & took_sign & (residues == seqs + 1))
    took_dot = (last_letter == ord(".")) & (letters + numbers == columns.total)
    is_right |= may_run_on & took_dot & (rows.end_node - rows.first_node == scores)
    width = letters + numbers
    has_bad_cell = ~is_right & (~is_row | has_its_residues | (width == columns.total))
    return Cells(is_right, has_bad_cell, ~is_right & ~has_bad_cell, width)


@shared
def cells(batch: EmfBatch) -> list[tuple[Block, Cells | None]]:
    return [
        (block, _split(block.rows, block.columns) if block.columns else None)
        for block in blocks(batch)
    ]


def residue_grid(rows: Parsed, width: int) -> Spans:
    """For each right row, a span that starts with its first `width` residues, side by side."""
    first = rows.nth(0)
    if (first.length >= width).all():
        return first
    text = Text(b"\n".join(rows.raws()).translate(None, b" \t"))
    return Spans(text, np.arange(len(rows)), text.starts, text.ends)


def _explain_cell(rows: Parsed, index: int, columns: Columns) -> Finding:
    source, row = rows.source, int(rows.row[index])
    scores = columns.scores
    end = int(rows.end[index])
    if rows.sound[index] and rows.kind(index) == "row":
        nodes = rows.nodes(index)
        boundary = max(len(nodes) - scores, 0)
        odd = [node for node in nodes[:boundary] if node.name in NUMBERS]
        is_score = not odd
        node = (odd or [node for node in nodes[boundary:] if node.name == "RESIDUES"] or nodes)[0]
    else:
        if not rows.sound[index] and (general := explain(rows, index)).help:
            return general  # a lookalike character, by name
        stop = int(rows.start[index] if rows.sound[index] else rows.stops[index])
        word_start = max(
            source.data.rfind(b" ", rows.start[index], stop) + 1, int(rows.start[index])
        )
        words = bytes(source.data[word_start : min(end, stop + 1000)]).split() or [b""]
        is_score = len(words) <= scores and word_start > rows.start[index]
        node = Node("", stop, min(end, source.character_end(stop)))
        if is_score:
            node = Node("", word_start, word_start + len(words[0]))
        elif (last := rows.last_node(index)) and last.name in NUMBERS and last.end == stop:
            node = last
    place, found = (
        source.place(row, node.start, node.end),
        quote(bytes(source.data[node.start : node.end])),
    )
    if is_score:
        return Finding(place, f"a score must be a number or '.', found {found}")
    return Finding(place, f"a residue must be a letter, '-', '~' or '.', found {found}")


def _bad_cells(rows: Parsed, verdicts: Cells, columns: Columns) -> Findings:
    return rows.each(verdicts.has_bad_cell, lambda i: _explain_cell(rows, i, columns))


@EMF.rule("EMF301", "bad-cell", ERROR, syntax=True)
def bad_cell(batch: EmfBatch) -> Iterator[Found]:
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
    for block, verdicts in cells(batch):
        if block.holds_tree:
            others = block.rows.take(~block.rows.is_a("tree_row"))
            if len(others):
                yield Finding(others.place(0), "this DATA holds a tree, so it can hold no rows")
        elif verdicts and block.columns:
            yield _bad_cells(block.rows, verdicts, block.columns)


def outside_alphabet(rows: Parsed, characters: bytes, remark: str) -> Findings:
    """A finding at the first of `characters` among each row's residues."""
    residues = rows.all("RESIDUES", "DOT")
    offsets = residues.find(characters)

    def word(index: int) -> Finding:
        character = residues.character(index, offsets[index])
        return Finding(character.place(0), f"{character.quoted(0)} {remark}")

    return residues.each(arrays.first_in_group(residues.owner, offsets >= 0), word)


@EMF.rule("EMF302", "not-a-nucleotide", ERROR, yields_to=("bad-cell",))
def not_a_nucleotide(batch: EmfBatch) -> Iterator[Found]:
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
    subformat = batch.context.subformat
    if subformat is Subformat.RESEQUENCING:
        yield outside_alphabet(batch.lines("row"), NOT_NUCLEOTIDE, "is not a nucleotide code")
    elif subformat is Subformat.COMPARA and b"*" in batch.text.data:
        yield outside_alphabet(batch.lines("row"), b"*", "is not a nucleotide code")
