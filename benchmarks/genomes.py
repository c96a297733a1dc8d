"""Two made-up genomes as FASTA and as 2bit, and pairwise MAF that agrees with them."""

import struct
from collections.abc import Iterator
from functools import cache
from random import Random

import numpy as np

SPECIES = ("ant", "bee")
_CHROMOSOMES = (b"chr1", b"chr2", b"chr3", b"chr4")
_LENGTH, _LINE_BASES = 8_000_000, 50
_BASES = b"TCAG"  # in the order of their 2bit codes
_TWO_BIT_SIGNATURE = 0x1A412743
_COMPLEMENT = bytes.maketrans(b"ACGT", b"TGCA")


def _codes(species: str, chromosome: bytes) -> np.ndarray:
    return np.random.default_rng([*species.encode(), *chromosome]).integers(0, 4, _LENGTH, np.uint8)


@cache
def _bases(species: str, chromosome: bytes) -> bytes:
    return np.frombuffer(_BASES, np.uint8)[_codes(species, chromosome)].tobytes()


def fasta(species: str) -> Iterator[bytes]:
    for name in _CHROMOSOMES:
        lines = np.frombuffer(_bases(species, name), f"S{_LINE_BASES}").tolist()
        yield b"\n".join([b">" + name, *lines, b""])


def two_bit(species: str) -> Iterator[bytes]:
    # A record's heading has its length, no runs of N, no runs of lower case, and a reserved word.
    heading = struct.pack("<4I", _LENGTH, 0, 0, 0)
    first_record = 16 + sum(5 + len(name) for name in _CHROMOSOMES)
    yield struct.pack("<4I", _TWO_BIT_SIGNATURE, 0, len(_CHROMOSOMES), 0)
    for number, name in enumerate(_CHROMOSOMES):
        offset = first_record + number * (len(heading) + _LENGTH // 4)
        yield bytes([len(name)]) + name + struct.pack("<I", offset)
    for name in _CHROMOSOMES:
        fours = _codes(species, name).reshape(-1, 4)
        yield heading + (fours @ np.array([64, 16, 4, 1], np.uint8)).tobytes()


def _row(species: str, name: bytes, start: int, size: int, gap_at: int, is_minus: bool) -> bytes:
    bases, strand = _bases(species, name)[start : start + size], b"+"
    if is_minus:
        bases, start, strand = bases.translate(_COMPLEMENT)[::-1], _LENGTH - start - size, b"-"
    text = bases[:gap_at] + b"--" + bases[gap_at:]
    src = species.encode() + b"." + name
    return b"s %s %d %d %s %d %s\n" % (src, start, size, strand, _LENGTH, text)


def pairwise(
    shortest: int, longest: int, *, is_scattered: bool = False, step: float = 1.1
) -> Iterator[bytes]:
    """Blocks along the first genome, whose starts lie `step` times their length apart.

    The second row is at the same place in the other genome, or anywhere if `is_scattered`.
    """
    chance = Random(1)
    yield b"##maf version=1\n"
    while True:
        for name in _CHROMOSOMES:
            start = 0
            while start + (size := chance.randint(shortest, longest)) <= _LENGTH:
                there = (name, start)
                if is_scattered:
                    there = chance.choice(_CHROMOSOMES), chance.randrange(_LENGTH - size)
                target = _row(SPECIES[0], name, start, size, size // 3, is_minus=False)
                query = _row(SPECIES[1], *there, size, size // 2, chance.random() < 0.5)
                yield b"a score=1\n" + target + query + b"\n"
                start += int(size * step)
