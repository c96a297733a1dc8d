"""Sequences that are pieced together from several regions."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from alnlint.authoring import ERROR, Finding, Found, Note, quote, safe_fix

from .blocks import Block, Entry, blocks
from .format import EMF, EmfBatch
from .grammar import GRAMMAR, Subformat


def parts_by_composite(block: Block) -> dict[bytes, list[Entry]]:
    parts = defaultdict(list)
    for comp in block.comps:
        parts[comp.key].append(comp)
    return dict(parts)


def noted_composites(batch: EmfBatch, block: Block) -> set[bytes]:
    """The regions that Ensembl's `###` comments describe as composites."""
    if not (rows := block.outline.heading["note"]):
        return set()
    notes = GRAMMAR.parse(batch.all.take(np.array(rows)), "composite_note")
    return set(notes.take(notes.sound)["REGION"].raws())


def is_composite(seq: Entry, noted: set[bytes]) -> bool:
    """Whether a SEQ line has Ensembl's form of composite, with coordinates of its own."""
    return bool(seq.start) and (seq.region in noted or seq.region.startswith(b"Composite_"))


def _compara_blocks(batch: EmfBatch) -> list[Block]:
    if batch.context.subformat is not Subformat.COMPARA:
        return []
    return [block for block in blocks(batch) if block.outline.data is not None]


@EMF.rule("EMF210", "comp-after-seq", ERROR, fix="safe")
def comp_after_seq(batch: EmfBatch) -> Iterator[Found]:
    """A composite's COMP lines come before its SEQ line.

    Bad:
        SEQ ant mix7
        COMP mix7 scaffold Ant1 s9 11 11 1
             ^^^^
        DATA
        A
        //

    Good:
        COMP mix7 scaffold Ant1 s9 11 11 1
        SEQ ant mix7
        DATA
        A
        //
    """
    for block in _compara_blocks(batch):
        seqs = {seq.region: seq for seq in block.seqs} if block.comps else {}
        for comp in block.comps:
            seq = seqs.get(comp.key)
            if seq and comp.is_sound and seq.row < comp.row:
                moved = seq.place().insert_line_before(comp.form.text(comp.number))
                yield Finding(
                    comp.place("COMPOSITE_ID"),
                    f"this COMP line comes after the SEQ line of {quote(comp.key)}",
                    related=(Note(seq.place("REGION"), "the SEQ line"),),
                    fix=safe_fix("move it above the SEQ line", moved, comp.place().delete_line()),
                )


@EMF.rule("EMF211", "comp-without-seq", ERROR)
def comp_without_seq(batch: EmfBatch) -> Iterator[Found]:
    """Each COMP line's composite has a SEQ line in the same block.

    Bad:
        COMP mix7 scaffold Ant1 s9 11 11 1
             ^^^^
        SEQ bee 5 300 300 1
        DATA
        A
        //

    Good:
        COMP mix7 scaffold Ant1 s9 11 11 1
        SEQ ant mix7
        DATA
        A
        //
    """
    for block in _compara_blocks(batch):
        if block.comps and block.is_heading_sound:
            regions = {seq.region for seq in block.seqs}
            for key, parts in parts_by_composite(block).items():
                if key not in regions and parts[0].is_sound:
                    message = f"no SEQ line of this block is for {quote(key)}"
                    yield Finding(parts[0].place("COMPOSITE_ID"), message)


@EMF.rule("EMF212", "composite-without-comp", ERROR)
def composite_without_comp(batch: EmfBatch) -> Iterator[Found]:
    """A SEQ line with no coordinates has COMP lines that give them.

    Bad:
        SEQ ant mix7
                ^^^^
        DATA
        A
        //

    Good:
        COMP mix7 scaffold Ant1 s9 11 11 1
        SEQ ant mix7
        DATA
        A
        //
    """
    for block in _compara_blocks(batch):
        if block.outline.heading["unknown"] or not all(comp.is_sound for comp in block.comps):
            continue
        parts = parts_by_composite(block)
        for seq in block.seqs:
            if seq.is_sound and not seq.start and seq.region not in parts:
                message = f"{quote(seq.region)} has no coordinates and no COMP lines"
                yield Finding(seq.place("REGION"), message)
