"""What real writers do on purpose passes, their faults do not, and no other line gains by it."""

import random
import shutil
import subprocess
from pathlib import Path

import pytest

from helpers import errors, found, only, report, result_of, write


def paf(*lines):
    return "".join(line.replace(" ", "\t") + "\n" for line in lines)


def rules(*lines, **settings):
    return [rule for _, rule in found(paf(*lines), "paf", **settings)]


PLAIN = "q 90 10 50 + t 500 20 60 38 40 60"
STARS = "r 450 * * * * * * * * * 255 ch:i:9 st:i:900 mt:f:40.1"


def test_a_read_without_a_hit_may_have_stars():
    write({"a.txt": paf(STARS, PLAIN), "t.sizes": "t\t500\n"})
    result = report("a.txt", "--profile=strict", "--reference=target=t.sizes")
    assert (result["files"][0]["format"], result["diagnostics"]) == ("paf", [])


@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [
        ("* 255", "255", "malformed-record"),
        ("* 255", "7 255", "malformed-record"),
        ("450", "*", "malformed-record"),
        ("255", "256", "mapq-above-255"),
        ("ch:i:9", "ch:i:x", "tag-unlike-type"),
        ("40.1", f"40.1 {STARS}", "records-run-together"),
    ],
)
def test_a_fault_on_a_line_with_stars(old, new, rule):
    assert rules(STARS.replace(old, new)) == [rule]


def test_one_star_is_no_number():
    message = only(paf(PLAIN.replace(" 10 ", " * ")), "paf").message
    assert message == "qStart must be a non-negative integer, found '*'"


# 14 amino acids, one of which is an inserted stop, on 136 bases.
SIGNS = "np:i:9 fs:i:2 st:i:0"
CIGAR = "cg:Z:2M2I1M1D1M43U1M1F1M2G1M20N1M40V1M"
DIFFERENCES = "cs:Z::2+K**gat*-aaa:1*cQ~gt40ag-aa:1-a:1*cgP:1~gt20ag:1*ctL~gt37ag-g:1"
PROTEIN = f"p 20 1 15 - t 500 10 146 24 45 0 {SIGNS} {CIGAR} {DIFFERENCES}"


@pytest.mark.parametrize("signs", [SIGNS, "np:i:9 da:i:0 do:i:0"])
def test_a_protein_counts_amino_acids(signs):
    write({"t.fa": f">t\n{'A' * 500}\n", "p.fa": f">p\n{'K' * 20}\n"})
    settings = {"profile": ["strict"], "reference": ["target=t.fa", "query=p.fa"]}
    assert rules(PROTEIN.replace(SIGNS, signs), **settings) == []


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("2M2I", "2M3I", "cg covers 15 amino acids of the query, but qEnd - qStart is 15 - 1"),
        ("43U", "44U", "cg covers 137 bases of the target"),
        ("-aaa", "-aa", "cs covers 135 bases of the target"),
        (" 146 ", " 147 ", "cg and cs cover 136 bases of the target"),
        ("2M2I", "2=2I", "must be miniprot's M, I, D, F, G, N, U or V, found '='"),
        ("*cgP", "*cg", "and an amino acid, found '*cg'"),
        ("+K*", "+:1", "the inserted amino acids"),
    ],
)
def test_a_fault_of_a_protein(old, new, words):
    assert words in only(paf(PROTEIN.replace(old, new)), "paf").message


def test_a_line_without_all_the_signs_of_miniprot_counts_bases():
    text = paf(PROTEIN, PROTEIN.replace("fs:i:2 ", ""))
    assert found(text, "paf") == [(2, "malformed-cigar"), (2, "malformed-cs")]


def test_miniprot_may_spell_out_its_alignment_and_its_translation():
    residues = "##ATN\tATGgt~40~ag---\n##ATA\tM..$!*-\n##AAS\t|  + \n##AQA\tM  K\n##STA\tM*\n"
    assert found(paf(PROTEIN) + residues, "paf", profile=["strict"]) == []


@pytest.mark.parametrize("line", ["##ATX ATG", f"##STA M{PLAIN}", "##ATN AT[M::main]"])
def test_a_line_that_only_starts_like_those_of_miniprot(line):
    assert rules(PROTEIN, line) == ["comment-or-blank-line"]


RNA = "r 90 0 35 + t 500 24 20 4 4 255 ss:Z:10,5,1D5I15,"


def test_signal_may_run_backwards_and_have_its_span_for_a_length():
    write({"t.sizes": "t\t504\n"})
    lines = (RNA, RNA.replace("500", "4"), RNA.replace("24 20", "20 24").removesuffix(","))
    assert rules(*lines, profile=["strict"], reference=["target=t.sizes"]) == []


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("500", "22", "tStart is 24, which is 2 past tLen, 22"),
        ("0 35", "35 0", "qStart is 35, but must be less than qEnd, 0"),
        ("1D", "2D", "ss covers 5 bases, but tStart and tEnd are 4 apart"),
        ("5I", "6I", "ss covers 36 samples, but qStart and qEnd are 35 apart"),
        ("1D", "1X", "expected a number and then ',', I or D in ss, found 'X'"),
        ("ss:Z:", "ss:Z:x", "tStart is 24, but must be less than tEnd, 20"),
        ("ss:Z:", "zz:Z:", "tStart is 24, but must be less than tEnd, 20"),
    ],
)
def test_a_fault_of_signal_and_a_line_without_its_sign(old, new, message):
    assert only(paf(RNA.replace(old, new)), "paf").message == message


