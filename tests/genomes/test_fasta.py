"""FASTA is read as samtools reads it, and no index is left that differs from samtools' own."""

import os
import random
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from alnlint import ConfigError
from alnlint.genomes.fasta_index import build_index
from alnlint.genomes.fetch import GenomeRanges
from alnlint.genomes.library import open_genome
from helpers import PACKERS, write

SAMTOOLS = shutil.which("samtools")
BASES = "ACGTTGCAAC"
# Each holds those bases as c1, and has the index that samtools writes.
ODD_FILES = [
    (b">c1\nACGT \nTGCA \nAC \n", "c1\t10\t4\t4\t6\n"),
    (b">c1 of ant\r\nACGT\r\nTGCA\r\nAC\r\n\r\n", "c1\t10\t12\t4\t6\n"),
    (b"\n\n>c1\nACGTT\nGCAAC", "c1\t10\t6\t5\t6\n"),
    (b">c0\nAA\n\n\n> c1\tM\xfcller\nACGTTGCAAC\n", "c0\t2\t4\t2\t3\nc1\t10\t21\t10\t11\n"),
    (b">c1\nACGTTG\nCAAC\n>c1\nTT\n", "c1\t10\t4\t6\t7\n"),
    # The index of samtools would lead to wrong bases in these, or depends on its version.
    (b">c1\nAC GT\nTG CA\nAC\n", None),
    (b">c1\nACGT\nTGC \nAAC\n", None),
    (b">c0\n>c1\nACGTTGCAAC\n", None),
]


def all_ranges(genome, name):
    """Every range of a sequence, by each way of reading it."""
    size = genome.sizes[name]
    for start in range(size):
        for end in range(start + 1, size + 1):
            ranges = GenomeRanges([name], *(np.array([n]) for n in (0, start, end - start)))
            yield start, end, {genome.fetch(name, start, end), genome.fetch_many(ranges).decode()}


def index_of(path):
    return Path(path).read_bytes() if os.path.exists(path) else None


@pytest.mark.parametrize("pack", [bytes, PACKERS["bgzip"]])
@pytest.mark.parametrize(("content", "index"), ODD_FILES)
def test_odd_files_give_the_right_bases_and_index(content, index, pack):
    write({"g.fa": pack(content)})
    genome = open_genome(os.path.abspath("g.fa"))
    assert genome.sizes["c1"] == len(BASES)
    assert all(got == {BASES[start:end]} for start, end, got in all_ranges(genome, "c1"))
    assert index_of("g.fa.fai") == (index and index.encode())


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (">c1\nACG\nACGT\n", "line 3 is longer than the first line of 'c1'"),
        (">c0\nA\n>c1\nACGT\nAC\nACGT\n", "line 5 is short or empty"),
        (">c1\nACGT\n\nACGT\n", "line 3 is short or empty"),
        (">c1\n", "it holds no bases"),
        ("@r1\nACGT\n+\nII\n", "it ends within 'r1'"),
        ("@r1\nACGT\n+\nIIIII\n", "line 4: 'r1' has not one quality for each base"),
    ],
)
def test_what_samtools_refuses_is_refused_with_its_place(content, words):
    write({"g.fa": content})
    with pytest.raises(ConfigError, match=words):
        open_genome(os.path.abspath("g.fa"))
    assert os.listdir() == ["g.fa"]


@pytest.mark.parametrize(("index", "age"), [("c1\t3\t4\t3\t4\n", 9), ("c1\t10\n", 0), ("", 0)])
def test_an_index_that_is_older_or_cut_is_replaced(index, age):
    write({"g.fa": f">c1\n{BASES}\n", "g.fa.fai": index})
    os.utime("g.fa.fai", (0, os.path.getmtime("g.fa") + 1 - age))
    assert open_genome(os.path.abspath("g.fa")).sizes == {"c1": 10}
    assert index_of("g.fa.fai") == b"c1\t10\t4\t10\t11\n"


@pytest.mark.parametrize(
    "content",
    [
        PACKERS["gzip"](b">r1 x\nACG\nACGT\n>r2\nAC\n"),
        PACKERS["gzip"](b"@r1 x\nACGACGT\n+\n@IIIIII\n@r2\nAC\n+r2\n+I\n"),
        b"@r1\r\nACGA\r\nCGT\r\n+\r\nIIII\r\n@II\r\n\r\n@r2\r\nAC\r\n+\r\nII",
    ],
)
def test_fastq_and_plain_gzip_give_names_and_lengths(content):
    write({"g": content})
    genome = open_genome(os.path.abspath("g"))
    assert (genome.sizes, genome.fetch, os.listdir()) == ({"r1": 7, "r2": 2}, None, ["g"])


def odd_fasta(chance):
    lines = [b""] * chance.choice([0, 0, 1])
    for _ in range(chance.randint(1, 3)):
        lines.append(b">" + chance.choice([b"a", b"b x", b" c", b"d\tM\xfcller", b"\xe9"]))
        width, blanks = chance.randint(1, 5), chance.choice([b"", b"", b" ", b"\t "])
        bases = bytes(chance.choices(b"ACGTn", k=chance.randint(1, 12)))
        lines += [bases[at : at + width] + blanks for at in range(0, len(bases), width)]
        lines += [b""] * chance.choice([0, 0, 1, 2])
    line_end = chance.choice([b"\n", b"\n", b"\r\n"])
    text = bytearray(line_end.join(lines) + chance.choice([line_end, b""]))
    for _ in range(chance.choice([0, 0, 1, 2])):
        at = chance.randrange(2, len(text))
        text[at : at + chance.randint(0, 1)] = chance.choice([b" ", b"\n", b"\r", b">", b"A", b"*"])
    return bytes(text)


def index_or_fault(chunks):
    try:
        return build_index(chunks)
    except ValueError as error:
        return str(error)


def test_the_index_does_not_depend_on_where_reads_end():
    for seed in range(300):
        text = odd_fasta(random.Random(seed))
        assert index_or_fault([text]) == index_or_fault(bytes([byte]) for byte in text), text


@pytest.mark.skipif(not SAMTOOLS, reason="samtools is not on PATH")
@pytest.mark.parametrize("is_bgzip", [False, True])
def test_against_samtools(is_bgzip):
    for seed in range(80):
        text = content = odd_fasta(random.Random(seed))
        if is_bgzip:  # in two blocks
            content = PACKERS["bgzip"](text[:3])[:-28] + PACKERS["bgzip"](text[3:])
        ours, theirs = os.path.abspath(f"{seed}.fa"), f"samtools-{seed}.fa"
        write({ours: content, theirs: content})
        run = subprocess.run([SAMTOOLS, "faidx", theirs], capture_output=True)
        try:
            open_genome(ours)
        except ConfigError:
            assert run.returncode, text
        for suffix in (".fai", ".gzi"):
            assert index_of(ours + suffix) in (None, index_of(theirs + suffix)), text
