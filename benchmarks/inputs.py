"""Makes the benchmark's files. All of them are valid, but for the one that is meant not to be."""

import itertools
import math
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import shapes

import genomes

EMF_HEADER = b"##FORMAT (compara)\n##DATE today\n##RELEASE 112\n"
MAF_HEADER = b"##maf version=1\n"
Maker = Callable[[], Iterator[bytes]]


def _alignment(chance: np.random.Generator, rows: int, columns: int) -> np.ndarray:
    """Related rows with runs of gaps. The first has none, so no column is empty."""
    bases = np.frombuffer(b"ACGT", np.uint8)
    grid = np.tile(chance.choice(bases, columns), (rows, 1))
    changed = chance.random(grid.shape) < 0.08
    grid[changed] = chance.choice(bases, int(changed.sum()))
    gaps = np.repeat(chance.random((rows, columns // 8 + 1)) < 0.06, 8, axis=1)[:, :columns]
    gaps[0] = gaps[:, 0] = False
    grid[gaps] = ord("-")
    return grid


def _maf(rows: int, columns: int, *, annotated: bool = False, excess: int = 0) -> Iterator[bytes]:
    chance = np.random.default_rng(1)
    widths = chance.integers(columns // 4, 2 * columns, max(1, min(300, 10**6 // columns)))
    blocks = [[row.tobytes() for row in _alignment(chance, rows, width)] for width in widths]
    to_quality = bytes.maketrans(b"ACGT", b"9999")
    yield MAF_HEADER
    start = 0
    for texts in itertools.cycle(blocks):
        lines = [b"a score=%d.0" % start]
        for number, text in enumerate(texts):
            name, size = b"species%d.chr%d" % (number, number + 1), len(text) - text.count(b"-")
            lines.append(b"s %-24s %9d %4d + 9000000000 %s" % (name, start, size + excess, text))
            if annotated and number % 3:
                lines.append(b"q %-52s %s" % (name, text.translate(to_quality)))
            if annotated and number:
                lines.append(b"i %-24s C 0 C 0" % name)
        start += len(texts[0])
        yield b"\n".join(lines) + b"\n\n"


def _emf(columns: int, *, scored: bool) -> Iterator[bytes]:
    chance = np.random.default_rng(1)
    yield EMF_HEADER + (b"# Alignments: 44 mammals EPO-Extended\n" if scored else b"")
    while True:
        grid = _alignment(chance, columns, int(chance.integers(10_000, 150_000)))
        sizes = (grid != ord("-")).sum(axis=1).tolist()
        seqs = b"".join(b"SEQ species%d 1 1 %d 1\n" % pair for pair in enumerate(sizes))
        rows = np.ascontiguousarray(grid.T).view(f"S{columns}").ravel().tolist()
        if scored:
            rows = [
                b"%s %.2f" % pair for pair in zip(rows, chance.normal(0, 2, len(rows)), strict=True)
            ]
        yield b"\n" + seqs + b"SCORE GERP\n" * scored + b"DATA\n" + b"\n".join(rows) + b"\n//\n"


def _distinct_names() -> Iterator[bytes]:
    yield MAF_HEADER
    for n in itertools.count():
        yield b"a\ns ant.c1 %d 8 + 900000000 ACGTACGT\ns run.read%d 0 8 + 8 ACGTACGA\n\n" % (n, n)


def _layout() -> Iterator[bytes]:
    for contig in itertools.count():
        reads = (
            b"read%d + 640 %d 10 20 G:%d-%d C:1\n" % (n, n, n + 300, n + 900) for n in range(1000)
        )
        yield b">contig%d 1000 1 9000\n" % contig + b"".join(reads)


def _gnomap() -> Iterator[bytes]:
    yield b"# gnomap-version 1\nsource\tant\t2L\t1..900000000\n"
    for n in itertools.count(1):
        location = b"complement(join(%d..%d,%d..%d))" % (n, n + 90, n + 200, n + 700)
        yield b"gene\tgene%d\t21A\t%s\tANgn%07d\tAntBase:AB%d\t-\n" % (n, location, n, n)


def _encoded(records: Callable[..., Iterator[str]], *arguments: int) -> Maker:
    return lambda: map(str.encode, records(*arguments))


SHAPES: dict[str, Maker] = {
    "gene-trees.emf": _encoded(shapes.gene_trees),
    "gene-alignments.emf": _encoded(shapes.gene_alignments),
    "short-blocks.emf": _encoded(shapes.compara_blocks, 6, 30, 400),
    "resequencing.emf": _encoded(shapes.resequencing),
    "assembly.lyt": _encoded(shapes.assembly),
    "features.tsv": _encoded(shapes.features),
    "chains.chain": _encoded(shapes.chains),
    "cigars.paf": _encoded(shapes.paf),
}
MAKERS: dict[str, Maker] = {
    "multiz.maf": lambda: _maf(12, 110, annotated=True),
    "epo.emf": lambda: _emf(87, scored=False),
    "extended.emf": lambda: _emf(44, scored=True),
    "long-rows.maf": lambda: _maf(2, 5_000_000),
    "pairwise.maf": lambda: _maf(2, 40),
    "all-wrong.maf": lambda: _maf(12, 110, excess=1),
    "no-blanks.maf": lambda: (part.replace(b"\n\n", b"\n") for part in _maf(12, 110)),
    "distinct-names.maf": _distinct_names,
    "reads.lyt": _layout,
    "genes.tsv": _gnomap,
    "tiny-blocks.emf": _encoded(shapes.compara_blocks, 2, 1, 3),
    **SHAPES,
}
COUNTED: dict[str, Maker] = {
    **{
        name: MAKERS[name] for name in ("multiz.maf", "epo.emf", "extended.emf", "resequencing.emf")
    },
    "cactus.maf": _encoded(shapes.many_species, 200),
    "scaffolds.maf": _encoded(shapes.many_species, 450, 100_000),
}
PAIRWISE: dict[str, Maker] = {
    "in-order.maf": lambda: genomes.pairwise(20, 80),
    "scattered.maf": lambda: genomes.pairwise(100, 1000, is_scattered=True),
    "short-and-scattered.maf": lambda: genomes.pairwise(20, 80, is_scattered=True),
}
OVERLAPPING: Maker = partial(genomes.pairwise, 50, 300, step=0.3)


def make(file: Path, maker: Maker, size: float = math.inf) -> Path:
    """Whole blocks, up to the first that passes `size`. A file that is there is kept."""
    if not file.exists():
        draft = file.with_suffix(".draft")
        with open(draft, "wb") as stream:
            for part in maker():
                stream.write(part)
                if stream.tell() >= size:
                    break
        draft.rename(file)
    return file
