"""Columns 10 and 11 against the alignment. Writers count them differently, so these are off."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import WARNING, Finding, Findings, Found, Note, plural

from ..format import PAF, PafBatch
from ..model.dialects import is_protein, is_reversed
from ..model.operations import CG, CODON, CS, PAIRED, Notation, alignments
from ..model.records import records, span
from ..model.sums import is_best_witness, sum_in_words
from ..model.tags import integer_tag

_YIELDS_TO = ("matches-above-block-length",)


@PAF.rule("PAF411", "matches-unlike-operations", WARNING, default=False, yields_to=_YIELDS_TO)
def matches_unlike_operations(batch: PafBatch) -> Iterator[Found]:
    """Column 10 is the number of matching bases in the `cs` tag, or else in the CIGAR.

    Any number of the bases under an M may match. As many ambiguous bases as minimap2's `nn` tag
    gives may be left out. wfmash, MashMap and several converters write an estimate.

    Bad:
        read1→90→10→50→+→chr1→500→20→60→40→40→60→cg:Z:20=1X19=
                                        ^^

    Good:
        read1→90→10→50→+→chr1→500→20→60→39→40→60→cg:Z:20=1X19=
    """
    for notation in (CG, CS):
        yield _outside(batch, notation, "MATCHES", "matches", ("equal",), ("aligned", "equal"))


@PAF.rule("PAF412", "block-length-unlike-operations", WARNING, default=False, yields_to=_YIELDS_TO)
def block_length_unlike_operations(batch: PafBatch) -> Iterator[Found]:
    """Column 11 is the number of columns of the alignment, with gaps and without introns.

    minimap2 leaves out the ambiguous bases that its `nn` tag counts, and lastz does not. Both are
    accepted. wfmash, MashMap and several converters count in other ways.

    Bad:
        read1→90→10→50→+→chr1→500→20→60→38→40→60→cg:Z:20M2I8M2D10M
                                           ^^

    Good:
        read1→90→10→50→+→chr1→500→20→60→38→42→60→cg:Z:20M2I8M2D10M
    """
    kinds = (*PAIRED, "inserted", "deleted")
    for notation in (CG, CS):
        yield _outside(batch, notation, "BLOCK_LENGTH", "blockLen", kinds, kinds)


@PAF.rule(
    "PAF413",
    "matches-above-span",
    WARNING,
    default=False,
    yields_to=(
        *_YIELDS_TO,
        *("invalid-range", "invalid-no-hit", "matches-unlike-operations"),
        *("cigar-unlike-spans", "cs-unlike-spans", "ss-unlike-target"),
    ),
)
def matches_above_span(batch: PafBatch) -> Iterator[Found]:
    """Column 10, the number of matching bases, is at most the shorter of the two spans.

    Several writers put an estimate there. An amino acid of miniprot's counts as three bases.

    Bad:
        read1→90→10→50→+→chr1→500→20→70→45→50→60
                                        ^^

    Good:
        read1→90→10→50→+→chr1→500→20→70→40→50→60
    """
    r = records(batch)
    matches = r.lines["MATCHES"]
    query = span(r.query) * np.where(is_protein(batch), CODON, 1)
    target = span(r.target) * np.where(is_reversed(batch), -1, 1)
    shorter = np.minimum(query, target)

    def finding(index: int) -> Finding:
        side = r.query if query[index] < target[index] else r.target
        bases = plural(int(shorter[index]), "base")
        message = f"matches is {matches.ints[index]}, but the {side.role}'s range has {bases}"
        note = Note(side.start.through(side.end).place(index), "its start and end")
        return Finding(matches.place(index), message, related=(note,))

    yield matches.each((matches.ints > shorter) & (shorter >= 0), finding)


def _outside(
    batch: PafBatch,
    notation: Notation,
    column: str,
    label: str,
    least: tuple[str, ...],
    most: tuple[str, ...],
) -> Findings:
    """For a column that must lie between the totals of two sets of operations."""
    found = alignments(batch)[notation]
    field = records(batch).lines[column].take(found.record)
    ambiguous = np.maximum(integer_tag(batch, b"nn")[found.record], 0)
    is_above = field.ints > found.counts.total(most)
    is_below = field.ints < found.counts.total(least) - ambiguous

    def finding(index: int) -> Finding:
        total = sum_in_words(found, notation, index, most if is_above[index] else least)
        message = f"{label} is {field.ints[index]}, but {notation.key} gives {total}"
        if is_below[index] and ambiguous[index]:
            message += f", of which nn allows {ambiguous[index]} to be left out"
        note = Note(found.tag.place(index), "the operations")
        return Finding(field.place(index), message, related=(note,))

    return field.each((is_above | is_below) & is_best_witness(batch, notation), finding)
