"""How long --fix takes, against the check of the same file, where every block has faults."""

import re
import shutil
import statistics
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from random import Random

from inputs import MAKERS, Maker, make
from timing import Command, heading, row, run_once

_COMPLEMENT = bytes.maketrans(b"ACGT", b"TGCA")
_SHUFFLED_AT_ONCE = 5000
Spoiler = Callable[[bytes], bytes]


def _flipped(line: bytes) -> bytes:
    kind, src, *fields = line.split()
    if kind == b"s":
        start, size, _, src_size, text = fields
        start = b"%d" % (int(src_size) - int(start) - int(size))
        fields = [start, size, b"-", src_size, text.translate(_COMPLEMENT)[::-1]]
    return b" ".join([kind, src, *(fields if kind != b"q" else [fields[0][::-1]])])


def _disturbed(name: str, spoil: Spoiler = bytes) -> Iterator[bytes]:
    """Every block is flipped and out of order, and every third has the reference last."""
    blocks, chance = MAKERS[name](), Random(1)
    yield next(blocks)
    while True:
        some = list(islice(blocks, _SHUFFLED_AT_ONCE))
        for number, block in enumerate(chance.sample(some, len(some))):
            block = spoil(block).replace(b" 9000000000 ", b" 900000000 ")  # PHAST has 32 bits
            a_line, *lines = block.rstrip().split(b"\n")
            lines = [*lines[1:], lines[0]] if number % 3 == 2 else lines
            yield b"\n".join([a_line, *map(_flipped, lines), b"\n"])


def _spoilt(name: str, spoil: Spoiler) -> Maker:
    return lambda: map(spoil, MAKERS[name]())


def _bare_and_run_on(block: bytes) -> bytes:
    return block.replace(b"score=", b"").replace(b"\n\n", b"\n")


def _with_paralogs(block: bytes) -> bytes:
    return re.sub(rb"species1[01]\.", b"species9.", block)


_PHAST, _UNSAFE = "--profile=phast", "--unsafe-fixes"
CASES: dict[str, tuple[Maker, list[str]]] = {
    "two-fixes.maf": (_spoilt("multiz.maf", _bare_and_run_on), []),
    "two-fixes-pairwise.maf": (_spoilt("pairwise.maf", _bare_and_run_on), []),
    "tabs.maf": (_spoilt("multiz.maf", lambda b: b.replace(b" ", b"\t")), ["--profile=biopython"]),
    "all-wrong.maf": (MAKERS["all-wrong.maf"], [_UNSAFE]),
    "disturbed.maf": (lambda: _disturbed("multiz.maf"), [_PHAST]),
    "disturbed-pairwise.maf": (lambda: _disturbed("pairwise.maf"), [_PHAST]),
    "disturbed-paralogs.maf": (lambda: _disturbed("multiz.maf", _with_paralogs), [_PHAST, _UNSAFE]),
    "blanks.chain": (
        _spoilt("chains.chain", lambda b: b.replace(b"\t", b" ")[:-1]),
        ["--profile=picard"],
    ),
    "trailing-tabs.paf": (_spoilt("cigars.paf", lambda b: b[:-1] + b"\t\n"), ["--profile=strict"]),
}


def compare_fixes(alnlint: Command, folder: Path, size: int, rounds: int) -> None:
    heading("faults in every block, 1 job", "check", "--fix", "ratio", "peak memory")
    for name, (maker, flags) in CASES.items():
        file, copy = make(folder / f"{size}-{name}", maker, size), folder / f"fixed-{name}"
        checks, fixes = [], []
        for _ in range(rounds):
            shutil.copyfile(file, copy)
            checks.append(run_once([*alnlint, *(f for f in flags if f != _UNSAFE), copy]))
            fixes.append(run_once([*alnlint, *flags, "--fix", copy]))
        copy.unlink()
        check, fix = (statistics.median(t.cpu_seconds for t in runs) for runs in (checks, fixes))
        times = (f"{check:.2f} s", f"{fix:.2f} s", f"{fix / check:.1f}")
        row(name, *times, f"{fixes[0].megabytes:.0f} MB")
