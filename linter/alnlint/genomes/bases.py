"""Compares a row's bases with a genome, and looks for the cause of a mismatch."""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from alnlint.errors import RunError
from alnlint.genomes.library import Genome
from alnlint.scanning.arrays import Mask
from alnlint.wording import escape, quote

_COMPLEMENT = bytes.maketrans(b"ACGTMRWSYKVHDB", b"TGCAKYWSRMBDHV")
_CANONICAL = bytes.maketrans(b"abcdefghijklmnopqrstuvwxyzU", b"ABCDEFGHIJKLMNOPQRSTTVWXYZT")
_IS_DEFINITE = np.array([chr(byte).isupper() and chr(byte) not in "NX" for byte in range(256)])
_IS_BASE = np.array([chr(byte) in "ACGT" for byte in range(256)])


def canonical(bases: bytes) -> bytes:
    return bases.translate(_CANONICAL)


def reverse_complement(canonical_bases: bytes) -> bytes:
    return canonical_bases.translate(_COMPLEMENT)[::-1]


class Cause(Enum):
    """Where bases that are not at their coordinates do match."""

    FORWARD_SHIFTED_DOWN = auto()
    FORWARD_SHIFTED_UP = auto()
    MIRRORED = auto()  # with the coordinates counted from the other end
    OTHER_STRAND = auto()


class Mismatch(NamedTuple):
    offset: int  # of the first differing base, among the row's bases
    message: str
    cause: Cause | None


def compare(genome: Genome, name: str, start: int, is_minus: bool, bases: bytes) -> Mismatch | None:
    """`start` is on the forward strand, from 0. Case is ignored, and masked bases match any."""
    bases, size = canonical(bases), genome.sizes[name]
    row = np.frombuffer(bases, np.uint8)

    def expected(first: int, minus: bool) -> bytes:
        try:
            forward = (
                canonical(genome.fetch(name, first, first + len(row)).encode())
                if genome.fetch
                else b""
            )
        except Exception as error:
            raise RunError(f"cannot read {genome.name}: {escape(str(error))}") from None
        if len(forward) != len(row):
            raise RunError(f"{genome.name} is truncated, or its index is stale")
        return reverse_complement(forward) if minus else forward

    def differences(other: bytes) -> Mask:
        wanted = np.frombuffer(other, np.uint8)
        # 2bit stores every ambiguity code as N.
        result: Mask = (row != wanted) & _IS_DEFINITE[row] & (_IS_BASE[row] | (wanted != ord("N")))
        return result

    def fits(first: int, minus: bool = is_minus) -> bool:
        return 0 <= first <= size - len(row) and not differences(expected(first, minus)).any()

    if not genome.fetch or not bases or (there := expected(start, is_minus)) == bases:
        return None
    differing = differences(there).nonzero()[0]
    if not len(differing):
        return None
    offset = int(differing[0])
    position = start + (len(row) - offset if is_minus else offset + 1)
    message = (
        f"{len(differing)} of {len(row)} bases differ from {genome.name}; the first is"
        f" {quote(bases[offset : offset + 1])} for {quote(there[offset : offset + 1])}"
        f" at {escape(name)}:{position}"
    )
    readings = {
        Cause.FORWARD_SHIFTED_DOWN: fits(start - 1),
        Cause.FORWARD_SHIFTED_UP: fits(start + 1),
        Cause.MIRRORED: is_minus and fits(size - start - len(row)),
        Cause.OTHER_STRAND: fits(start, not is_minus),
    }
    return Mismatch(
        offset, message, next((cause for cause, does in readings.items() if does), None)
    )
