"""Each residue and each score of a row."""

from collections.abc import Iterator

from alnlint.framework import (
    ERROR,
    Finding,
    Findings,
    Found,
    Parsed,
    all_but,
    arrays,
    explain,
    quote,
)
from alnlint.framework.model import Node

from ..format import EMF, EmfBatch
from ..model.blocks import blocks
from ..model.columns import holds_tree, widths
from ..model.grammar import Subformat
from ..model.rows import NUMBERS, rows, rows_of_blocks

NOT_NUCLEOTIDE = all_but(b"ACGTUMRWSYKVHDBNXacgtumrwsykvhdbnx-~.")


def _explain_cell(rows: Parsed, index: int, scores: int) -> Finding:
    source, row = rows.source, int(rows.row[index])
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
    table, scores = rows(batch), widths(batch).scores
    yield table.lines.each(
        table.has_bad_cell, lambda i: _explain_cell(table.lines, i, int(scores[table.block[i]]))
    )
    if holds_tree(batch).any():
        lines = rows_of_blocks(batch, holds_tree(batch))
        yield lines.each(
            arrays.first_in_group(blocks(batch).of(lines), ~lines.is_a("tree_row")),
            lambda i: Finding(lines.place(i), "this DATA holds a tree, so it can hold no rows"),
        )


def outside_alphabet(rows: Parsed, characters: bytes, remark: str) -> Findings:
    """A finding at the first of `characters` among each row's residues."""
    residues = rows.all("RESIDUES", "DOT")
    offsets = residues.find(characters)

    def finding(index: int) -> Finding:
        character = residues.character(index, offsets[index])
        return Finding(character.place(0), f"{character.quoted(0)} {remark}")

    return residues.each(arrays.first_in_group(residues.owner, offsets >= 0), finding)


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
