"""For pairwise formats: finds the records whose aligned bases are no more alike than chance.

Such a record says only which bases are aligned, and not whether they are equal, so no one base
can contradict it. A long record is judged by a sample.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from alnlint.findings import Finding, Findings
from alnlint.framework.genome_matches import NO_GENOME
from alnlint.framework.placement import DEFINITE, Placement
from alnlint.framework.settings import Settings
from alnlint.framework.sides import ROLES, Side, genomes_of
from alnlint.framework.table import Table
from alnlint.scanning import arrays
from alnlint.scanning.arrays import Ints, Mask

_WINDOWS, _WINDOW_BASES = 8, 64
_FEWEST_BASES = 30
_CHANCE = 0.3  # above a quarter, since genomes are richer in some bases
_DEVIATIONS = 3
_LEAST_REAL_IDENTITY = 0.5


class Runs(Table):
    """The stretches without gaps of some records, in order. Offsets count along the alignment."""

    record: Ints
    target_offset: Ints
    query_offset: Ints
    length: Ints


def has_both_genomes(settings: Settings) -> bool:
    return all(any(genome.fetch for genome in genomes_of(settings, role)) for role in ROLES)


def _sample(runs: Runs, records: int) -> Runs:
    """The parts of the runs in some evenly spread windows. Those of a short record touch."""
    total = arrays.total_by(runs.record, runs.length, records)[:, np.newaxis]
    bounds = (
        arrays.offsets(total.ravel())[:, np.newaxis] + total * np.arange(_WINDOWS + 1) // _WINDOWS
    )
    low = bounds[:, :-1].ravel()
    high = np.minimum(bounds[:, 1:].ravel(), low + _WINDOW_BASES)
    run_start = arrays.offsets(runs.length)
    run_end = run_start + runs.length
    first = run_end.searchsorted(low, "right")
    run, window = arrays.ranges(first, np.maximum(run_start.searchsorted(high) - first, 0))
    start = np.maximum(low[window], run_start[run])
    length, skipped = np.minimum(high[window], run_end[run]) - start, start - run_start[run]
    parts = Runs(
        runs.record[run],
        runs.target_offset[run] + skipped,
        runs.query_offset[run] + skipped,
        length,
    )
    return parts.take(length > 0)


def _by_genomes_and_strand(runs: Runs, target: Placement, query: Placement) -> Iterator[Runs]:
    group = ((target.genome * len(query.genomes) + query.genome) * 2 + query.is_minus)[runs.record]
    return (runs.take(group == number) for number in np.unique(group))


def _count_equal(runs: Runs, target: Placement, query: Placement) -> tuple[Ints, Ints]:
    """For each record, how many pairs of definite bases are equal, and how many there are."""
    equal, compared = np.zeros((2, len(target.start)), np.int64)
    for some in _by_genomes_and_strand(runs, target, query):
        first = DEFINITE.take(target.bases(some.record, some.target_offset, some.length))
        second = DEFINITE.take(query.bases(some.record, some.query_offset, some.length))
        is_definite, starts = (first > 0) & (second > 0), arrays.offsets(some.length + 1)
        for counts, where in ((equal, is_definite & (first == second)), (compared, is_definite)):
            np.add.at(counts, some.record, np.add.reduceat(where, starts, dtype=np.int64))
    return equal, compared


def _is_above_chance(equal: Ints, compared: Ints) -> Mask:
    by_luck = _CHANCE * compared + _DEVIATIONS * np.sqrt(_CHANCE * (1 - _CHANCE) * compared)
    result: Mask = equal >= np.minimum(by_luck, _LEAST_REAL_IDENTITY * compared)
    return result


def like_chance(
    runs: Runs, target: Placement, query: Placement, written: Side, convention: str
) -> Findings:
    """The runs must lie within their records' ranges, and those within their sequences.

    `written` is the query as the file has it. `convention` says how the format counts on `-`.
    """
    has_bases = (target.genome != NO_GENOME) & (query.genome != NO_GENOME)
    runs = _sample(runs.take(has_bases[runs.record]), len(has_bases))
    equal, compared = _count_equal(runs, target, query)
    is_faulty = (compared >= _FEWEST_BASES) & ~_is_above_chance(equal, compared)
    runs, size = runs.take(is_faulty[runs.record]), written.size.ints

    def matches_if(moved: Placement) -> Mask:
        equal, compared = _count_equal(runs, target, moved)
        result: Mask = (compared >= _FEWEST_BASES) & (3 * equal >= 2 * compared)
        return result

    mirrored = query.shifted(size - query.start - query.end)
    is_mirrored = query.is_minus & matches_if(mirrored)
    is_other_strand = matches_if(replace(query, is_minus=~query.is_minus))

    def finding(record: int) -> Finding:
        message = (
            f"only {equal[record]} of {compared[record]} compared bases are equal in the two"
            " genomes, which is no better than chance"
        )
        place, labels = written.start.through(written.end).place(record), written.labels
        if is_mirrored[record]:
            start, end = (size[record] - one.ints[record] for one in (written.end, written.start))
            help = f"{convention}: {labels.start} and {labels.end} should be {start} and {end}"
            return Finding(
                place, f"{message}; they match with the minus strand counted the other way", help
            )
        if is_other_strand[record]:
            return Finding(place, f"{message}; they match on the query's other strand")
        return Finding(place, message, "the coordinates may be off, or of another assembly")

    return written.start.each(is_faulty, finding)
