"""The counts of an EMF file. Its columns are turned into rows, and then counted as MAF's are."""

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from alnlint.framework import Ints, Mask, Spans, arrays
from alnlint.framework.counting import (
    AlignedRows,
    BatchCounts,
    Counter,
    Heading,
    ReferenceRows,
    count_genes,
    count_rows,
    residues_in,
    rows_of_species,
    transposed,
)
from alnlint.framework.model import Text, decode

from .model.blocks import blocks, is_open, lines_of
from .model.columns import holds_tree, widths
from .model.context import Context, EmfBatch
from .model.grammar import Subformat
from .model.individuals import individuals
from .model.regions import has_sound_heading, seqs
from .model.rows import residue_grid, right_row_counts, rows

# Ensembl dumps the same genes three times, so each dump is a set. Its release is no part of that.
_GENE_DUMP = re.compile(r"Compara\.\d+\.(.+\.(aln|nhx?))\.emf(\.\w+)?")


class _OpenBlock(NamedTuple):
    """What the later rows of a block that spans batches are counted with."""

    species: Spans
    line: Ints
    reference: ReferenceRows  # its `origin` is where the next batch goes on


class _Measured(NamedTuple):
    # The columns of a block whose heading was in an earlier batch, one after another. Only the
    # process that sees the batches in order knows where on the reference they are.
    continued: bytes
    begun: BatchCounts
    open_block: _OpenBlock | None
    keeps_block_open: bool = False


def _reference(context: Context) -> str:
    return decode(context.region_species or context.first_species)


class EmfCounter(Counter[_Measured]):
    _open_block: _OpenBlock | None = None

    @staticmethod
    def heading(context: Context, path: str, /) -> Heading:
        if context.subformat is Subformat.GENE:
            dump = _GENE_DUMP.fullmatch(os.path.basename(path))
            return Heading("genes", part=dump[1] if dump else "")
        if context.subformat is Subformat.RESEQUENCING:
            return Heading("individuals")
        return Heading("species", _reference(context), bool(context.region_species))

    @staticmethod
    def measure(batch: EmfBatch, /) -> _Measured:
        if batch.context.subformat is Subformat.GENE:
            return _Measured(b"", _count_genes(batch), None)
        table, width, is_right = blocks(batch), widths(batch).seqs, rows(batch).is_right
        heights = right_row_counts(batch)
        columns = transposed(residue_grid(batch, is_right, width), heights, width)
        is_counted = has_sound_heading(batch) & (width > 0)
        aligned, references = _aligned_rows(
            batch, is_counted, columns.take(is_counted.repeat(width))
        )
        counts = count_rows(aligned, references)
        counts.left_out = int((table.row_count - heights * (is_counted | table.is_continued)).sum())
        return _Measured(
            continued=bytes(columns.source.view[: (heights * width)[table.is_continued].sum()]),
            begun=counts,
            open_block=_open_block(aligned, references, is_open(batch) & is_counted),
            keeps_block_open=bool((is_open(batch) & table.is_continued).any()),
        )

    def add(self, measured: _Measured, /) -> Iterator[BatchCounts]:
        block = self._open_block
        if block and measured.continued:
            count, text = len(block.line), Text(measured.continued, newlines=0)
            bounds, none = (
                np.arange(count + 1) * (len(text.data) // count),
                np.zeros(count, np.int64),
            )
            columns = Spans(text, none, bounds[:-1], bounds[1:])
            aligned = AlignedRows(none, np.arange(count), block.species, columns, block.line, True)
            yield count_rows(aligned, block.reference)
            block = block._replace(reference=_after(block.reference, columns))
        yield measured.begun
        self._open_block = block if measured.keeps_block_open else measured.open_block


def _count_genes(batch: EmfBatch) -> BatchCounts:
    lines, table = seqs(batch), blocks(batch)
    counts = count_genes(lines.block[lines.is_sound], lines.species.take(lines.is_sound))
    has_tree_line = arrays.count_by(table.of(lines_of(batch, "tree")), len(table)) > 0
    counts.blocks = int(table.has_data.sum())
    counts.trees = int((has_tree_line | holds_tree(batch)).sum())
    counts.left_out = int((~lines.is_sound).sum())
    return counts


def _aligned_rows(batch: EmfBatch, which: Mask, texts: Spans) -> tuple[AlignedRows, ReferenceRows]:
    """Those of some blocks with sound headings."""
    lines = seqs(batch).take(which[seqs(batch).block])
    if batch.context.subformat is Subformat.RESEQUENCING:
        table = individuals(batch)
        names, is_reference = table.name.take(which[table.block]), lines.start.present
    else:
        names = lines.species
        reference = batch.settings.reference_species or _reference(batch.context)
        is_reference = rows_of_species(names, reference)
    row = arrays.first_in_group(lines.block, is_reference).nonzero()[0]
    own = lines.take(row)
    # A composite of COMP lines has no coordinates, and counts as a sequence that starts with it.
    origin = np.where(own.is_minus, own.end.ints, np.maximum(own.start.ints - 1, 0))
    name = Spans.from_texts(map(b".".join, zip(own.species.raws(), own.region.raws(), strict=True)))
    return (
        AlignedRows(lines.block, np.arange(len(names)), names, texts, lines.lines.line),
        ReferenceRows(row, name, own.chr_length.ints, origin, own.end.ints, own.is_minus),
    )


def _open_block(aligned: AlignedRows, references: ReferenceRows, which: Mask) -> _OpenBlock | None:
    row = which[aligned.block].nonzero()[0]
    if not len(row):
        return None
    reference = _after(references.take(references.row >= row[0]), aligned.text)
    reference = replace(reference.detached(), row=reference.row - row[0])
    return _OpenBlock(aligned.names.take(row).detached(), aligned.line[row], reference)


def _after(reference: ReferenceRows, texts: Spans) -> ReferenceRows:
    passed = residues_in(texts.take(reference.row))
    return replace(
        reference, origin=reference.origin + np.where(reference.is_minus, -passed, passed)
    )


COUNTER = EmfCounter
