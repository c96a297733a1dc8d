"""Sequences that are pieced together from several regions."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from alnlint.framework import ERROR, WARNING, Finding, Findings, Found, Ints, Mask, Note, arrays
from alnlint.framework.fixes import EditTable, Pieces, each_fixed, lines_deleted, lines_inserted
from alnlint.framework.model import LOWER_CASE

from ..format import EMF, EmfBatch
from ..model.blocks import blocks, lines_of
from ..model.composites import composite_notes, composites, seq_of_comps
from ..model.grammar import Subformat
from ..model.regions import (
    Regions,
    comps,
    count_in_blocks,
    has_comps,
    has_sound_heading,
    seqs,
)


def _in_whole_heading(batch: EmfBatch, regions: Regions) -> Mask:
    """Whether each line is in a compara block that reaches its DATA line."""
    return blocks(batch).has_data[regions.block] & (batch.context.subformat is Subformat.COMPARA)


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
    if not has_comps(batch):
        return
    parts, lines, seq = comps(batch), seqs(batch), seq_of_comps(batch)
    is_late = parts.is_sound & _in_whole_heading(batch, parts) & (seq >= 0)
    is_late[is_late] = lines.lines.line_index[seq[is_late]] < parts.lines.line_index[is_late]
    late = is_late.nonzero()[0]
    is_first = np.zeros(len(parts), np.bool_)
    is_first[late[arrays.first_equal(seq[late])]] = True

    def finding(first: int) -> Finding:
        count = np.count_nonzero(seq[late] == seq[first])
        return Finding(
            parts.id.place(first),
            f"the SEQ line of {parts.id.quoted(first)} comes before {count} of its COMP lines",
            related=(Note(lines.region.place(seq[first]), "the SEQ line"),),
        )

    def edits(firsts: Ints) -> EditTable:
        fix = arrays.index_in(seq[late], seq[firsts])
        own, fix = late[fix >= 0], fix[fix >= 0]
        moved = parts.lines.take(own)
        text = Pieces.of_spans(moved.part(moved.start, moved.end + 1))  # DATA follows, so it ends
        inserted = replace(lines_inserted(lines.lines.take(seq[own])), fix=fix, text=text)
        return EditTable.joined([inserted, replace(lines_deleted(moved), fix=fix)])

    yield each_fixed(
        parts.lines, is_first, finding, "move the COMP lines above the SEQ line", edits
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
    if not has_comps(batch):
        return
    parts = comps(batch)
    is_first = arrays.is_first_equal(parts.in_block(parts.id))
    is_checkable = parts.is_sound & has_sound_heading(batch)[parts.block]
    yield parts.id.report(
        is_checkable & is_first & (seq_of_comps(batch) < 0),
        lambda i: f"no SEQ line of this block is for {parts.id.quoted(i)}",
    )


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
    lines = seqs(batch)
    is_bare = lines.has_no_coordinates & _in_whole_heading(batch, lines)
    if not is_bare.any():
        return
    broken_parts = count_in_blocks(batch, comps(batch), ~comps(batch).is_sound)
    unread = blocks(batch).unknown_count + broken_parts
    yield lines.region.report(
        is_bare & (unread == 0)[lines.block] & (composites(batch).comp_count == 0),
        lambda i: f"{lines.region.quoted(i)} has no coordinates and no COMP lines",
    )


@EMF.rule("EMF215", "comment-of-other-composite", WARNING)
def comment_of_other_composite(batch: EmfBatch) -> Iterator[Found]:
    """A `###` comment names the species and the region of a SEQ line in its block.

    Otherwise the parts that it lists are not those of the block's composite.

    Bad:
        ### ant Composite_8 is: scaffold:Ant1:s9:11:11:1
            ^^^^^^^^^^^^^^^
        SEQ ant Composite_7 1 1 1
        DATA
        A
        //

    Good:
        ### ant Composite_7 is: scaffold:Ant1:s9:11:11:1
        SEQ ant Composite_7 1 1 1
        DATA
        A
        //
    """
    if not len(lines_of(batch, "note")):
        return
    notes, lines = composite_notes(batch), seqs(batch)
    block, names = blocks(batch).of(notes), notes["SPECIES"].through(notes["REGION"])
    species = notes["SPECIES"].as_lines(LOWER_CASE)
    keys = arrays.keys_in(block, species.hashes, notes["REGION"].hashes)
    seq = arrays.index_in(keys, lines.in_block(lines.species_in_lower_case, lines.region))
    yield names.report(
        (seq < 0) & has_sound_heading(batch)[block],
        lambda i: f"no SEQ line of this block is for {names.quoted(i)}",
    )


def _longer_than_parts(batch: EmfBatch, help: str | None = None) -> Findings:
    lines, parts = seqs(batch), composites(batch).comment_span
    is_checkable = lines.is_placed & _in_whole_heading(batch, lines) & (parts != 0)
    return lines.coordinates.report(
        is_checkable & (lines.span > parts),
        lambda i: f"the composite spans {lines.span[i]}, but its parts add up to {parts[i]}",
        help,
    )


@EMF.rule("EMF213", "composite-exceeds-parts", ERROR)
def composite_exceeds_parts(batch: EmfBatch) -> Iterator[Found]:
    """A composite is no longer than the parts that its `###` comment lists.

    Before release 79, Ensembl wrote ends that were too large, so there it is only a warning:
    `old-composite-exceeds-parts`.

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
    if batch.context.has_exact_composites and len(lines_of(batch, "note")):
        yield _longer_than_parts(batch)


@EMF.rule("EMF214", "old-composite-exceeds-parts", WARNING)
def old_composite_exceeds_parts(batch: EmfBatch) -> Iterator[Found]:
    """Before release 79 too, a composite is no longer than the parts that its comment lists.

    Ensembl's writer then added up the widths of the parts with their padding, so the end is wrong
    although the rows are right.

    Bad file:
        ##FORMAT (compara)
        ##DATE 2014-12-01
        ##RELEASE 78
        ### ant Composite_7 is: scaffold:Ant1:s9:11:11:1
        SEQ ant Composite_7 1 2 1
                            ^^^
        DATA
        A
        //

    Good:
        ### ant Composite_7 is: scaffold:Ant1:s9:11:11:1
        SEQ ant Composite_7 1 1 1
        DATA
        A
        //
    """
    if not batch.context.has_exact_composites and len(lines_of(batch, "note")):
        yield _longer_than_parts(batch, "Ensembl wrote such ends before release 79")
