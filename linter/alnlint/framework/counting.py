"""Counts the bases of one batch: in all, and over each sequence of the reference species.

A format's module `counts` has a subclass of `Counter`. It describes a batch's rows as `AlignedRows`
and hands them to `count_rows`. tally.py adds up the results.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, NamedTuple, TypeVar

import numpy as np

from alnlint.framework.batch import Batch
from alnlint.framework.table import Table
from alnlint.scanning import arrays, count_kernels
from alnlint.scanning.arrays import Array, Ints, Mask, new_ints, view
from alnlint.scanning.spans import LOWER_CASE, Spans
from alnlint.scanning.text import Text
from alnlint.wording import decode, encode

Measured = TypeVar("Measured")
Content = Literal["species", "individuals", "genes", "pairwise"]

MOST_WINDOWS = 100
_NARROWEST_WINDOW = 32  # or a short scaffold would take more to count than to check
_LONGEST_SEQUENCE = 1 << 50  # only a faulty number is larger, and sums of those would overflow
_ONLY_IN_PROTEINS = b"EFILPQefilpq"


class Heading(NamedTuple):
    """What the head of a file says about its counts."""

    content: Content
    reference: str = ""  # the species against which it is counted
    is_reference_named: bool = False  # by a comment, and not just by standing first
    part: str = ""  # where the files of a folder are no one set, which set it belongs to


class AlignedRows(NamedTuple):
    """In file order. The rows of one block are equally wide."""

    block: Ints
    species: Ints  # the index in `names`
    names: Spans  # in order of first use. One may stand there several times.
    text: Spans
    line: Ints
    is_continued: bool = False  # the rows go on from an earlier batch, which counted their block


class ReferenceRows(Table):
    """At most one for each block. Positions are on the plus strand, from 0."""

    row: Ints  # the index in `AlignedRows`
    name: Spans  # of the sequence
    length: Ints  # 0 if the file does not give it
    origin: Ints  # where the text begins, which on the minus strand is at its higher end
    end: Ints  # of the whole block
    is_minus: Mask


class Pieces(Table):
    """The part of a reference row that lies in one window."""

    sequence: Ints  # the index in `BatchCounts.sequences`
    window: Ints
    start: Ints
    end: Ints
    line: Ints


class Cells(Table):
    """What one species has over some pieces in one window."""

    sequence: Ints
    window: Ints
    species: Ints  # the index in `BatchCounts.species`
    aligned: Ints
    identical: Ints
    end: Ints  # of the farthest block in which it has such a base, or 0
    line: Ints  # of its row there


class Sequences(NamedTuple):
    names: list[str]
    lengths: Ints
    widths: Ints  # of their windows; 0 for one that has none


@dataclass
class BatchCounts:
    species: list[str]  # in order of first sight
    totals: Ints  # three rows: the bases, blocks and genes of each species
    blocks: int = 0
    trees: int = 0
    left_out: int = 0  # lines that are too faulty to count
    is_protein: bool = False
    sequences: Sequences = field(default_factory=lambda: Sequences([], new_ints(0), new_ints(0)))
    pieces: Pieces = field(default_factory=lambda: Pieces(*np.zeros((5, 0), np.int64)))
    cells: Cells = field(default_factory=lambda: Cells(*np.zeros((7, 0), np.int64)))


class Counter(ABC, Generic[Measured]):
    """Counts one file. `measure` runs in any worker, and `add` sees its values in order."""

    @staticmethod
    @abstractmethod
    def heading(context: Any, path: str, /) -> Heading: ...

    @staticmethod
    @abstractmethod
    def measure(batch: Batch[Any], /) -> Measured: ...

    @abstractmethod
    def add(self, measured: Measured, /) -> Iterable[BatchCounts]: ...


def window_widths(lengths: Ints, ends: Ints) -> Ints:
    """Without a length, a width is a power of two, so that windows can be joined as `ends` grow."""
    least = np.maximum(-(-np.where(lengths > 0, lengths, ends) // MOST_WINDOWS), _NARROWEST_WINDOW)
    widths: Ints = np.where(lengths > 0, least, np.int64(1) << np.frexp(least - 1)[1])
    return widths


def residues_in(text: Spans) -> Ints:
    """How many positions of its sequence each row passes."""
    return text.length - text.count(b"-") - text.count(b".")


def transposed(grid: Spans, heights: Ints, widths: Ints) -> Spans:
    """The spans are the rows of some grids. Gives the columns of the first, the second, ..."""
    if heights.sum() != len(grid) or (grid.length < widths.repeat(heights)).any():
        raise ValueError("the rows do not fit the grids")
    lengths = heights.repeat(widths)
    data, starts = bytearray(int(lengths.sum())), arrays.offsets(lengths)
    count_kernels.transpose(
        grid.source.view, view(grid.start), view(heights), view(widths), memoryview(data)
    )
    return Spans(Text(data, newlines=0), np.zeros_like(starts), starts, starts + lengths)


def _distinct(names: Spans, *others: Ints) -> tuple[Ints, Ints, list[str]]:
    """The number of each name, and for each number where it first occurs and its text."""
    numbers, firsts = arrays.distinct(arrays.combine(names.hashes, *others))
    return numbers, firsts, list(map(decode, names.take(firsts).raws()))


def rows_of_species(species: Spans, name: str) -> Mask:
    """Whatever the case, since Ensembl's comments and its older rows have a capital."""
    wanted = encode(name).lower()
    result: Mask = species.length == len(wanted)
    result[result] = species.take(result).as_lines(LOWER_CASE).equals(wanted)
    return result


