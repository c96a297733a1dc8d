import random
import struct
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from alnlint import check_text
from helpers import EMF_HEADER, PACKERS, cli, found, only, write

CHROMOSOME = "".join(random.Random(1).choices("ACGT", k=200))
FASTA = f">chr1 made up\n{CHROMOSOME[:120].lower()}\n{CHROMOSOME[120:]}\n"


def two_bit(name, bases):
    codes = "".join(f"{'TCAG'.index(base):02b}" for base in bases)
    index = bytes([len(name)]) + name + struct.pack("<I", 21 + len(name))
    record = struct.pack("<4I", len(bases), 0, 0, 0) + int(codes, 2).to_bytes(len(bases) // 4)
    return struct.pack("<4I", 0x1A412743, 0, 1, 0) + index + record


def bases(start, strand):
    forward = CHROMOSOME[start : start + 20]
    return forward if strand == "+" else forward.translate(str.maketrans("ACGT", "TGCA"))[::-1]


def maf(start, strand, text, src="ant.chr1"):
    other = f"s bee.chr1 0 20 + 50 {'A' * 20}\n"
    return f"##maf version=1\na\ns {src} {start} 20 {strand} 200 {text}\n{other}"


def emf(start, strand, text):
    rows = "".join(f"A{base}\n" for base in text)
    seqs = f"SEQ bee 1 1 20 1\nSEQ ant chr1 {start} {start + 19} {strand}1\n"
    return f"{EMF_HEADER}{seqs}DATA\n{rows}//\n"


@pytest.fixture(autouse=True)
def genomes(in_scratch_folder):
    write({"g.fa": FASTA, "g.fa.gz": PACKERS["bgzip"](FASTA.encode()), "g.sizes": "chr1\t200\n"})
    write({"g.2bit": two_bit(b"chr1", CHROMOSOME)})


@pytest.mark.parametrize(
    "reference", ["ant=g.fa", "ant=g.fa.gz", "ant=g.2bit", "g.fa", "ant=g.sizes"]
)
def test_right_rows_on_either_strand(reference):
    assert found(maf(110, "+", bases(110, "+")), reference=[reference]) == []
    assert found(maf(70, "-", bases(110, "-")), reference=[reference]) == []
    wrong = found(maf(9, "+", bases(110, "+")), reference=[reference])
    assert wrong == ([] if "sizes" in reference else [(3, "bases-unlike-genome")])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (maf(111, "+", bases(110, "+")), "one position over, at start 110"),
        (maf(71, "-", bases(110, "-")), "one position over, at start 70"),
        (maf(110, "-", bases(110, "-")), "if start is read as a forward coordinate"),
        (maf(110, "+", bases(110, "-")), "the other strand"),
        (emf(110, "", bases(110, "+")), "one position over"),
        (emf(71, "-", bases(110, "-")), "use forward coordinates"),
    ],
)
def test_the_likely_cause_is_named(text, words):
    assert words in only(text, reference=["ant=g.2bit"]).message


@pytest.mark.parametrize("batch_bytes", [None, 9])
def test_emf_columns_across_batches(batch_bytes):
    options = {"reference": ["ant=g.fa"], "batch_bytes": batch_bytes}
    assert found(emf(111, "-", bases(110, "-")), **options) == []
    assert found(emf(11, "-", bases(110, "-")), **options) == [(5, "residues-unlike-genome")]


def test_masked_bases_match_and_a_chr_prefix_is_suggested():
    assert found(maf(110, "+", "NN" + bases(110, "+")[2:]), reference=["g.fa"]) == []
    assert (
        only(maf(0, "+", "A" * 20, "ant.1"), reference=["g.fa"]).help
        == "the genome calls it 'chr1'"
    )


def test_a_reference_in_the_config_is_relative_to_it():
    write({"d/alnlint.toml": 'reference = ["ant=../g.2bit"]', "d/a.maf": maf(1, "+", "A" * 20)})
    assert "bases-unlike-genome" in cli("d/a.maf").out


@pytest.mark.parametrize(
    "content", [None, "not a genome\n", PACKERS["gzip"](FASTA.encode()), b"\x43\x27\x41\x1a"]
)
def test_a_bad_reference_fails_the_run(content):
    write({"a.maf": maf(0, "+", "A" * 20), **({"bad": content} if content else {})})
    run = cli("a.maf", "--reference=ant=bad")
    assert (run.status, run.err[:26]) == (2, "alnlint: error: reference ")


def test_a_species_with_dots_and_a_path_object():
    text = maf(110, "+", bases(110, "+"), "GCF_1.2.chr1")
    assert check_text(text, reference=Path("g.fa")) == []


@pytest.mark.parametrize("genome", ["g.2bit", "g.fa", "g.fa.gz"])
def test_threads_do_not_get_each_other_s_bases(genome):
    def check(start):
        rows = f"a\ns ant.chr1 {start} 20 + 200 {bases(start, '+')}\n\n" * 300
        return check_text(f"##maf version=1\n{rows}", reference=genome)

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(8) as pool:
            assert list(pool.map(check, range(0, 160, 20))) == [[]] * 8
    finally:
        sys.setswitchinterval(interval)
