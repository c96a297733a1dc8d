"""The counts in the HTML report and for MultiQC."""

import html
import json
import re
from pathlib import Path

import pytest

from alnlint.reports.html import coverage
from helpers import FAULTY, MAF, cli, write

BASES = "ACGT" * 25
COUNTED = "--report=stats=stats.json"


def maf(sequence, bee=range(100), wasp=range(100), blocks=range(100)):
    """10,000 bases in 100 blocks. A quarter of wasp's bases differ."""
    text = "##maf version=1\n"
    for block in blocks:
        rows = {"ant": BASES, "bee": block in bee and BASES}
        rows["wasp"] = block in wasp and BASES.replace("A", "C")
        text += "a\n"
        for name, bases in rows.items():
            text += f"s {name}.{sequence} {100 * block} 100 + 10000 {bases}\n" if bases else ""
        text += "\n"
    return text


def page(*arguments):
    return cli("check", "--jobs=1", "--output-format=html", *arguments).out


def drawing(source):
    return json.loads(html.unescape(re.search(r"data-drawing='(.*?)'", source)[1]))


def rows(source):
    lines = re.findall(r"<tr><th scope=row>(.*)", source)
    return [html.unescape(re.sub(r"<.*?>", " ", line)).split() for line in lines]


def columns(source):
    return re.findall(r"<option value=\d+>(.*?)<", source)


def test_the_section_is_there_only_if_the_run_counts():
    write({"a.maf": MAF})
    assert 'id="coverage"' not in page("a.maf")
    assert 'id="coverage"' in page("a.maf", COUNTED)


def test_coverage_and_identity_by_species_sequence_and_window():
    write({"d/a.maf": maf("chr10", bee=range(50)), "d/b.maf": maf("chr2", wasp=range(90, 100))})
    source = page("d", COUNTED)
    assert rows(source) == [
        ["ant", "100.0%", "100.0%"],
        ["bee", "75.0%", "100.0%"],
        ["wasp", "55.0%", "75.0%"],
    ]
    assert columns(source) == ["chr2", "chr10"]
    found = drawing(source)
    assert found["maps"]["coverage"] == [[100, 100], [100, 50], [10, 100]]
    assert found["maps"]["identity"][2] == [75, 75]
    assert found["tracks"][1]["rows"][1] == "Z" * 50 + "A" * 50
    assert found["marks"] == []


def test_the_tree_gives_the_order_and_what_is_missing_has_its_place():
    write({"d/a.maf": maf("chr2"), "t.nh": "((wasp,moth),(ant,bee));"})
    write({"ant.sizes": "chr1\t10000\nchr2\t10000\n"})
    source = page("d", "--profile=complete", "--tree=t.nh", "--reference=ant=ant.sizes")
    assert [row[0] for row in rows(source)] == ["wasp", "moth", "ant", "bee"]
    assert columns(source) == ["chr1", "chr2"]
    found = drawing(source)
    assert found["maps"]["coverage"] == [[0, 100], [0, 0], [0, 100], [0, 100]]
    assert [(mark["row"], mark["columns"]) for mark in found["marks"]] == [(None, [0]), (1, [0, 1])]


def test_the_marked_gaps_are_those_that_the_rules_find():
    write({"d/a.maf": maf("chr1", blocks=range(70)), "d/b.maf": maf("chr2", bee=range(40, 100))})
    assert drawing(page("d", "--profile=complete"))["marks"] == [
        {"severity": "warning", "row": None, "columns": [0], "ranges": {"0": [7000, 10000]}},
        {"severity": "warning", "row": 2, "columns": [1], "ranges": {"1": [0, 4000]}},
    ]
    assert len(drawing(page("d", "--profile=complete", "--ignore=gap-in-species"))["marks"]) == 1


def test_the_change_since_the_last_release():
    write({"d/a.maf": maf("chr1"), "d/b.maf": maf("chr2")})
    cli("check", "d", COUNTED)
    write({"d/b.maf": maf("chr2", bee=range(60))})
    source = page("d", "--previous=stats.json")
    assert [(row[0], row[3]) for row in rows(source)] == [
        ("ant", "0.0%"),
        ("wasp", "0.0%"),
        ("bee", "-20.0%"),
    ]
    found = drawing(source)
    assert found["maps"]["aligned"] == [[0, 0], [0, 0], [0, -40]]
    assert [mark["ranges"] for mark in found["marks"]] == [{"1": [6000, 10000]}]