def count_genes(block: Ints, species: Spans) -> BatchCounts:
    number, _, names = _distinct(species)
    is_first = arrays.first_equal(block * len(names) + number) == np.arange(len(block))
    blocks, genes = (arrays.count_by(number, len(names), where) for where in (is_first, None))
    return BatchCounts(names, np.array([np.zeros_like(genes), blocks, genes]))


def count_pairs(targets: Spans, lengths: Ints, aligned: Ints) -> BatchCounts:
    """For the records of a pairwise format, whose one species is the query."""
    lengths = np.minimum(lengths, _LONGEST_SEQUENCE)
    sequence, firsts, names = _distinct(targets, lengths)
    sums = arrays.total_by(sequence, np.clip(aligned, 0, lengths), len(names))
    return pair_counts(names, lengths[firsts], sums, blocks=len(targets))


def pair_counts(names: Sequence[str], lengths: Ints, aligned: Ints, blocks: int) -> BatchCounts:
    none = np.zeros(len(names), np.int64)
    return BatchCounts(
        species=["query"],
        totals=np.array([[aligned.sum()], [blocks], [0]]),
        blocks=blocks,
        sequences=Sequences(list(names), np.minimum(lengths, _LONGEST_SEQUENCE), none),
        cells=Cells(np.arange(len(names)), none, none, aligned, none, none, none),
    )


class _LinkedRows(NamedTuple):
    """The kernel unpacks the columns in this order."""

    start: Ints  # of the text
    species: Ints  # the index in `BatchCounts.species`
    line: Ints
    following: Ints  # the next row of its species in its block, or -1
    is_first: Array  # 1 if no row of its species comes before it in its block


