"""The aligned sequences of a batch, as one table for EMF and for MAF."""

from typing import Any

import numpy as np

from alnlint.framework import Batch, Ints, Mask, Spans
from alnlint.framework.model import Table, shared

from ...emf.format import EmfBatch
from ...emf.model import blocks as emf_blocks
from ...emf.model.context import Context
from ...emf.model.grammar import Subformat
from ...emf.model.regions import seqs
from ...maf.format import MafBatch
from ...maf.model import blocks as maf_blocks
from ...maf.model.rows import rows


class Sequences(Table):
    """An entry for each SEQ line or sound `s` line."""

    block: Ints  # the index in the format's own table of blocks
    name: Spans  # `species.region`, as MAF writes it; only for comparing
    field: Spans  # where the file names the region
    is_placed: Mask
    start: Ints  # on the plus strand, from 0
    size: Ints
    is_minus: Mask
    length: Spans  # chr_length, which may be absent, or srcSize


def is_emf(batch: Batch[Any]) -> bool:
    return isinstance(batch.context, Context)


def is_genome_alignment(batch: Batch[Any]) -> bool:
    return not is_emf(batch) or batch.context.subformat is Subformat.COMPARA


@shared
def sequences(batch: Batch[Any]) -> Sequences:
    return _of_emf(batch) if is_emf(batch) else _of_maf(batch)


def first_lines(batch: Batch[Any]) -> Spans:
    """The first line of each block in the batch."""
    if is_emf(batch):
        return batch.all.take(emf_blocks.blocks(batch).first_line)
    return maf_blocks.blocks(batch).first_line


def _of_emf(batch: EmfBatch) -> Sequences:
    lines = seqs(batch)
    return Sequences(
        block=lines.block,
        name=_joined_by_dot(lines.species, lines.region),
        field=lines.region,
        is_placed=lines.is_placed,
        start=lines.start.ints - 1,
        size=lines.span,
        is_minus=lines.is_minus,
        length=lines.chr_length,
    )


def _of_maf(batch: MafBatch) -> Sequences:
    s = rows(batch)
    return Sequences(
        block=s.block,
        name=s.src,
        field=s.src,
        is_placed=s.is_in_range,
        start=s.forward_start,
        size=s.size,
        is_minus=s.is_minus,
        length=s.lines["SRC_SIZE"],
    )


def _joined_by_dot(left: Spans, right: Spans) -> Spans:
    alternating = np.arange(2 * len(left)).reshape(2, -1).T.ravel()
    copy = Spans.joined([left, right]).take(alternating).as_lines()
    np.frombuffer(copy.source.data, np.uint8)[copy.end[::2]] = ord(".")
    return copy.take(slice(0, None, 2)).through(copy.take(slice(1, None, 2)))
