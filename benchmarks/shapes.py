"""Valid files of the shapes that are costly for their size: many short lines, or many fields.

Each function yields whole records without end. Names and bases are made up, and seeded.
"""

import itertools
from collections.abc import Iterator
from random import Random

SPECIES = [f"genus{number}_{'abcdefghi'[number % 9] * 9}" for number in range(200)]
_LARGEST_FAMILY = 1500


class _Letters:
    """Random text, as slices of one pool. Drawing each letter would take minutes."""

    def __init__(self, chance: Random, alphabet: str) -> None:
        self._chance, self._pool = chance, "".join(chance.choices(alphabet, k=1 << 20))

    def take(self, count: int) -> str:
        start = self._chance.randrange(len(self._pool) - count)
        return self._pool[start : start + count]


def _emf_header(subformat: str) -> str:
    return f"##FORMAT ({subformat})\n##DATE 2025-02-01\n##RELEASE 114\n\n"


def _families(chance: Random) -> Iterator[tuple[list[str], str]]:
    """The peptide IDs and the SEQ lines of each gene family. Most are small, and a few are huge."""
    for family in itertools.count():
        size = min(_LARGEST_FAMILY, 2 + int(chance.lognormvariate(2.2, 1.6)))
        peptides, lines = [f"ANTP{family:06}{member:05}" for member in range(size)], []
        for peptide in peptides:
            start = chance.randrange(1, 10**8)
            place = f"{chance.randint(1, 30)} {start} {start + chance.randrange(9000, 90_000)}"
            gene = f"{chance.choice((1, -1))} ANTG{peptide[4:]} fam{family}"
            lines.append(f"SEQ {chance.choice(SPECIES)} {peptide} {place} {gene}\n")
        yield peptides, "".join(lines)


def _subtree(chance: Random, peptides: list[str], has_tags: bool) -> str:
    if len(peptides) > 1:
        split = chance.randrange(1, len(peptides))
        halves = (_subtree(chance, half, has_tags) for half in (peptides[:split], peptides[split:]))
        node, tags = f"({','.join(halves)})", f"D={chance.choice('YN')}:B={chance.randint(0, 100)}"
    else:
        node, tags = peptides[0], f"D=N:G=ANTG{peptides[0][4:]}:T={chance.randrange(10**5)}"
    return f"{node}:{chance.random():.6f}" + (f"[&&NHX:{tags}]" if has_tags else "")


def gene_trees() -> Iterator[str]:
    """EMF whose DATA is a tree with NHX tags."""
    chance = Random(1)
    yield _emf_header("gene_alignment")
    for peptides, seqs in _families(chance):
        yield f"{seqs}DATA\n{_subtree(chance, peptides, has_tags=True)};\n//\n\n"


def gene_alignments() -> Iterator[str]:
    """EMF with two TREE lines and a protein alignment in each block."""
    chance = Random(1)
    residues = _Letters(chance, "ACDEFGHIKLMNPQRSTVWY" + "-" * 20)
    yield _emf_header("gene_alignment")
    for peptides, seqs in _families(chance):
        plain, tagged = (_subtree(chance, peptides, has_tags) for has_tags in (False, True))
        rows = ["M" * len(peptides)]
        rows += ["M" + residues.take(len(peptides) - 1) for _ in range(chance.randint(100, 1500))]
        yield f"{seqs}TREE newick {plain};\nTREE nhx {tagged};\nDATA\n" + "\n".join(
            [*rows, "//\n\n"]
        )


def compara_blocks(species: int, shortest: int, longest: int) -> Iterator[str]:
    """Compara EMF with no gaps."""
    chance = Random(1)
    bases = _Letters(chance, "ACGT")
    yield _emf_header("compara")
    for block in itertools.count():
        length, start = chance.randint(shortest, longest), 1 + block * (longest + 100)
        place = f"1 {start} {start + length - 1} 1 (chr_length=2000000000000)"
        seqs = "".join(f"SEQ {name} {place}\n" for name in SPECIES[:species])
        grid = bases.take(species * length)
        rows = [grid[first : first + species] for first in range(0, len(grid), species)]
        yield f"{seqs}ID {block}\nDATA\n" + "\n".join([*rows, "//\n\n"])


def resequencing(strains: int = 8, length: int = 100_000) -> Iterator[str]:
    """Resequencing EMF, with a base and a read count for each strain."""
    chance = Random(1)
    bases, counts = _Letters(chance, "ACGT"), _Letters(chance, "012")
    rows = [" ".join(bases.take(strains + 1) + counts.take(strains)) + " \n" for _ in range(20_000)]
    heading = [f"SEQ vole strain{number} WGS\n" for number in range(strains)]
    heading += [f"SCORE aligned strain{number} reads\n" for number in range(strains)]
    yield _emf_header("resequencing")
    for start in itertools.count(1, length):
        reference = f"SEQ vole reference 1 {start} {start + length - 1} 1\n"
        yield "".join([reference, *heading, "DATA\n", *chance.choices(rows, k=length), "//\n"])


