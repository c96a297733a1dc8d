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
from alnlint.scanning.arrays import Ints, Mask, new_ints, view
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
    species: Spans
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
    """What one species has over one piece."""

    sequence: Ints
    window: Ints
    species: Ints  # the index in `BatchCounts.species`
    aligned: Ints
    identical: Ints
    end: Ints  # of the block
    line: Ints  # of the species' row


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


class _Groups(NamedTuple):
    """The rows of one species in one block. `order` lists the rows group by group."""

    order: Ints
    first: Ints  # the index in `order`
    height: Ints
    row: Ints  # the first one


def _groups(block: Ints, species: Ints) -> _Groups:
    leader = arrays.first_equal(block << 32 | species)
    order = leader.argsort(kind="stable")
    first = arrays.first_of_runs(leader.take(order)).nonzero()[0]
    return _Groups(order, first, np.diff(first, append=len(order)), order.take(first))


def count_rows(rows: AlignedRows, references: ReferenceRows) -> BatchCounts:
    text, (species, _, names) = rows.text, _distinct(rows.species)
    groups, bases = _groups(rows.block, species), new_ints(len(species))
    count_kernels.count_bases(text.source.view, view(text.start), view(text.end), view(bases))
    totals = np.zeros((3, len(names)), np.int64)
    np.add.at(totals[0], species, bases)
    counts = BatchCounts(names, totals)
    if not rows.is_continued:
        totals[1] = arrays.count_by(species.take(groups.row), len(names))
        counts.blocks = int(arrays.first_of_runs(rows.block).sum())
    if len(references):
        counts.is_protein = bool((text.take(references.row).find(_ONLY_IN_PROTEINS) >= 0).any())
        counts.sequences, counts.pieces, cuts = _cut_at_windows(rows, references)
        counts.cells = _compare(rows, references, counts.pieces, cuts, groups, species)
    return counts


class _Cuts(NamedTuple):
    """Where each piece is in the text."""

    reference: Ints  # the index in `ReferenceRows`
    column: Ints
    width: Ints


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
        _Cuts(owner, column, stop - column),
    )


def _compare(
    rows: AlignedRows,
    references: ReferenceRows,
    pieces: Pieces,
    cuts: _Cuts,
    groups: _Groups,
    species: Ints,
) -> Cells:
    top, blocks = references.row.take(cuts.reference), rows.block.take(groups.row)
    first, last = (blocks.searchsorted(rows.block.take(top), side) for side in ("left", "right"))
    group, piece = arrays.ranges(first, last - first)
    row, starts = groups.row.take(group), rows.text.start
    aligned, identical = new_ints(len(row)), new_ints(len(row))
    count_kernels.compare_rows(
        rows.text.source.view,
        view(starts.take(groups.order)),
        *(view(groups.first.take(group)), view(groups.height.take(group))),
        view(starts.take(top).take(piece)),
        *(view(cuts.column.take(piece)), view(cuts.width.take(piece))),
        *(memoryview(bytearray(240)), view(aligned), view(identical)),
    )
    return Cells(
        sequence=pieces.sequence.take(piece),
        window=pieces.window.take(piece),
        species=species.take(row),
        aligned=aligned,
        identical=identical,
        end=references.end.take(cuts.reference).take(piece),
        line=rows.line.take(row),
    )
