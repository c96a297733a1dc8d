"""Sorts blocks by their first rows.

The reference's sequence comes first, then the others of its species, then the rest. Sequences
otherwise keep the order in which they first occur.
"""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from alnlint.framework import Ending, Spans, arrays
from alnlint.framework.fixes import CannotSortError, SortKeys
from alnlint.framework.model import Fix
from alnlint.framework.neighbours import batches_of, head_of

from ..format import MAF, MafBatch
from ..model.blocks import block_of, blocks, s_lines
from ..model.species import species_of
from . import extents
from .plan import is_torn, may_be_cut


def sorting(reference_species: str | None) -> Fix:
    keys = partial(_sort_keys, reference_species)
    return Fix("sort the blocks along the reference", True, sort_keys=keys)


def _sort_keys(reference_species: str | None, file: Path) -> Iterator[SortKeys]:
    reference = MAF.context_for(head_of(file), reference_species).reference
    return (_keys(batch, reference) for batch in batches_of(file, MAF))


def _keys(batch: MafBatch, reference: bytes) -> SortKeys:
    first = s_lines(batch).take(arrays.first_of_runs(block_of(batch, s_lines(batch))))
    if batch.ending is Ending.DAMAGE or may_be_cut(batch).any():
        raise CannotSortError("its last block may be cut short")
    if is_torn(batch).any() or not first.sound.all():
        raise CannotSortError("a block lacks its a line, or has a malformed first row")
    block, src = block_of(batch, first), first["SRC"]
    start, size, src_size = (field.ints for field in first.fields("START", "SIZE", "SRC_SIZE"))
    start = np.where(first["STRAND"].first_byte_in(b"-"), src_size - start - size, start)
    is_kin = species_of(src).equals(species_of(Spans.from_texts([reference])).raw(0))
    return SortKeys(
        first_line=batch.text.first_line + extents.first_lines(batch, _openings(batch))[block],
        last_line=batch.text.first_line + extents.last_lines(batch)[block],
        tier=2 - is_kin.astype(np.int64) - src.equals(reference),
        group=arrays.combine(src.hashes, src_size),  # two genomes can have a chr1
        position=2 * start + (size > 0),
    )


def _openings(batch: MafBatch) -> set[bytes]:
    """How the comments above the second block begin, to tell the first one's from the file's."""
    own = blocks(batch).first_line.line_index
    if batch.text.first_line > 1 or len(own) < 2:
        return set()
    comments = batch.all.take(slice(extents.first_lines(batch)[1], own[1]))
    return set(map(extents.opening, comments.raws())) - {b""}