def many_species(species: int, scaffolds: int = 0) -> Iterator[str]:
    """MAF in blocks of a few dozen columns, as Cactus writes it, on one sequence or on many."""
    chance = Random(1)
    bases = _Letters(chance, "ACGT")
    yield "##maf version=1\n\n"
    for number in itertools.count():
        width, start = chance.randint(1, 60), 60 * number
        place = f"chr1\t{start}\t{width}\t+\t2000000000"
        if scaffolds:
            scaffold = number % scaffolds
            place = f"scaffold{scaffold}\t0\t{width}\t+\t{5000 + scaffold * 7919 % 90_000}"
        rows = [f"s\towl.{place}\t{bases.take(width)}\n"]
        for other in (other for other in range(1, species) if chance.random() < 0.8):
            size = chance.randint(1, width) if chance.random() < 0.3 else width
            text = bases.take(size).ljust(width, "-")
            rows.append(f"s\tgenus{other}_avis.chr2\t{start}\t{size}\t+\t2000000000\t{text}\n")
        yield f"a\n{''.join(rows)}\n"


def assembly() -> Iterator[str]:
    """Layouts whose reads have their sequence, and three differences from the contig."""
    chance = Random(1)
    bases = _Letters(chance, "ACGT")
    for number in itertools.count():
        contig, reads = bases.take(5000), chance.randint(2, 200)
        lines = [f">ctg{number} {reads} 1 5000 {contig}\n"]
        for read in range(reads):
            start, steps = chance.randrange(4800), [chance.randint(1, 40) for _ in range(3)]
            sequence = list(contig[start : start + 150])
            for position in itertools.accumulate(steps):
                sequence[position - 1] = "N"
            attributes = f"S:{''.join(sequence)} D:{''.join(f'{step}N' for step in steps)}"
            lines.append(f"r{number}_{read} + 150 {start + 1} 0 0 {attributes}\n")
        yield "".join(lines)


def features() -> Iterator[str]:
    """A gnomap table of version 2b, of transcripts with up to six exons."""
    chance = Random(1)
    yield "# gnomap-version 2b\nFeature\tlocation\tqualifiers\n"
    yield "source\t1..2000000000000\t/organism=moth\n"
    for number in itertools.count():
        exons, end = [], number * 500
        for _ in range(chance.randint(2, 6)):
            start = end + chance.randrange(50, 900)
            end = start + chance.randrange(50, 900)
            exons.append(f"{start}..{end}")
        qualifiers = f"/gene=g{number} ; /id=MOtr{number:08} ; /db_xref=MothBase:{number}"
        yield f"mRNA\tjoin({','.join(exons)})\t{qualifiers}\n"


def chains() -> Iterator[str]:
    """Chains of up to 400 blocks. Each gap is on one side."""
    chance = Random(1)
    for number in itertools.count(1):
        lines, spans = [], [50, 50]
        for _ in range(chance.randrange(400)):
            size, gaps = chance.randint(1, 300), chance.sample((0, chance.randint(1, 40)), 2)
            spans = [span + size + gap for span, gap in zip(spans, gaps, strict=True)]
            lines.append(f"{size}\t{gaps[0]}\t{gaps[1]}\n")
        target, query = (f"{(start := chance.randrange(10**8))} {start + span}" for span in spans)
        yield (
            f"chain {90 * spans[0]} chr{number % 22} 200000000 + {target}"
            f" chr{number % 19} 180000000 {chance.choice('+-')} {query} {number}\n"
        ) + "".join([*lines, "50\n\n"])


def paf() -> Iterator[str]:
    """PAF with a CIGAR of up to 400 operations."""
    chance = Random(1)
    for number in itertools.count():
        cigar, totals = [], {"M": 50, "I": 0, "D": 0}
        for _ in range(chance.randrange(200)):
            for kind, longest in (("M", 300), (chance.choice("ID"), 9)):
                length = chance.randint(1, longest)
                totals[kind] += length
                cigar.append(f"{length}{kind}")
        matches, inserted, deleted = totals.values()
        start, end = chance.randrange(10**8), 10 + matches + inserted
        fields = (
            *(f"read{number}", end + 10, 10, end, chance.choice("+-")),
            *(f"chr{number % 22}", 200_000_000, start, start + matches + deleted),
            *(matches, matches + inserted + deleted, 60),
            *(f"NM:i:{inserted + deleted}", "tp:A:P", f"cg:Z:{''.join(cigar)}50M"),
        )
        yield "\t".join(map(str, fields)) + "\n"
