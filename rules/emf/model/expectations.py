"""How many residues each SEQ line promises."""

from typing import NamedTuple

from alnlint.framework import Place, quote

from ..checks.composites import is_composite, parts_by_composite
from ..format import EmfBatch
from .blocks import Block, Entry
from .grammar import Subformat

ANCESTOR = b"ancestral_sequences"


class Expectation(NamedTuple):
    column: int
    span: int
    arithmetic: str
    name: str
    place: Place
    # Whether fewer residues are right: always, never, or (None) in an EPO_EXTENDED block.
    may_be_short: bool | None


class Expectations(NamedTuple):
    seqs: list[Expectation]
    is_extended: bool | None  # None: only if the rows have padding


def is_ancestor(seq: Entry) -> bool:
    return seq.species.lower() == ANCESTOR


def expectations(batch: EmfBatch, block: Block) -> Expectations:
    context = batch.context
    if context.subformat is Subformat.GENE or not block.seqs:
        return Expectations([], False)
    if context.subformat is Subformat.RESEQUENCING:
        reference = block.seqs[0]
        return Expectations([_own(0, reference, False)] if reference.is_placed else [], False)

    parts, noted = parts_by_composite(block), block.noted_composites
    regions = {seq.region for seq in block.seqs}
    are_parts_sure = all(comp.is_placed and comp.key in regions for comp in block.comps)
    has_loose_ends = not context.has_exact_composites
    found, has_composite = [], False
    for column, seq in enumerate(block.seqs):
        is_pieced = is_composite(seq, noted)
        has_composite |= is_pieced
        if seq.is_placed:
            may_be_short = has_loose_ends if is_pieced else False if is_ancestor(seq) else None
            found.append(_own(column, seq, may_be_short))
        elif seq.is_sound and not seq.start and seq.region in parts and are_parts_sure:
            spans = [part.span for part in parts[seq.region]]
            shown = " + ".join(map(str, spans)) if len(spans) <= 8 else f"{len(spans)} parts"
            arithmetic = f"its COMP lines span {shown} = {sum(spans)}"
            place = seq.place("REGION")
            found.append(
                Expectation(column, sum(spans), arithmetic, quote(seq.species), place, None)
            )
    has_ancestors = any(map(is_ancestor, block.seqs))
    if (
        context.is_extended
        or has_composite
        or (block.outline.heading["tree"] and not has_ancestors)
    ):
        return Expectations(found, True)
    return Expectations(found, False if has_ancestors else None)  # only plain EPO has ancestors


def _own(column: int, seq: Entry, may_be_short: bool | None) -> Expectation:
    arithmetic = f"its coordinates span {seq.end} - {seq.start} + 1 = {seq.span}"
    return Expectation(
        column, seq.span, arithmetic, quote(seq.species), seq.coordinates(), may_be_short
    )
