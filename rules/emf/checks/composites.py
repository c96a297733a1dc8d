"""Sequences that are pieced together from several regions."""

from collections import defaultdict
from collections.abc import Container, Iterator

from alnlint.framework import ERROR, Finding, Found, Note, quote, safe_fix

from ..format import EMF, EmfBatch
from ..model.blocks import Block, Entry, blocks
from ..model.grammar import Subformat


def parts_by_composite(block: Block) -> dict[bytes, list[Entry]]:
    parts = defaultdict(list)
    for comp in block.comps:
        parts[comp.key].append(comp)
    return dict(parts)


def is_composite(seq: Entry, noted: Container[bytes]) -> bool:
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
        for key, parts in parts_by_composite(block).items():
            seq = seqs.get(key)
            late = [comp for comp in parts if seq and comp.is_sound and seq.row < comp.row]
            if seq and late:
                moved = [
                    seq.place().insert_line_before(comp.form.text(comp.number)) for comp in late
                ]
                removed = [comp.place().delete_line() for comp in late]
                yield Finding(
                    late[0].place("COMPOSITE_ID"),
                    f"the SEQ line of {quote(key)} comes before {len(late)} of its COMP lines",
                    related=(Note(seq.place("REGION"), "the SEQ line"),),
                    fix=safe_fix("move the COMP lines above the SEQ line", *moved, *removed),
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


@EMF.rule("EMF213", "composite-exceeds-parts", ERROR)
def composite_exceeds_parts(batch: EmfBatch) -> Iterator[Found]:
    """A composite is no longer than the parts that its `###` comment lists.

    Before release 79, Ensembl wrote ends that were too large, so those files are not checked.

    Bad:
        ### ant Composite_7 is: scaffold:Ant1:s9:11:11:1
        SEQ ant Composite_7 1 2 1
                            ^^^
        DATA
        A
        C
        //

    Good:
        ### ant Composite_7 is: scaffold:Ant1:s9:11:11:1 + scaffold:Ant1:s4:5:9:-1
        SEQ ant Composite_7 1 2 1
        DATA
        A
        C
        //
    """
    for block in _compara_blocks(batch) if batch.context.has_exact_composites else ():
        noted = block.noted_composites
        for seq in block.seqs if noted else ():
            if seq.is_placed and (parts := noted.get(seq.region)) and seq.span > parts:
                message = f"the composite spans {seq.span}, but its parts add up to {parts}"
                yield Finding(seq.coordinates(), message)
