import random
import struct
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from alnlint import check_text
from helpers import EMF_HEADER, PACKERS, cli, found, only, result_of, write

CHROMOSOME = "".join(random.Random(1).choices("ACGT", k=200))
COMPLEMENT = str.maketrans("ACGT", "TGCA")
FASTA = f">chr1 made up\n{CHROMOSOME[:120].lower()}\n{CHROMOSOME[120:]}\n"


def two_bit(name, bases, version=0, order="<"):
    codes = "".join(f"{'TCAG'.index(base):02b}" for base in bases)
    offset = struct.Struct(order + ("Q" if version else "I"))
    index = bytes([len(name)]) + name + offset.pack(17 + offset.size + len(name))
    record = struct.pack(f"{order}4I", len(bases), 0, 0, 0)
    record += int(codes, 2).to_bytes(len(bases) // 4)
    return struct.pack(f"{order}4I", 0x1A412743, version, 1, 0) + index + record


def bases(start, strand):
    forward = CHROMOSOME[start : start + 20]
    return forward if strand == "+" else forward.translate(COMPLEMENT)[::-1]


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


@pytest.mark.parametrize(
    ("start", "strand", "text", "cause", "help"),
    [
        (110, "-", bases(110, "-"), "forward coordinate", "start should be 70"),
        (130, "-", bases(110, "-"), "forward end", "start should be 70"),
        (110, "+", bases(110, "-"), "other strand", "strand should be -, with start 70"),
        (70, "+", bases(110, "-"), "other strand", "strand should be -, with start 70"),
        (70, "-", bases(110, "+"), "other strand", "strand should be +, with start 110"),
        (195, "-", bases(175, "-"), "past srcSize", "start should be 5"),
    ],
)
def test_the_right_start_is_given(start, strand, text, cause, help):
    diagnostic = only(maf(start, strand, text), reference=["ant=g.fa"])
    assert cause in diagnostic.message and diagnostic.help.endswith(help)


@pytest.mark.parametrize("references", [["g.fa", "h.fa"], ["h.fa", "g.fa"]])
def test_a_bare_name_needs_to_match_only_one_genome(references):
    other = CHROMOSOME[::-1]
    write({"h.fa": f">chr1\n{other}\n"})
    text = f"##maf version=1\na\ns chr1 0 20 + 200 {CHROMOSOME[:20]}\ns chr1 0 20 + 200 "
    assert found(text + other[:20], reference=references) == []
    wrong = only(text + other[:19] + other[19].translate(COMPLEMENT), reference=references)
    assert wrong.message.startswith("1 of 20 bases differ from h.fa")


@pytest.mark.parametrize("batch_bytes", [None, 9])
def test_each_unused_genome_is_named_with_the_nearest_species(batch_bytes):
    text = maf(110, "+", bases(110, "+")) + "\na\ns cow.chr1 0 1 + 9 A\n"
    references = ["ant=g.fa", "Bee=g.2bit", "caw=g.sizes"]
    diagnostics = result_of(text, reference=references, batch_bytes=batch_bytes).diagnostics
    assert sorted((d.message, d.help[-5:]) for d in diagnostics) == [
        ("nothing was checked against g.2bit: no row is of 'Bee'", "'bee'"),
        ("nothing was checked against g.sizes: no row is of 'caw'", "'cow'"),
    ]


@pytest.mark.parametrize(("version", "order"), [(0, "<"), (0, ">"), (1, "<")])
def test_each_kind_of_2bit(version, order):
    if version:
        pytest.importorskip("py2bit")  # it is not built on Windows
    write({"k.2bit": two_bit(b"chr1", CHROMOSOME, version, order)})
    assert found(maf(69, "-", bases(111, "-")), reference=["k.2bit"]) == []
    assert found(maf(9, "-", bases(111, "-")), reference=["k.2bit"]) == [(3, "bases-unlike-genome")]


@pytest.mark.parametrize(("version", "order"), [(0, "<"), (0, ">"), (1, "<")])
@pytest.mark.parametrize("kept", [10, 20, 35, 60, -1])
def test_a_truncated_2bit_fails_the_run_and_no_row_is_blamed(version, order, kept):
    write({"k.2bit": two_bit(b"chr1", CHROMOSOME, version, order)[:kept]})
    write({"a.maf": maf(180, "+", bases(180, "+"))})
    run = cli("a.maf", "--reference=k.2bit")
    assert (run.status, run.out) == (2, "") and "the 2bit file is truncated" in run.err


@pytest.mark.parametrize(("name", "packer"), [("packed.fa", "bgzip"), ("plain.fa.gz", None)])
def test_bgzip_is_known_by_its_content(name, packer):
    write({name: PACKERS.get(packer, bytes)(FASTA.encode())})
    assert found(maf(110, "+", bases(110, "+")), reference=[name]) == []
    assert found(maf(9, "+", bases(110, "+")), reference=[name]) == [(3, "bases-unlike-genome")]


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_fasta_sequences_with_lines_of_their_own_lengths(line_end):
    widths, lines = {"c1": 7, "c2": 20, "c3": 200}, []
    for name, width in widths.items():
        lines += [f">{name}", *(CHROMOSOME[at : at + width] for at in range(0, 200, width))]
    write({"w.fa": line_end.join(lines).encode()})
    for start in (0, 1, 20, 180):
        rows = "".join(f"s ant.{name} {start} 20 + 200 {bases(start, '+')}\n" for name in widths)
        assert found(f"##maf version=1\na\n{rows}", reference=["ant=w.fa"]) == []


def test_bgzip_with_the_indexes_that_samtools_writes():
    """Its .gzi lists where each block but the first starts, packed and unpacked."""
    text, end_block = FASTA.encode(), 28
    first, second = PACKERS["bgzip"](text[:100])[:-end_block], PACKERS["bgzip"](text[100:])
    write({"s.fa.gz": first + second, "s.fa.gz.fai": "chr1\t200\t14\t120\t121\n"})
    write({"s.fa.gz.gzi": struct.pack("<3Q", 1, len(first), 100)})
    for start in (0, 80, 180):
        assert found(maf(start, "+", bases(start, "+")), reference=["s.fa.gz"]) == []


def test_an_index_that_cannot_be_written_is_not_needed():
    for suffix in ("fai", "gzi"):
        Path(f"g.fa.gz.{suffix}").symlink_to("no-folder/index")  # permissions would not stop root
    assert found(maf(9, "+", bases(110, "+")), reference=["g.fa.gz"]) == [
        (3, "bases-unlike-genome")
    ]


@pytest.mark.parametrize("genome", ["g.2bit", "g.fa", "g.fa.gz"])
def test_only_the_changed_rows_of_many_are_reported(genome):
    chance, lines, changed = random.Random(2), ["##maf version=1"], []
    for _ in range(150):
        start, strand = chance.randrange(181), chance.choice("+-")
        text = list(bases(start if strand == "+" else 180 - start, strand))
        if chance.random() < 0.3:
            at = chance.choice([0, 9, 19])
            text[at] = text[at].translate(COMPLEMENT)
            changed.append((len(lines) + 2, "bases-unlike-genome"))
        text.insert(chance.randrange(21), "--")
        lines += ["a", f"s ant.chr1 {start} 20 {strand} 200 {''.join(text)}", ""]
    text = "\n".join(lines) + "\n"
    assert found(text, reference=[genome], ignore=["all-gap-column"]) == changed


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
    "content", [None, "not a genome\n", PACKERS["gzip"](FASTA.encode())[:-9], b"\x43\x27\x41\x1a"]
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
