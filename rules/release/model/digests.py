"""A digest of each block that is the same in an EMF file and in the MAF converted from it."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from alnlint.framework import Batch, Ints, arrays
from alnlint.framework.model import Hashes, Table

from ...emf.format import EmfBatch
from ...emf.model.blocks import blocks
from ...emf.model.columns import widths
from ...emf.model.rows import residue_grid, rows
from ...maf.format import MafBatch
from ...maf.model import rows as maf_rows
from . import polynomial
from .sequences import first_lines, is_emf, sequences

# The residue of sequence s in alignment column c counts _SEQUENCE**s * _COLUMN**c times.
_SEQUENCE, _COLUMN = 0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4D
MOST_ENTRIES = 1 << 15
PARTS = ("names", "coordinates", "bases")


class Digests(Table):
    """An entry for each block, or for each group of blocks."""

    line: Ints  # the first one
    end_column: Ints
    names: Hashes
    coordinates: Hashes
    bases: Hashes


class BatchDigests(NamedTuple):
    """An EMF block can span batches. Its first part is the last of `begun`."""

    begun: Digests
    last_columns: int  # how many alignment columns of the last of them are in this batch
    continued_bases: int  # these two are of the rows that go on with an earlier batch's block
    continued_columns: int


def _sum_in_order(values: Hashes, block: Ints, count: int, base: int) -> Hashes:
    """For each block, its first value, plus its second times `base`, and so on."""
    place = np.arange(len(block)) - arrays.offsets(arrays.count_by(block, count))[block]
    return arrays.hash_by(block, values * polynomial.powers(base, place), count)


def _emf_bases(batch: EmfBatch) -> tuple[Hashes, Ints]:
    table, width = rows(batch), widths(batch).seqs
    block, grid = table.block[table.is_right], residue_grid(batch, table.is_right, width)
    by_row = grid.part(grid.start, grid.start + width[block]).polynomial_hashes(_SEQUENCE)
    return _sum_in_order(by_row, block, len(width), _COLUMN), arrays.count_by(block, len(width))


def _maf_bases(batch: MafBatch, count: int) -> Hashes:
    s = maf_rows.rows(batch)
    return _sum_in_order(s.text.polynomial_hashes(_COLUMN), s.block, count, _SEQUENCE)


def digests_of(batch: Batch[Any]) -> BatchDigests:
    table, lines = sequences(batch), first_lines(batch)
    count, continued = len(lines), (0, 0)
    if is_emf(batch):
        (bases, columns), is_begun = _emf_bases(batch), blocks(batch).has_data
        if batch.context.is_in_grid:
            continued = int(bases[0]), int(columns[0])
    else:
        bases, columns = _maf_bases(batch, count), np.zeros(count, np.int64)
        is_begun = np.ones(count, np.bool_)
    coordinates = arrays.keys_in(table.start, table.size, table.is_minus)
    begun = Digests(
        line=lines.line,
        end_column=lines.length + 1,
        names=_sum_in_order(table.name.hashes, table.block, count, _SEQUENCE),
        coordinates=_sum_in_order(coordinates, table.block, count, _SEQUENCE),
        bases=bases,
    )
    return BatchDigests(begun.take(is_begun), int(columns[is_begun][-1:].sum()), *continued)


def _no_digests() -> Digests:
    no_ints, no_hashes = np.zeros(0, np.int64), np.zeros(0, np.uint64)
    return Digests(no_ints, no_ints, no_hashes, no_hashes, no_hashes)


@dataclass(eq=False)
class FileDigests:
    """The digests of a whole file, in bounded memory.

    Up to MOST_ENTRIES blocks have an entry each. Past that, an entry stands for `stride` blocks.
    """

    blocks: int = 0
    stride: int = 1
    entries: Digests = field(default_factory=_no_digests)
    _last: Digests = field(default_factory=_no_digests)  # the next batch may go on with this block
    _last_columns: int = 0

    def add(self, batch: BatchDigests) -> None:
        shift = polynomial.powers(_COLUMN, np.array([self._last_columns]))
        bases = self._last.bases + shift * np.uint64(batch.continued_bases)
        self._last = replace(self._last, bases=bases)
        self._last_columns += batch.continued_columns
        if len(batch.begun):
            self._enter(Digests.joined([self._last, batch.begun.take(slice(-1))]))
            self._last, self._last_columns = batch.begun.take(slice(-1, None)), batch.last_columns

    def close(self) -> None:
        self._enter(self._last)
        self._last = self._last.take(slice(0))

    def widen(self, stride: int) -> None:
        """Lets each entry stand for at least so many blocks, which is a power of two."""
        if stride > self.stride:
            self._merge(self.entries, np.arange(len(self.entries)) * self.stride // stride)
            self.stride = stride

    def _enter(self, new: Digests) -> None:
        number = self.blocks + np.arange(len(new))
        # With its number mixed in, a block that changes places changes the sum of its group.
        numbered: dict[str, Any] = {
            part: arrays.combine(getattr(new, part), number) for part in PARTS
        }
        group = np.append(np.arange(len(self.entries)), number // self.stride)
        self._merge(Digests.joined([self.entries, replace(new, **numbered)]), group)
        self.blocks += len(new)
        while len(self.entries) > MOST_ENTRIES:
            self.widen(2 * self.stride)

    def _merge(self, digests: Digests, group: Ints) -> None:
        first = arrays.first_of_runs(group).nonzero()[0]
        sums: dict[str, Any] = {
            part: np.add.reduceat(getattr(digests, part), first) for part in PARTS
        }
        self.entries = replace(digests.take(first), **sums)