def test_rawhash_has_spans_for_matches_and_block_length():
    line = "r 60 10 60 + t 500 20 60 49 40 60 mt:f:1.5 ci:i:1 sl:i:4000"
    assert rules(line) == []
    for old, new in (("49", "48"), (" sl:i:4000", "")):
        assert rules(line.replace(old, new)) == ["matches-above-block-length"]


def mate(length, tags="tp:A:P"):
    return f"r {length} 0 40 + t 500 20 60 38 40 60 {tags} cm:i:9 s1:i:40"


@pytest.mark.parametrize("batch_bytes", [None, 1, 100])
@pytest.mark.parametrize(
    ("lines", "blamed"),
    [
        ([mate(90), mate(90, "tp:A:S"), mate(80, "tp:A:S"), mate(80), mate(80)], []),
        ([mate(90), "r 80 0 0 * * 0 0 0 0 0 0 rl:i:0"], []),
        ([mate(90), mate(80), PLAIN, mate(90), mate(80)], []),
        ([mate(90), mate(80), mate(70)], [3]),
        ([mate(90), mate(80), mate(90)], [3]),
        ([mate(90), mate(80), PLAIN, mate(80)], [4]),
        ([mate(90), PLAIN, mate(80)], [3]),
        ([mate(90), mate(80, "NM:i:0")], [2]),
        ([mate(90), mate(80, "tp:A:P dv:f:0.1")], [2]),
        ([mate(9000), mate(80)], [2]),
        ([mate(90), mate(8000)], [2]),
    ],
)
def test_only_the_two_mates_of_a_short_pair_may_differ_in_length(lines, blamed, batch_bytes):
    diagnostics = result_of(paf(*lines), "paf", batch_bytes).diagnostics
    assert [(d.line, d.rule) for d in diagnostics] == [(n, "query-length-conflict") for n in blamed]


@pytest.mark.skipif(not shutil.which("minimap2"), reason="minimap2 is not installed")
@pytest.mark.parametrize("options", ["--paf-no-hit", "-c --secondary=yes"])
def test_the_trimmed_pairs_of_minimap2_are_clean(options):
    chance = random.Random(1)
    genome = "".join(chance.choices("ACGT", k=9000))
    files = {"t.fa": f">t\n{genome}{genome[:4000]}\n", "1.fa": "", "2.fa": ""}
    for start in range(0, 8000, 100):
        piece = genome[start : start + 400]
        mates = {"1.fa": piece, "2.fa": piece.translate(str.maketrans("ACGT", "TGCA"))[::-1]}
        for name, bases in mates.items():
            files[name] += f">r{start}\n{bases[: chance.randint(10, 150)]}\n"
    write(files)
    command = ["minimap2", "-xsr", *options.split(), "-oa.paf", *files]
    subprocess.run(command, check=True, capture_output=True)
    assert found(Path("a.paf").read_text(), "paf", profile=["strict"]) == []


@pytest.mark.parametrize(
    ("line", "old", "most"),
    [
        ("q 90 10 50 + t 500 20 70 38 40 60", "38 40", 40),
        (PROTEIN, "24 45", 3 * 14),
        (RNA, "4 4", 4),
    ],
)
def test_strict_allows_as_many_matches_as_the_shorter_span_has_bases(line, old, most):
    assert rules(line.replace(old, f"{most} 99"), profile=["strict"]) == []
    assert rules(line := line.replace(old, f"{most + 1} 99")) == []
    assert rules(line, profile=["strict"]) == ["matches-above-span"]


def test_the_long_tag_of_wfmash_is_silent_and_no_other_is():
    assert rules(f"{PLAIN} chain:i:12.1.3") == []
    for text in ("chain:i:12.1", "chains:i:1.1.1"):
        assert rules(f"{PLAIN} {text}") == ["text-after-columns"]


def test_the_older_form_of_mashmap_is_one_error():
    error = only("q 120 0 119 + t 200 40 159 98.75\nr 90 0 89 - t 200 0 89 100\n" * 30, "paf")
    assert error.message.startswith("MashMap's older form") and "59 later lines" in error.message


@pytest.mark.parametrize("before", ["", "\r"])
@pytest.mark.parametrize(
    "message",
    [
        "[mashmap::skch::Map::mapQuery] mapped 12.50% @ 1.2e+05 bp/s",
        "[wfmash] mapping 50%",
        "45%|####      | 45/100 [00:01<00:01, 40.1it/s]",
    ],
)
def test_progress_text_is_a_log_line_wherever_it_stands(before, message):
    line = paf(f"{PLAIN} id:Z:ab cg:Z:40M lane")
    for at in range(len(line)):
        text = paf(PLAIN) + line[:at] + before + message + line[at:]
        assert [(d.line, d.rule) for d in errors(text, "paf")] == [(2, "log-line")], at


def test_brackets_and_a_message_in_a_comment_are_no_log_line():
    text = "# [M::main] Version: 2.24\n" + paf(f"{PLAIN} CO:Z:[gene=abc]")
    assert found(text, "paf") == [(1, "comment-or-blank-line")]
