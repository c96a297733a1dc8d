"""Names for the arrays that are passed around, and for the numpy idioms that models use.

A `group` array gives each item the number of its group, such as the block of each row.
"""

from typing import Any

import numpy as np

from alnlint.scanning import kernels

# numpy.typing has a shorter name for these, and is slow to import.
Ints = np.ndarray[Any, np.dtype[np.int64]]
Mask = np.ndarray[Any, np.dtype[np.bool_]]
Hashes = np.ndarray[Any, np.dtype[np.uint64]]
Array = np.ndarray[Any, np.dtype[Any]]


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


def is_all(which: Ints | Mask | slice, count: int) -> bool:
    """Whether it is a mask that takes everything. Counting is several times faster than `all`."""
    is_mask = not isinstance(which, slice) and which.dtype == np.bool_
    return is_mask and np.count_nonzero(which) == count  # type: ignore[arg-type]


def previous(values: Array, before_first: object) -> Array:
    """For each value, the one before it."""
    shifted = np.empty_like(values)
    shifted[:1] = before_first
    shifted[1:] = values[:-1]
    return shifted


def first_of_runs(values: Array) -> Mask:
    """Where a run of equal values begins: [4, 4, 9] gives [True, False, True]."""
    first = np.empty(len(values), np.bool_)
    first[:1] = True
    first[1:] = values[1:] != values[:-1]
    return first


def last_of_runs(values: Array) -> Mask:
    """Where a run of equal values ends: [4, 4, 9] gives [False, True, True]."""
    return first_of_runs(values[::-1])[::-1]


def running_total(values: Array, group: Ints) -> Ints:
    """The cumulative sum of `values`, starting anew with each run of `group`."""
    total = np.cumsum(values, dtype=np.int64)
    starts = first_of_runs(group)
    result: Ints = total - (total - values)[starts][np.cumsum(starts) - 1]
    return result


def total_by(group: Ints, values: Array, groups: int) -> Ints:
    """The sum of `values` for each group, in exact integers. A sum stops at 2**62."""
    totals = np.zeros(groups, np.int64)
    np.add.at(totals, group, values)
    totals[np.bincount(group, np.abs(values), groups) > 2.0**62] = 2**62
    return totals


def hash_by(group: Ints, hashes: Hashes, groups: int) -> Hashes:
    """One hash for each group, whatever the order of its items."""
    sums = np.zeros(groups, np.uint64)
    np.add.at(sums, group, hashes)
    return sums


def _as_hashes(values: Array) -> Hashes:
    has_the_bits = values.dtype in (np.int64, np.uint64) and values.flags.aligned
    return values.view(np.uint64) if has_the_bits else values.astype(np.uint64)


def _stirred(values: Hashes) -> Hashes:
    stirred = np.empty(len(values), np.uint64)
    kernels.stir(view(_as_hashes(values)), view(stirred))
    return stirred


def key_table(least_keys: int) -> tuple[Array, Hashes]:
    """The empty `slots` and `known` for `intern`, with room for so many keys."""
    capacity = 1 << max(least_keys - 1, 0).bit_length()
    return np.zeros(2 * capacity, np.uint32), np.empty(capacity, np.uint64)


def intern(keys: Array, slots: Array, known: Hashes, count: int) -> tuple[Ints, Ints]:
    """As `distinct`, going on from a table of `count` keys that has room for all of these."""
    numbers, firsts = new_ints(len(keys)), new_ints(len(keys))
    total = kernels.intern(
        view(_as_hashes(keys)), view(slots), view(known), count, view(numbers), view(firsts)
    )
    return numbers, firsts[: total - count].copy()


def distinct(keys: Array) -> tuple[Ints, Ints]:
    """Numbers the keys in order of first sight, and gives the index at which each first occurs.

    [7, 7, 3, 7] gives [0, 0, 1, 0] and [0, 2]. This is faster than sorting.
    """
    return intern(keys, *key_table(len(keys)), count=0)


def first_equal(keys: Array) -> Ints:
    """For each key, the index at which that key first occurs: [7, 3, 7] gives [0, 1, 0]."""
    numbers, firsts = distinct(keys)
    return firsts.take(numbers)


def is_first_equal(keys: Array) -> Mask:
    """Where a key occurs for the first time: [7, 3, 7] gives [True, True, False]."""
    is_first = np.zeros(len(keys), np.bool_)
    is_first[distinct(keys)[1]] = True
    return is_first


def count_equal(keys: Array) -> Ints:
    """For each key, how often it occurs: [7, 3, 7] gives [2, 1, 2]."""
    numbers = distinct(keys)[0]
    return np.bincount(numbers).take(numbers)


def index_in(keys: Array, known: Array) -> Ints:
    """For each key, the index of the first equal one in `known`, or -1."""
    first = first_equal(np.concatenate((known, keys)))[len(known) :]
    return np.where(first < len(known), first, -1)


def count_by(group: Ints, groups: int, where: Mask | None = None) -> Ints:
    """For each group, how many items it has, or how many at which `where` holds."""
    return np.bincount(group if where is None else group[where], minlength=groups)


def ranges(first: Ints, count: Ints) -> tuple[Ints, Ints]:
    """All the numbers in some ranges, and the index of the range that each is in.

    first = [10, 20] and count = [2, 1] give [10, 11, 20] and [0, 0, 1].
    """
    owner = np.repeat(np.arange(len(count)), count)
    return np.arange(len(owner)) + (first + count - np.cumsum(count)).take(owner), owner


def last_at_or_before(marks: Ints, count: int) -> Ints:
    """For each number below `count`, the index of the last of the ascending marks that it reaches.

    marks = [1, 3] and count = 5 give [-1, 0, 0, 1, 1].
    """
    bounds = np.concatenate(((0,), marks, (count,)))
    return np.arange(-1, len(marks)).repeat(bounds[1:] - bounds[:-1])


def first_in_group(group: Ints, where: Mask) -> Mask:
    """`where`, but only its first hit in each run of `group`."""
    hits = where.nonzero()[0]
    first = np.zeros(len(where), np.bool_)
    first[hits[first_of_runs(group[hits])]] = True
    return first


def combine(hashes: Hashes, *others: Array) -> Hashes:
    """One hash for each tuple of a hash and further hashes or integers."""
    for values in others:
        hashes = _stirred(hashes) ^ _as_hashes(values)
    return _stirred(hashes)


def offsets(counts: Ints) -> Ints:
    """Where each group starts if they stand one after another: [2, 1, 3] gives [0, 2, 3]."""
    return np.cumsum(counts) - counts


def keys_in(group: Ints, *hashes: Array) -> Hashes:
    """A key for each item that is equal only for items with the same group and values."""
    return combine(group.astype(np.uint64), *hashes)
