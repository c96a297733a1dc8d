"""Compares rows' bases with a genome, and looks for the cause of a mismatch.

`count_differences` takes a whole batch. `compare` words the finding for one row.
"""

from collections.abc import Collection
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from alnlint.genomes.fetch import GenomeRanges
from alnlint.genomes.library import Genome
from alnlint.genomes.ranges import ForwardBases, read
from alnlint.scanning import arrays
from alnlint.scanning.arrays import Ints, Mask
from alnlint.scanning.spans import Spans, copy_ranges, lines_at
from alnlint.scanning.text import find_newlines
from alnlint.wording import escape, quote

_COMPLEMENT = bytes.maketrans(b"ACGTMRWSYKVHDB", b"TGCAKYWSRMBDHV")
_CANONICAL = bytes.maketrans(b"abcdefghijklmnopqrstuvwxyzU", b"ABCDEFGHIJKLMNOPQRSTTVWXYZT")
_CANONICAL_COMPLEMENT = _CANONICAL.translate(_COMPLEMENT)
_IS_DEFINITE = np.array([chr(byte).isupper() and chr(byte) not in "NX" for byte in range(256)])
_IS_BASE = np.array([chr(byte) in "ACGT" for byte in range(256)])
_ALL_BUT_CASE = 0xFF ^ ord("a") ^ ord("A")


def canonical(bases: bytes) -> bytes:
    return bases.translate(_CANONICAL)


def reverse_complement(canonical_bases: bytes) -> bytes:
    return canonical_bases.translate(_COMPLEMENT)[::-1]


def _differing(row: bytes | bytearray, genome: bytes | bytearray) -> Ints:
    """The offsets at which they differ. Case is ignored, and a row's masked bases match any."""
    own, wanted = np.frombuffer(row, np.uint8), np.frombuffer(genome, np.uint8)
    unequal = own ^ wanted
    unequal &= _ALL_BUT_CASE
    offsets = (unequal != 0).nonzero()[0]
    own, wanted = (np.frombuffer(_CANONICAL, np.uint8)[side[offsets]] for side in (own, wanted))
    # 2bit stores every ambiguity code as N.
    differs = (own != wanted) & _IS_DEFINITE[own] & (_IS_BASE[own] | (wanted != ord("N")))
    return np.compress(differs, offsets)


def count_differences(genome: Genome, ranges: GenomeRanges, is_minus: Mask, texts: Spans) -> Ints:
    """For each range, how many bases of its text differ. Without `-`, the two are as long."""
    forward, counts = ForwardBases(genome, ranges), np.zeros(len(texts), np.int64)
    for minus in (False, True):
        chosen = np.flatnonzero(is_minus == minus)
        if not len(chosen):
            continue
        there = _on_strand(forward, chosen, minus)
        offsets = _differing(_without_gaps(texts.take(chosen)), there)
        line = np.cumsum(ranges.length[chosen] + 1).searchsorted(offsets, "right")
        counts[chosen] = np.bincount(line, minlength=len(chosen))
    return counts


def stranded_lines(genome: Genome, ranges: GenomeRanges, is_minus: bool) -> bytearray:
    """A line for each range, with its bases as that strand has them, in either case."""
    return _on_strand(ForwardBases(genome, ranges), np.arange(len(ranges.start)), is_minus)


def _on_strand(forward: ForwardBases, chosen: Ints, is_minus: bool) -> bytearray:
    if not is_minus:
        return forward.as_lines(chosen)
    lines = forward.as_lines(chosen[::-1]).translate(_CANONICAL_COMPLEMENT)
    lines.reverse()
    lines.append(lines.pop(0))  # the line ends have come to stand before their lines
    return lines


def _without_gaps(texts: Spans) -> bytearray:
    """A line for each text."""
    return lines_at(texts.source.view, texts.start, texts.length).translate(None, b"-")


