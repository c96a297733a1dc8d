"""Which records show the signs of a writer with habits of its own. A mask has a value for each."""

from alnlint.framework import Mask, arrays
from alnlint.framework.model import shared
from alnlint.framework.sides import Side

from ..format import GRAMMAR, PafBatch
from .records import records, span
from .tags import cell_keys, has_tags, tags

LONGEST_MATE = 600  # longer than the reads of any paired-end sequencer


@shared
def is_protein(batch: PafBatch) -> Mask:
    """From miniprot, whose query counts amino acids. It has written fs and st since 0.12."""
    is_new = has_tags(batch, b"np", b"fs", b"st")
    return is_new | has_tags(batch, b"np", b"da", b"do")


@shared
def holds_moves(batch: PafBatch) -> Mask:
    """For each cell, whether it is an ss tag that starts as those of nanopore signal do."""
    cells = tags(batch).cells
    is_ss = cell_keys(batch).equals(b"ss") & cells.sound
    return GRAMMAR.accepts(cells, "moves_start", where=is_ss) if is_ss.any() else is_ss


@shared
def is_signal(batch: PafBatch) -> Mask:
    """From squigualiser, squigulator or f5c, whose query counts samples."""
    r = records(batch)
    return (
        arrays.count_by(tags(batch).record, len(r.lines), holds_moves(batch)) > 0
    ) & ~r.is_no_hit


def is_reversed(batch: PafBatch) -> Mask:
    """The signal of RNA runs from tStart down to tEnd."""
    return is_signal(batch) & (span(records(batch).target) < 0)


def has_span_for_length(batch: PafBatch) -> Mask:
    """`squigualiser realign` writes the number of aligned bases for tLen."""
    target = records(batch).target
    result: Mask = is_signal(batch) & (target.size.ints == abs(span(target)))
    return result


def has_span_for_matches(batch: PafBatch) -> Mask:
    """RawHash writes one less than the query's span for matches, and the target's for blockLen."""
    r = records(batch)
    is_span: Mask = r.lines["MATCHES"].ints == span(r.query) - 1
    return is_span & has_tags(batch, b"mt", b"ci", b"sl")


def named_sides(batch: PafBatch) -> tuple[Side, Side]:
    """The target and the query, where a genome may have them.

    A query without a hit has no target, and the lengths of signal count samples and k-mers.
    """
    r, is_sequence = records(batch), ~is_signal(batch)
    return r.target.take(is_sequence & ~r.is_no_hit), r.query.take(is_sequence)


def may_be_mate(batch: PafBatch) -> Mask:
    """It is short, and has the tags of `minimap2 -x sr`, among which there is no dv."""
    r = records(batch)
    is_minimap2 = has_tags(batch, b"tp", b"cm", b"s1")
    is_minimap2 |= r.is_no_hit & has_tags(batch, b"rl")
    result: Mask = (r.query.size.ints <= LONGEST_MATE) & is_minimap2 & ~has_tags(batch, b"dv")
    return result
