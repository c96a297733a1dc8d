"""The counts of a MAF file."""

import numpy as np

from alnlint.framework import arrays
from alnlint.framework.counting import (
    AlignedRows,
    BatchCounts,
    Counter,
    Heading,
    ReferenceRows,
    count_rows,
    rows_of_species,
)
from alnlint.framework.model import decode, encode

from .format import Context, MafBatch
from .model.blocks import s_lines
from .model.rows import rows
from .model.species import species
from .model.widths import widths


def _reference(context: Context) -> str:
    return decode(context.region_species or context.first_src.partition(b".")[0])


class MafCounter(Counter[BatchCounts]):
    @staticmethod
    def heading(context: Context, _: str, /) -> Heading:
        return Heading("species", _reference(context), bool(context.region_species))

    @staticmethod
    def measure(batch: MafBatch, /) -> BatchCounts:
        s, names = rows(batch), species(batch)
        reference = batch.settings.reference_species or _reference(batch.context)
        if "." in reference:  # only the user can tell that a genome's name goes on after a dot
            prefix = encode(reference)
            is_longer = s.src.has_prefix(prefix + b".")
            names = names.part(
                names.start, np.where(is_longer, names.start + len(prefix), names.end)
            )
        table, kept = AlignedRows(s.block, names, s.text, s.lines.line), np.arange(len(s))
        if widths(batch).is_ragged.any():
            kept = kept[~widths(batch).is_ragged]
            table = AlignedRows(
                s.block[kept], names.take(kept), s.text.take(kept), table.line[kept]
            )
        is_reference = rows_of_species(table.species, reference)
        row = arrays.first_in_group(table.block, is_reference).nonzero()[0]
        at = kept[row]
        is_minus, start = s.is_minus[at], s.forward_start[at]
        end = start + s.size[at]
        origin = np.where(is_minus, end, start)
        references = ReferenceRows(row, s.src.take(at), s.src_size[at], origin, end, is_minus)
        counts = count_rows(table, references)
        counts.left_out = len(s_lines(batch)) - len(kept)
        return counts

    def add(self, measured: BatchCounts, /) -> list[BatchCounts]:
        return [measured]


COUNTER = MafCounter
