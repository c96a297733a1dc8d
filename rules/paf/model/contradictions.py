"""The operations whose claims the genomes contradict."""

from collections.abc import Iterator, Mapping

import numpy as np

from alnlint.framework import Ints, Mask, Spans, arrays
from alnlint.framework.genomes import NO_GENOME
from alnlint.framework.model import Array, Table, shared
from alnlint.framework.placement import DEFINITE, Placement
from alnlint.framework.sides import QUERY, TARGET

from ..format import PafBatch
from .claims import TAG, Claims, claims
from .operations import CG, CS, Notation, alignments
from .references import placements
from .steps import Steps, steps
from .sums import fits_spans

_ALL_BUT_CASE = 0xFF ^ ord("a") ^ ord("A")


class Contradictions(Table):
    """The first contradicted base of an operation, or of a tag."""

    record: Ints
    start: Ints  # of the operation, in the batch's text
    end: Ints
    target_offset: Ints  # where the operation begins, along the alignment
    query_offset: Ints
    within: Ints  # how many bases of the operation come before this one
    role: Array  # the side that a spelt base is held against; empty if two sides were compared
    bases: Array  # two for each row: the target's or the spelt one, then the other
    operations: Ints  # how many operations the row stands for


def _nothing() -> Contradictions:
    none = np.empty(0, np.int64)
    return Contradictions(
        record=none,
        start=none,
        end=none,
        target_offset=none,
        query_offset=none,
        within=none,
        role=np.empty(0, str),
        bases=np.empty(0, "S2"),
        operations=none,
    )


def _faulty_bases(first: Array, second: Array, are_equal: bool) -> Ints:
    is_unlike = (first ^ second) & _ALL_BUT_CASE != 0
    offsets = (is_unlike if are_equal else ~is_unlike).nonzero()[0]
    first, second = DEFINITE[first[offsets]], DEFINITE[second[offsets]]
    return np.compress((first > 0) & (second > 0) & ((first == second) != are_equal), offsets)


def _by_genome_and_strand(
    some: Claims, record: Ints, placed: Mapping[str, Placement]
) -> Iterator[Claims]:
    """The claims that can be checked, in groups whose bases can be read together."""
    group, is_known = np.zeros(len(some.step), np.int64), np.ones(len(some.step), np.bool_)
    for side in (placed[source] for source in some.sources if source != TAG):
        genome = side.genome[record[some.step]]
        is_known &= genome != NO_GENOME
        group = (group * len(side.genomes) + genome) * 2 + side.is_minus[record[some.step]]
    for number in np.unique(group[is_known]):
        yield from some.take((is_known & (group == number)).nonzero()[0]).in_parts()


def _check(
    some: Claims, of: Steps, record: Ints, placed: Mapping[str, Placement]
) -> Contradictions:
    def bases(source: str, start: Ints) -> Array:
        if source != TAG:
            return placed[source].bases(record[some.step], start, some.length)
        spelt = of.text.take(some.step).part(start, start + some.length)
        return np.frombuffer(spelt.as_lines().source.data, np.uint8)

    first, second = map(bases, some.sources, some.starts)
    faulty = _faulty_bases(first, second, some.are_equal)
    line_starts = arrays.offsets(some.length + 1)
    run = line_starts.searchsorted(faulty, "right") - 1
    faulty, run = faulty[arrays.first_of_runs(run)], run[arrays.first_of_runs(run)]
    step, role = some.step[run], some.sources[1]
    return Contradictions(
        record=record[step],
        start=of.text.start[step],
        end=of.text.end[step],
        target_offset=of.offset[TARGET][step],
        query_offset=of.offset[QUERY][step],
        within=some.starts[1][run] + faulty - line_starts[run] - of.offset[role][step],
        role=np.full(len(run), role if TAG in some.sources else ""),
        bases=DEFINITE[np.column_stack((first[faulty], second[faulty]))].view("S2").ravel(),
        operations=np.ones(len(run), np.int64),
    )


def _first_of_each_record(tables: list[Contradictions]) -> Contradictions:
    found = Contradictions.joined([_nothing(), *tables])
    found = found.take(np.lexsort((found.role, found.within, found.start)))
    found = found.take(arrays.first_of_runs(found.start))
    firsts = arrays.first_of_runs(found.record).nonzero()[0]
    result = found.take(firsts)
    result.operations = np.add.reduceat(found.operations, firsts)
    return result


def contradicted(
    texts: Spans, records: Ints, notation: Notation, placed: Mapping[str, Placement]
) -> Contradictions:
    """A row for each record that is contradicted. Each text must fit its record's ranges."""
    found = []
    for some in steps(texts, notation):
        record = records[some.owner]
        checked = [
            _check(part, some, record, placed)
            for claimed in claims(some, notation)
            if len(claimed.step)
            for part in _by_genome_and_strand(claimed, record, placed)
        ]
        found.append(_first_of_each_record(checked))
    return _first_of_each_record(found)


@shared
def contradictions(batch: PafBatch) -> dict[Notation, Contradictions]:
    has_bases: Mask = np.any([p.genome != NO_GENOME for p in placements(batch).values()], axis=0)
    result = {}
    for notation in (CG, CS):
        found = alignments(batch)[notation]
        is_chosen = fits_spans(batch, found) & has_bases[found.record]
        if notation is CG:  # an M claims nothing
            is_chosen &= found.counts.equal + found.counts.unequal > 0
        texts, records = found.text.take(is_chosen), found.record[is_chosen]
        result[notation] = contradicted(texts, records, notation, placements(batch))
    return result