def on_plus_strand(texts: memoryview, start: Ints, width: Ints, is_minus: Mask) -> bytearray:
    """A line for each aligned text, with its bases as the plus strand has them, in capitals."""
    lines = lines_at(texts, start, width).translate(_CANONICAL, b"-")
    if not is_minus.any():
        return lines
    end = find_newlines(lines, len(start))
    start, end = (arrays.previous(end, -1) + 1)[is_minus], end[is_minus]
    length = end - start
    other_strand = lines_at(memoryview(lines), start, length).translate(_COMPLEMENT)
    other_strand.reverse()
    reversed_start = len(other_strand) - arrays.offsets(length + 1) - length
    copy_ranges(memoryview(other_strand), reversed_start, length, memoryview(lines), start)
    return lines


class Cause(Enum):
    """Where bases that are not at their coordinates do match."""

    FORWARD_SHIFTED_DOWN = auto()
    FORWARD_SHIFTED_UP = auto()
    MIRRORED = auto()  # with the coordinates counted from the other end
    OTHER_STRAND = auto()
    # These two are for a format whose minus rows count from the other end.
    START_IS_FORWARD_END = auto()
    OTHER_STRAND_MIRRORED = auto()  # the start is right, and only the sign is wrong


_IN_ANY_FORMAT = frozenset(Cause) - {Cause.START_IS_FORWARD_END, Cause.OTHER_STRAND_MIRRORED}


class Match(NamedTuple):
    cause: Cause
    start: int  # on the forward strand, from 0
    is_minus: bool


class Mismatch(NamedTuple):
    offset: int  # of the first differing base, among the row's bases
    differences: int
    message: str
    match: Match | None

    @property
    def cause(self) -> Cause | None:
        return self.match.cause if self.match else None


def _bases_at(genome: Genome, name: str, start: int, length: int, is_minus: bool) -> bytes:
    one_range = GenomeRanges([name], np.array([0]), np.array([start]), np.array([length]))
    forward = canonical(read(genome, one_range))
    return reverse_complement(forward) if is_minus else forward


def find_match(
    genome: Genome, name: str, start: int, is_minus: bool, bases: bytes, causes: Collection[Cause]
) -> Match | None:
    """The first of the usual mistakes that explains why the bases are not at `start`."""
    last_start = genome.sizes[name] - len(bases)
    mirrored = last_start - start
    matches = [
        Match(Cause.FORWARD_SHIFTED_DOWN, start - 1, is_minus),
        Match(Cause.FORWARD_SHIFTED_UP, start + 1, is_minus),
        *([Match(Cause.MIRRORED, mirrored, True)] if is_minus else []),
        Match(Cause.OTHER_STRAND, start, not is_minus),
        *([Match(Cause.START_IS_FORWARD_END, mirrored - len(bases), True)] if is_minus else []),
        Match(Cause.OTHER_STRAND_MIRRORED, mirrored, not is_minus),
    ]
    for match in matches:
        if match.cause in causes and 0 <= match.start <= last_start:
            there = _bases_at(genome, name, match.start, len(bases), match.is_minus)
            if not len(_differing(bases, there)):
                return match
    return None


def compare(
    genome: Genome,
    name: str,
    start: int,
    is_minus: bool,
    bases: bytes,
    causes: Collection[Cause] = _IN_ANY_FORMAT,
) -> Mismatch | None:
    """`start` is on the forward strand, from 0. Case is ignored, and masked bases match any."""
    if not genome.fetch or not bases:
        return None
    bases, there = canonical(bases), _bases_at(genome, name, start, len(bases), is_minus)
    if there == bases or not len(differing := _differing(bases, there)):
        return None
    offset = int(differing[0])
    position = start + (len(bases) - offset if is_minus else offset + 1)
    message = (
        f"{len(differing)} of {len(bases)} bases differ from {genome.name}; the first is"
        f" {quote(bases[offset : offset + 1])} for {quote(there[offset : offset + 1])}"
        f" at {escape(name)}:{position}"
    )
    match = find_match(genome, name, start, is_minus, bases, causes)
    return Mismatch(offset, len(differing), message, match)
