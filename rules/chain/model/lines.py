"""The lines that shape chains, each with what precedes it.

Nearly every line of a file is a row between two rows, and tells nothing about its structure. So of
a run of sound rows with gaps, these tables hold only the first and the last.
"""

import numpy as np

from alnlint.framework import Ints, Mask, Parsed, arrays
from alnlint.framework.model import Array, Table, shared

from ..format import ChainBatch
from ..grammar import Role, roles


class Lines(Table):
    """Some of the lines of a batch. `previous` is the role of the one before among such lines."""

    line_index: Ints  # in `batch.all`
    role: Array
    previous: Array

    def parsed(self, batch: ChainBatch, which: Ints | Mask) -> Parsed:
        return batch.all.take(self.line_index[which])


@shared
def role_of_line(batch: ChainBatch) -> Array:
    return roles(batch.all)


def broken_lines(batch: ChainBatch, role: Role) -> Parsed:
    broken = batch.broken()
    return broken.take(role_of_line(batch)[broken.line_index] == role)


def _lines_among(batch: ChainBatch, indexes: Ints, least: Role, before: Role) -> Lines:
    indexes = indexes[role_of_line(batch).take(indexes) >= least.value]
    role = role_of_line(batch).take(indexes)
    return Lines(indexes, role, arrays.previous(role, before))


@shared
def content(batch: ChainBatch) -> Lines:
    """Every line but comments."""
    is_row = is_one_of(role_of_line(batch), Role.ROW)
    is_kept = np.ones(len(is_row), np.bool_)
    is_kept[1:-1] = ~(is_row[:-2] & is_row[1:-1] & is_row[2:])
    return _lines_among(batch, np.flatnonzero(is_kept), Role.BLANK, batch.context.line)


@shared
def data(batch: ChainBatch) -> Lines:
    """Headers and rows."""
    return _lines_among(batch, content(batch).line_index, Role.HEADER, batch.context.data)


def is_one_of(role: Array, *wanted: Role) -> Mask:
    result: Mask = role == wanted[0].value
    for other in wanted[1:]:
        result |= role == other.value
    return result


def role_before(batch: ChainBatch, indexes: Ints) -> Array:
    """For some indexes into `batch.all`, the role of the line before, not counting comments."""
    lines = content(batch)
    roles_so_far: Array = np.append(np.int8(batch.context.line), lines.role)
    return roles_so_far.take(lines.line_index.searchsorted(indexes))