def count_rows(rows: AlignedRows, references: ReferenceRows) -> BatchCounts:
    numbers, _, names = _distinct(rows.names)
    text, species, count = rows.text, numbers.take(rows.species), len(rows.block)
    counts = BatchCounts(names, np.zeros((3, len(names)), np.int64))
    linked = _LinkedRows(text.start, species, rows.line, new_ints(count), np.empty(count, np.uint8))
    bases, blocks, _ = counts.totals
    count_kernels.count_bases(text.source.view, *map(view, (text.start, text.end, species, bases)))
    latest = np.full(len(names), -1, np.int64)
    count_kernels.link_paralogs(
        *map(view, (rows.block, species, latest, linked.following, linked.is_first, blocks))
    )
    if rows.is_continued:
        blocks[:] = 0
    else:
        counts.blocks = int(np.count_nonzero(arrays.first_of_runs(rows.block)))
    if len(references):
        counts.is_protein = bool((text.take(references.row).find(_ONLY_IN_PROTEINS) >= 0).any())
        counts.sequences, counts.pieces, cuts = _cut_at_windows(rows, references)
        counts.cells = _compare(rows, linked, references, counts, cuts)
    return counts


class _Cuts(NamedTuple):
    """Where each piece is in the text."""

    reference: Ints  # the index in `ReferenceRows`
    column: Ints
    stop: Ints


def _cut_at_windows(rows: AlignedRows, table: ReferenceRows) -> tuple[Sequences, Pieces, _Cuts]:
    text, length = rows.text.take(table.row), np.minimum(table.length, _LONGEST_SEQUENCE)
    sequence, firsts, names = _distinct(table.name, length)
    residues = residues_in(text)
    low = np.minimum(table.origin, _LONGEST_SEQUENCE) - residues * table.is_minus
    high, ends = low + residues, np.zeros(len(names), np.int64)
    np.maximum.at(ends, sequence, high)
    widths = window_widths(length[firsts], ends)
    # Whatever a faulty row has beyond its sequence goes to the window at that end.
    width, limit = widths[sequence], np.where(length > 0, length, np.maximum(ends[sequence], 1))
    lowest, highest = (np.clip(at, 0, limit - 1) // width for at in (low, high - 1))
    number, owner = arrays.ranges(np.zeros_like(low), np.maximum(highest - lowest, 0) + 1)
    is_minus, low, high, width = table.is_minus[owner], low[owner], high[owner], width[owner]
    window = np.where(is_minus, np.maximum(highest, lowest)[owner] - number, lowest[owner] + number)
    start, end = np.maximum(low, window * width), np.minimum(high, (window + 1) * width)
    passed = np.where(is_minus, high - end, start - low) * (number > 0)
    column = new_ints(len(owner))
    count_kernels.pass_residues(
        text.source.view, view(text.start[owner]), view(passed), view(column)
    )
    stop = np.where(arrays.last_of_runs(owner), text.length[owner], np.roll(column, -1))
    end, line = np.minimum(end, limit[owner]), rows.line[table.row][owner]
    return (
        Sequences(names, length[firsts], widths),
        Pieces(sequence[owner], window, start, end, line),
        _Cuts(owner, column, stop),
    )


def _compare(
    rows: AlignedRows,
    linked: _LinkedRows,
    references: ReferenceRows,
    counts: BatchCounts,
    cuts: _Cuts,
) -> Cells:
    sequence, window = counts.pieces.sequence, counts.pieces.window
    opens_window = arrays.first_of_runs(sequence) | arrays.first_of_runs(window)
    top, end = references.row.take(cuts.reference), references.end.take(cuts.reference)
    first, last = (
        rows.block.searchsorted(rows.block.take(top), side) for side in ("left", "right")
    )
    starts = linked.start.take(top)
    pieces: list[Array] = [
        opens_window.view(np.uint8),
        first,
        last,
        starts,
        cuts.column,
        cuts.stop,
        end,
    ]
    most = min(int((last - first).sum()), int(opens_window.sum()) * len(counts.species))
    cells, latest = np.empty((6, most), np.int64), np.full(len(counts.species), -1, np.int64)
    count = count_kernels.compare_rows(
        rows.text.source.view,
        tuple(map(view, linked)),
        tuple(map(view, pieces)),
        tuple(map(view, cells)),
        view(latest),
        memoryview(bytearray(240)),
    )
    piece, *others = cells[:, :count]
    return Cells(sequence.take(piece), window.take(piece), *others)
