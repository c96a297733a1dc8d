"""Names for the arrays that the engine and the rules pass around."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]
Hashes = NDArray[np.uint64]
Array = NDArray[Any]


def view(array: Array) -> memoryview:
    """What the compiled loops take. Interpreted, it gives plain ints, which cannot wrap."""
    return array.data if array.flags.c_contiguous else np.ascontiguousarray(array).data


def new_ints(count: int) -> Ints:
    return np.empty(count, np.int64)


def indexes(which: Ints | Mask | slice, count: int) -> Ints:
    """For `ndarray.take`, which is several times faster than a subscript."""
    if isinstance(which, slice):
        return np.arange(*which.indices(count))
    return (which.nonzero()[0] if which.dtype == np.bool_ else which).astype(np.int64, copy=False)


def previous(values: Array, before_first: object) -> Array:
    """For each value, the one before it."""
    shifted = np.empty_like(values)
    shifted[:1] = before_first
    shifted[1:] = values[:-1]
    return shifted


def first_of_runs(values: Array) -> Mask:
    """Where a run of equal values begins."""
    first = np.ones(len(values), np.bool_)
    first[1:] = values[1:] != values[:-1]
    return first


def running_total(values: Array, group: Ints) -> Ints:
    """The cumulative sum of `values`, starting anew with each run of `group`."""
    total = np.cumsum(values, dtype=np.int64)
    starts = first_of_runs(group)
    result: Ints = total - (total - values)[starts][np.cumsum(starts) - 1]
    return result


def total_by(group: Ints, values: Array, groups: int) -> Ints:
    """The sum of `values` for each group, in exact integers. None wraps: they stop at 2**62."""
    totals = np.zeros(groups, np.int64)
    np.add.at(totals, group, values)
    totals[np.bincount(group, np.abs(values), groups) > 2.0**62] = 2**62
    return totals


def first_equal(keys: Array) -> Ints:
    """For each key, the index at which that key first occurs."""
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    return first[inverse].astype(np.int64)


def first_in_group(group: Ints, where: Mask) -> Mask:
    """`where`, but only its first hit in each run of `group`."""
    hits = where.nonzero()[0]
    first = np.zeros(len(where), np.bool_)
    first[hits[first_of_runs(group[hits])]] = True
    return first


def combine(hashes: Hashes, numbers: Array) -> Hashes:
    """Hashes of (text, number) pairs."""
    return hashes ^ (numbers.astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15))
