import random

import pytest
from alnlint.rules.release.model import digests

from helpers import EMF_HEADER, cli, report, rules_in, write
from scenarios import md5

EMF, MAF = "r/emf/set/3_ants.epo.c1_1.emf", "r/maf/set/3_ants.epo.c1_1.maf"


def alignment(blocks, columns=30):
    """Each block is a list of [species, start, strand, text]."""
    draw = random.Random(1)
    return [
        [
            [species, 1 + 50 * number, strand, "A" + "".join(draw.choices(letters, k=columns))]
            for species, strand, letters in (
                ("ant", 1, "ACGT"),
                ("bee", -1, "acgt-"),
                ("fly", 1, "AC-"),
            )
        ]
        for number in range(blocks)
    ]


def size(text):
    return len(text.replace("-", ""))


def as_emf(blocks, separator=""):
    text = EMF_HEADER
    for rows in blocks:
        for species, start, strand, bases in rows:
            text += (
                f"SEQ {species} c1 {start} {start + size(bases) - 1} {strand} (chr_length=999999)\n"
            )
        columns = zip(*(row[3] for row in rows), strict=True)
        text += (
            "SCORE GERP\nDATA\n" + "".join(f"{separator.join(c)} 0.5\n" for c in columns) + "//\n"
        )
    return text


def as_maf(blocks):
    text = "##maf version=1\n"
    for rows in blocks:
        text += "a\n"
        for species, start, strand, bases in rows:
            at = start - 1 if strand > 0 else 999999 - (start + size(bases) - 1)
            text += (
                f"s {species}.c1 {at} {size(bases)} {'+' if strand > 0 else '-'} 999999 {bases}\n"
            )
        text += "\n"
    return text


def mismatch(emf, maf):
    write({EMF: as_emf(emf), MAF: as_maf(maf)})
    (found,) = report("r", "--profile=release")["diagnostics"]
    assert found["rule"] == "twin-mismatch"
    return found


@pytest.mark.parametrize("separator", ["", " "])
def test_equal_twins_are_clean(separator, batch_bytes):
    write({EMF: as_emf(alignment(4), separator), MAF: as_maf(alignment(4))})
    assert rules_in("r", "--profile=release") == []


def test_long_blocks_with_several_jobs():
    blocks = alignment(2, columns=70_000)
    write({EMF: as_emf(blocks), MAF: as_maf(blocks)})
    assert rules_in("r", "--profile=release", "--jobs=2") == []


@pytest.mark.parametrize(
    ("field", "change", "words"),
    [
        (0, lambda species: "wasp", "other species"),
        (1, lambda start: start + 1, "other coordinates"),
        (2, lambda strand: -strand, "other coordinates"),
        (3, lambda text: text[::-1], "other bases"),
    ],
)
def test_the_first_block_that_differs_is_shown_in_both_files(field, change, words, batch_bytes):
    changed = alignment(4)
    for block in changed[2:]:
        block[1][field] = change(block[1][field])
    found = mismatch(alignment(4), changed)
    assert found["message"].startswith(f"block 3 has {words}")
    assert (found["path"], found["line"]) == (MAF, 12)
    assert [(note["path"], note["line"]) for note in found["related"]] == [(EMF, 4 + 2 * 37)]


def test_a_block_that_only_one_twin_has():
    assert mismatch(alignment(3), alignment(2))["path"] == EMF
    assert mismatch(alignment(2), alignment(3))["message"] == (
        "block 3 is not in the EMF twin, which has 2 blocks to the 3 here"
    )


def test_many_blocks_are_compared_in_groups(monkeypatch, batch_bytes):
    monkeypatch.setattr(digests, "MOST_ENTRIES", 4)
    write({EMF: as_emf(alignment(11)), MAF: as_maf(alignment(11))})
    assert rules_in("r", "--profile=release") == []
    swapped = alignment(11)
    swapped[5:7] = swapped[6], swapped[5]
    assert mismatch(alignment(11), swapped)["message"].startswith("one of the blocks 5 to 8 has")
    assert "4 blocks to the 11" in mismatch(alignment(4), alignment(11))["message"]


def test_twins_that_are_named_on_the_command_line():
    write({EMF: as_emf(alignment(2)), MAF: as_maf(alignment(1))})
    assert rules_in(EMF, MAF, "--profile=release") == ["twin-mismatch"]


def test_a_twin_is_due_only_if_the_run_covers_its_folder():
    write({EMF: as_emf(alignment(1)), "r/maf/set/README": "to come"})
    assert rules_in("r/emf", "--profile=release") == []
    assert rules_in("r", "--profile=release") == ["missing-twin"]


def test_a_set_whose_twin_folder_is_gone_gets_one_error():
    emf = {EMF.replace("c1_1", f"{name}_1"): as_emf(alignment(1)) for name in ("c1", "other")}
    write(emf | {"r/maf/pairwise/a.v.b.lastz_net.c1_1.maf": as_maf(alignment(1))})
    (found,) = report("r", "--profile=release", "--select=missing-twin")["diagnostics"]
    assert "2 files here, but no MAF twins: its folder is missing" in found["message"]
    write({MAF: as_maf(alignment(1))})
    assert "missing-twin" not in rules_in("r", "--profile=release", "--exclude=r/maf/set")


@pytest.mark.parametrize("output", ["full", "concise", "json", "jsonl", "html", "sarif"])
def test_the_summary_says_what_was_not_compared_or_verified(output):
    write({EMF: as_emf(alignment(1)), MAF: as_maf(alignment(1))})

    def said(*arguments):
        run = cli(*arguments, f"--output-format={output}")
        assert run.status == 0
        return run.out + run.err

    assert "no twins were compared for 1 file" in said("r/emf", "--profile=release")
    assert "no twins" not in said("r", "--profile=release") + said("r/emf")
    assert "no manifest covers 2 data files" in said("r", "--profile=release")
    assert "no manifest" not in said("r")
    write({"r/emf/set/MD5SUM": f"{md5(as_emf(alignment(1)).encode())}  3_ants.epo.c1_1.emf\n"})
    assert "no manifest covers 1 data file" in said("r")