def test_the_sequences_of_another_assembly_are_not_compared():
    write({"d/a.maf": maf("chr1")})
    cli("check", "d", COUNTED)
    write({"d/a.maf": maf("chr1").replace("+ 10000", "+ 12000").replace("bee", "moth")})
    source = page("d", "--previous=stats.json")
    assert "aligned" not in drawing(source)["maps"]
    changes = {row[0]: row[3] for row in rows(source)}
    assert changes == {"ant": "0.0%", "moth": "new", "wasp": "0.0%", "bee": "-100.0%"}


def test_scaffolds_are_summed_in_one_column():
    scaffolds = "".join(f"a\ns ant.s{n} 0 1 + 1 A\ns bee.s{n} 0 1 + 1 A\n\n" for n in range(1500))
    write({"a.maf": maf("chr1") + scaffolds})
    source = page("a.maf", COUNTED)
    assert columns(source) == ["chr1", "(others)"]
    assert drawing(source)["maps"]["coverage"] == [[100, 100], [100, 100], [100, 0]]


def test_a_loss_of_all_the_scaffolds_is_marked_on_their_column():
    block = f"a\ns ant.s{{0}} 0 100 + 100 {BASES}\ns bee.s{{0}} 0 100 + 100 {BASES}\n\n"
    write({"a.maf": maf("chr1") + "".join(map(block.format, range(20)))})
    cli("check", "a.maf", COUNTED)
    write({"a.maf": maf("chr1")})
    source = page("a.maf", "--previous=stats.json")
    assert columns(source) == ["chr1", "(others)"]
    assert [mark["columns"] for mark in drawing(source)["marks"]] == [[1]]
    assert drawing(source)["maps"]["aligned"][0] == [0, -100]


def test_a_loss_is_marked_on_the_species_with_just_that_spelling():
    write({"a.maf": maf("chr1", wasp=range(60), bee=range(40, 50)).replace("wasp", "Bee")})
    cli("check", "a.maf", COUNTED)
    write({"a.maf": maf("chr1", wasp=range(30), bee=range(40, 50)).replace("wasp", "Bee")})
    found = drawing(page("a.maf", "--previous=stats.json"))
    assert [found["maps"]["aligned"][mark["row"]] for mark in found["marks"]] == [[-50]]


def test_a_file_s_strip_shows_where_the_rows_stop():
    write({"a.maf": maf("chr1", bee=range(50))})
    assert re.search(r'<svg role=img aria-label="5\d% to', page("a.maf", "--profile=complete"))


def test_to_fit_windows_are_joined_and_then_sets_without_a_loss_are_left_out(monkeypatch):
    write(
        {f"{name}/a.maf": maf("chr1") for name in "abc"} | {"d/a.maf": maf("1", blocks=range(50))}
    )
    monkeypatch.setattr(coverage, "_MOST_TRACK_BYTES", 600)
    monkeypatch.setattr(coverage, "_MOST_BYTES", 3000)
    source = page(".", "--profile=complete")
    assert drawing(source)["tracks"][0]["rows"][0] == "Z" * 25 + "A" * 25
    assert "it leaves out 3 sets" in source


@pytest.mark.parametrize(
    "text",
    [
        "",
        "a\ns ant.1 0 0 + 0 --\ns bee.1 0 2 + 2 AC\n",
        "a\ns ant.1 50 2 + 9 AC\ns bee.1 0 2 + 2 AC\n",
        "".join(f"a\ns ant.{n} 0 2 + {10**18 - 1} AC\n\n" for n in range(12)),
        "a\ns <u>\x1b'.<u> 0 2 + 2 AC\ns ##[.1 0 2 + 2 AC\n",
    ],
    ids=["empty", "no length", "past the end", "vast", "markup"],
)
def test_odd_sets_are_drawn(text):
    write({"d/a.maf": f"##maf version=1\n{text}\n"})
    cli("check", "d", FAULTY, COUNTED)
    arguments = ("--profile=complete", "--previous=stats.json", "--report=multiqc-species=m.json")
    source = page("d", FAULTY, *arguments)
    assert source.count("data-drawing='") == len(json.loads(Path("stats.json").read_text())["sets"])
    assert not re.search(r"<u>|\x1b|##\[|NaN,|Infinity", source)


def test_multiqc_has_a_row_for_each_species_of_each_set():
    write({"x/a.maf": maf("chr1", wasp=range(30)), "y/z/a.maf": maf("chr1").replace("bee", "=<b>")})
    assert cli("check", ".", "--report=multiqc-species=s_mqc.json").status == 0
    data = json.loads(Path("s_mqc.json").read_text())["data"]
    assert data["wasp (maf) x"] == {"coverage": 30, "identity": 75, "aligned": 3000, "bases": 3000}
    assert len(data) == 6 and "%3D%3Cb%3E (maf) y | z" in data
