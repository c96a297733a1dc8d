"""What the twelve columns say about each other, and about those of other records."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import ERROR, Finding, Findings, Found, Mask, arrays
from alnlint.framework.lengths import Lengths, NamedLengths, OneLengthEach
from alnlint.framework.sides import Side, range_faults

from ..format import PAF, PafBatch
from ..model.dialects import (
    LONGEST_MATE,
    has_span_for_length,
    has_span_for_matches,
    is_reversed,
    may_be_mate,
)
from ..model.records import NO_HIT, is_valid_range, records

_HIGHEST_MAPQ = 255  # it stands for a missing value
_FURTHEST_WRAP = 1 << 24  # how far below zero a coordinate is believed to have gone
_ZERO_WITHOUT_HIT = {
    "QUERY_START": "qStart",
    "QUERY_END": "qEnd",
    "TARGET_LENGTH": "tLen",
    "TARGET_START": "tStart",
    "TARGET_END": "tEnd",
    "MATCHES": "matches",
    "BLOCK_LENGTH": "blockLen",
}


def wrap_advice(value: int) -> str | None:
    """Help for a number that is what an unsigned integer makes of a small negative one."""
    for bits in (32, 64):
        if -_FURTHEST_WRAP <= value - 2**bits < 0:
            return f"this is {value - 2**bits}, wrapped around in {bits} bits"
    return None


@PAF.rule("PAF201", "invalid-range", ERROR, yields_to=("invalid-no-hit",))
def invalid_range(batch: PafBatch) -> Iterator[Found]:
    """On each side, start <= end <= length.

    Coordinates count from 0 and leave out the end. They are on the forward strand even if the
    strand is `-`, unlike those of MAF and chain. On a line of nanopore signal, tStart may be above
    tEnd, and tLen may be their distance.

    Bad:
        read1→90→55→95→+→chr1→500→20→60→38→40→60
                    ^^

    Good:
        read1→90→50→90→+→chr1→500→20→60→38→40→60
    """
    query, target = records(batch).sides
    has_length = ~has_span_for_length(batch)
    yield _range_faults(query, ~is_valid_range(query))
    yield _range_faults(target, ~is_valid_range(target) & has_length & ~is_reversed(batch))
    if is_reversed(batch).any():
        labels = target.labels._replace(start=target.labels.end, end=target.labels.start)
        turned = target._replace(labels=labels, start=target.end, end=target.start)
        yield _range_faults(turned, ~is_valid_range(turned) & has_length & is_reversed(batch))


def _range_faults(side: Side, is_faulty: Mask) -> Findings:
    faults, highest = range_faults(side, is_faulty), np.maximum(side.start.ints, side.end.ints)
    suspects = np.where(highest > side.size.ints, highest, 0)[is_faulty]

    def finding(number: int) -> Finding:
        found = faults.build(number)
        return found._replace(help=wrap_advice(int(suspects[number])) or found.help)

    return faults._replace(build=finding)


@PAF.rule("PAF202", "matches-above-block-length", ERROR, yields_to=("invalid-no-hit",))
def matches_above_block_length(batch: PafBatch) -> Iterator[Found]:
    """Column 10, the number of matching bases, is at most column 11, the length with gaps.

    Their ratio is taken for the identity of the alignment. RawHash has the two spans there, which
    passes on a line with its tags.

    Bad:
        read1→90→10→50→+→chr1→500→20→60→48→40→60
                                        ^^

    Good:
        read1→90→10→50→+→chr1→500→20→60→38→40→60
    """
    matches, length = records(batch).lines.fields("MATCHES", "BLOCK_LENGTH")

    def finding(index: int) -> Finding:
        message = f"matches is {matches.ints[index]}, above blockLen {length.ints[index]}"
        return Finding(matches.place(index), message)

    if (is_above := matches.ints > length.ints).any():
        yield matches.each(is_above & ~has_span_for_matches(batch), finding)


@PAF.rule("PAF203", "mapq-above-255", ERROR)
def mapq_above_255(batch: PafBatch) -> Iterator[Found]:
    """The mapping quality is from 0 to 255.

    Bad:
        read1→90→10→50→+→chr1→500→20→60→38→40→600
                                              ^^^

    Good:
        read1→90→10→50→+→chr1→500→20→60→38→40→255
    """
    mapq, help = records(batch).lines["MAPQ"], f"write {_HIGHEST_MAPQ} if it is not known"
    yield mapq.report(
        mapq.ints > _HIGHEST_MAPQ, lambda i: f"mapq is {mapq.ints[i]}, above {_HIGHEST_MAPQ}", help
    )


@PAF.rule("PAF204", "invalid-no-hit", ERROR)
def invalid_no_hit(batch: PafBatch) -> Iterator[Found]:
    """Only a query without a hit has the strand `*`. Its target is `*`, and its numbers are 0.

    `minimap2 --paf-no-hit` writes such lines. qLen and mapq may have any value. UNCALLED and
    RawHash write `*` in all of columns 3 to 11, which passes too.

    Bad:
        read1→90→10→50→*→chr1→500→20→60→38→40→60
                       ^

    Good:
        read1→90→0→0→*→*→0→0→0→0→0→0
    """
    lines = records(batch).lines.take(records(batch).is_no_hit & ~records(batch).has_stars)
    has_target = ~lines["TARGET_NAME"].equals(NO_HIT)
    numbers = lines.fields(*_ZERO_WITHOUT_HIT)
    is_set = np.array([field.ints != 0 for field in numbers])

    def finding(index: int) -> Finding:
        if has_target[index]:
            help = "* is for a query without a hit, whose target is * too"
            return Finding(lines["STRAND"].place(index), "strand must be + or -, found '*'", help)
        column = int(is_set[:, index].argmax())
        label, field = list(_ZERO_WITHOUT_HIT.values())[column], numbers[column]
        message = f"{label} must be 0 for a query without a hit, found {field.ints[index]}"
        return Finding(field.place(index), message)

    yield lines.each(has_target | is_set.any(axis=0), finding)


@PAF.rule("PAF205", "query-length-conflict", ERROR)
class QueryLengthConflict(OneLengthEach):
    """A query has the same length on every line.

    Otherwise two sequences share a name, as when the results for two assemblies are joined. The
    less frequent length gets the blame, once. `minimap2 -x sr` writes the mates of a pair one after
    the other under one name, and each of them may have its own length.

    Bad:
        read1→90→10→50→+→chr1→500→20→60→38→40→60
        read1→95→50→80→+→chr2→300→10→40→30→30→60
              ^^

    Good:
        read1→90→10→50→+→chr1→500→20→60→38→40→60
        read1→90→50→80→+→chr2→300→10→40→30→30→60
    """

    noun = "qLen"
    _last_name = _last_length = 0
    _is_in_second_mate = False

    @classmethod
    def lengths(cls, batch: PafBatch) -> NamedLengths:
        return _lengths(records(batch).query)

    @classmethod
    def summarise(cls, batch: PafBatch) -> Lengths:
        """An entry for each run of lines with one name and length, so that `add` sees mates."""
        names, sizes, _ = cls.lengths(batch)
        is_new = arrays.first_of_runs(arrays.combine(names.hashes, sizes.ints))
        has_signs = may_be_mate(batch)[records(batch).lines.line.searchsorted(sizes.line)]
        runs, is_suppressed = is_new.cumsum(dtype=np.uint64), cls.is_suppressed(batch, sizes.line)
        summary = Lengths.of(names, sizes, runs, is_suppressed, may_be_mate=has_signs)
        return summary._replace(keys=names.hashes[sizes.line.searchsorted(summary.uses["line"])])

    def add(self, summary: Lengths) -> tuple[()]:
        """A second mate gets a key of its own, as if it had another name."""
        if not len(summary.keys):
            return ()
        name, length = summary.keys, summary.uses["length"]
        is_same_name = name == arrays.previous(name, self._last_name)
        length_before = arrays.previous(length, self._last_length)
        opens = is_same_name & summary.uses["may_be_mate"]
        opens &= (length != length_before) & (length_before <= LONGEST_MATE)
        opens[0] |= is_same_name[0] and self._is_in_second_mate
        is_second = arrays.running_total(opens.astype(np.int64), (~is_same_name).cumsum()) > 0
        self._last_name, self._last_length = name[-1], length[-1]
        self._is_in_second_mate = is_second[-1]
        return super().add(summary._replace(keys=arrays.combine(name, is_second.astype(np.int64))))


@PAF.rule("PAF206", "target-length-conflict", ERROR)
class TargetLengthConflict(OneLengthEach):
    """A target has the same length on every line.

    A query of the same name may differ, since it is usually from another genome.

    Bad:
        chr1→90→10→50→+→chr1→500→20→60→38→40→60
        chr2→70→10→40→+→chr1→510→90→120→30→30→60
                             ^^^

    Good:
        chr1→90→10→50→+→chr1→500→20→60→38→40→60
        chr2→70→10→40→+→chr1→500→90→120→30→30→60
    """

    noun = "tLen"

    @classmethod
    def lengths(cls, batch: PafBatch) -> NamedLengths:
        r = records(batch)
        return _lengths(r.target.take(~r.is_no_hit & ~has_span_for_length(batch)))


def _lengths(side: Side) -> NamedLengths:
    side = side.within_size()
    return NamedLengths(side.name, side.size)
