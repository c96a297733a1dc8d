"""The counts of a MAF file."""

import numpy as np

from alnlint.framework import Spans, arrays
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
from .model.species import species_of
from .model.widths import widths


def _reference(context: Context) -> str:
    return decode(context.region_species or context.first_src.partition(b".")[0])


def _species(src: Spans, reference: str) -> Spans:
    """Only the user can tell that a genome's name goes on after a dot."""
    names, prefix = species_of(src), encode(reference)
    is_reference = src.has_prefix(prefix + b".")
    return names.part(names.start, np.where(is_reference, names.start + len(prefix), names.end))


class MafCounter(Counter[BatchCounts]):
    @staticmethod
    def heading(context: Context, _: str, /) -> Heading:
        return Heading("species", _reference(context), bool(context.region_species))

    @staticmethod
    def measure(batch: MafBatch, /) -> BatchCounts:
        s, is_kept = rows(batch), ~widths(batch).is_ragged
        reference = batch.settings.reference_species or _reference(batch.context)
        lines = s.lines.take(is_kept)
        # A batch has far fewer srcs than rows, so each is looked at once.
        number, first = arrays.distinct(lines["SRC"].hashes)
        names = _species(lines["SRC"].take(first), reference)
        table = AlignedRows(s.block[is_kept], number, names, lines["TEXT"], lines.line)
        is_reference = rows_of_species(names, reference).take(number)
        row = arrays.first_in_group(table.block, is_reference).nonzero()[0]
        at = s.lines.line_index.searchsorted(lines.line_index[row])
        is_minus, start = s.is_minus[at], s.forward_start[at]
        end = start + s.size[at]
        origin = np.where(is_minus, end, start)
        references = ReferenceRows(row, s.src.take(at), s.src_size[at], origin, end, is_minus)
        counts = count_rows(table, references)
        counts.left_out = len(s_lines(batch)) - len(lines)
        return counts

    def add(self, measured: BatchCounts, /) -> list[BatchCounts]:
        return [measured]


COUNTER = MafCounter
