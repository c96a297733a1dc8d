import shutil
import subprocess
from pathlib import Path

import pytest
from alnlint.rules.paf.model import claims, operations

from helpers import cli, report, write
from paf_pairs import genomes_of, pair, text_of

BOTH = ("--reference=target=t.fa", "--reference=query=q.fa")


def findings(rows, pairs, references=BOTH):
    write({"a.paf": text_of(rows), **genomes_of(pairs)})
    for index in Path().glob("*.fai"):
        index.unlink()
    return report("a.paf", *references)["diagnostics"]


def with_base(bases, at, new=None):
    return bases[:at] + (new or "CGTA"["ACGT".index(bases[at])]) + bases[at + 1 :]


@pytest.fixture(params=["whole", "in small parts"])
def parts(request, monkeypatch):
    if request.param != "whole":
        monkeypatch.setattr(operations, "PIECE_BYTES", 11)
        monkeypatch.setattr(claims, "MOST_BASES", 3)


@pytest.mark.parametrize("references", [BOTH, BOTH[:1], BOTH[1:]])
def test_true_alignments_are_clean(parts, references):
    pairs = [pair(seed, 3, is_long=seed > 2) for seed in range(6)]
    assert findings([p.columns for p in pairs], pairs, references) == []


@pytest.mark.parametrize("seed", [0, 1], ids=["plus", "minus"])
def test_every_base_of_the_query_is_held_against_a_long_cs(seed):
    true = pair(seed, 3, is_long=True)
    places = range(3, len(true.query) - 7)
    pairs = [
        true._replace(query=with_base(true.query, at), columns=[f"q{at}", *true.columns[1:]])
        for at in places
    ]
    found = findings([p.columns for p in pairs], pairs, BOTH[1:])
    assert [d["line"] for d in found] == list(range(1, len(pairs) + 1))
    assert all(f" at q{at}:{at + 1}" in d["message"] for at, d in zip(places, found, strict=True))


MINUS = "q 7 1 6 - t 10 2 8 4 6 60"
SMALL = {"t.fa": ">t\nACGTtgcaAC\n", "q.fa": ">q\nCTGTACG\n"}  # GTTGCA against GTACA


@pytest.mark.parametrize(
    ("tag", "message"),
    [
        ("cg:Z:2=1X1D2=", None),
        ("cg:Z:3M1D2M", None),
        ("cs:Z::2*ta-g=CA", None),
        ("cs:Z::2*na-n=NA", None),
        (
            "cg:Z:3=1D2=",
            "'3=' in cg says that the bases are equal, but the target has 'T' at t:5"
            " and the query has 'A' at q:4 on the minus strand",
        ),
        (
            "cg:Z:1=2X1D1X1=",
            "'2X' in cg says that the bases differ, but the target has 'T' at t:4 and the query"
            " has 'T' at q:5 on the minus strand; the genomes contradict 1 later operation too",
        ),
        ("cs:Z::2*ta-c:2", "'-c' in cs gives 'C', but the target has 'G' at t:6"),
        ("cs:Z:+gtaca~gt6ag", "'~gt6ag' in cs gives 'A', but the target has 'C' at t:7"),
        ("cs:Z:+gtaca~ga6ca", "'~ga6ca' in cs gives 'A', but the target has 'T' at t:4"),
    ],
)
def test_a_small_alignment_on_the_minus_strand(parts, tag, message):
    write({"a.paf": text_of([[*MINUS.split(), tag]]), **SMALL})
    found = [d["message"] for d in report("a.paf", *BOTH)["diagnostics"]]
    assert found == ([message] if message else [])


@pytest.mark.parametrize("code", "NnR")
def test_an_ambiguous_base_goes_with_anything(code):
    true = pair(1)
    assert findings([true.columns], [true._replace(target=with_base(true.target, 6, code))]) == []


def moved(columns, by):
    return [str(int(field) + by[at]) if at in by else field for at, field in enumerate(columns)]


@pytest.mark.parametrize(
    ("change", "help"),
    [
        (lambda columns: [*columns[:4], "+", *columns[5:]], "the other strand"),
        (lambda columns: moved(columns, {2: 4, 3: 4}), "qStart 3: PAF counts along the forward"),
        (lambda columns: moved(columns, {2: 1, 3: 1, 7: 1, 8: 1}), "they count from 0"),
        (lambda columns: moved(columns, {7: -1, 8: -1}), "target's start and end one higher"),
    ],
)
def test_the_usual_mistakes_are_one_error_that_names_them(change, help):
    true = pair(1)
    (found,) = findings([change(true.columns)], [true])
    assert help in found["help"]


def test_swapped_haplotypes_with_the_same_names_and_lengths():
    row = [*["c", "16", "0", "16", "+", "c", "16", "0", "16", "15", "16", "60"], "cs:Z::3*ta:12"]
    genomes = {"q.fa": ">c\nACGTTGCAACGGATCA\n", "t.fa": ">c\nACGATGCAACGGATCA\n"}
    write({"a.paf": text_of([row]), **genomes})
    (found,) = report("a.paf", *BOTH)["diagnostics"]
    assert "genomes swapped" in found["help"]


def test_a_side_in_several_files_and_a_side_with_sizes_alone():
    first, second = pair(0), pair(1)
    wrong = second._replace(target=with_base(second.target, 5))
    write(
        {
            "a.paf": text_of([first.columns, pair(1, is_long=True).columns]),
            "1.fa": genomes_of([first])["t.fa"],
            "2.fa": genomes_of([wrong])["t.fa"],
            "q.sizes": f"q0\t{len(first.query)}\nq1\t{len(second.query)}\n",
        }
    )
    references = ("target=1.fa", "target=2.fa", "query=q.sizes")
    found = report("a.paf", *(f"--reference={name}" for name in references))["diagnostics"]
    assert [(d["line"], d["rule"]) for d in found] == [(2, "cs-unlike-bases")]


def test_a_query_without_a_hit_has_no_target_to_look_up():
    write(
        {"a.paf": text_of([["q", "7", "0", "0", "*", "*", "0", "0", "0", "0", "0", "0"]]), **SMALL}
    )
    assert report("a.paf", *BOTH)["diagnostics"] == []


@pytest.mark.skipif(not shutil.which("minimap2"), reason="minimap2 is not installed")
@pytest.mark.parametrize("preset", ["map-ont", "splice", "sr"])
@pytest.mark.parametrize("options", ["--paf-no-hit", "-c --cs", "-c --eqx --cs=long"])
def test_what_minimap2_writes_is_clean(preset, options):
    pairs = [pair(seed, 60) for seed in range(4)]
    pairs = [p._replace(target=with_base(p.target, 300, "N")) for p in pairs]
    write(genomes_of(pairs))
    command = ["minimap2", "-x", preset, "-k9", "-w3", *options.split(), "-oa.paf", "t.fa", "q.fa"]
    subprocess.run(command, check=True, capture_output=True)
    assert {"+", "-"} <= set(Path("a.paf").read_text().split("\t"))
    assert cli("a.paf", "--profile=strict", *BOTH).status == 0
