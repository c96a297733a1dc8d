import gzip
import shutil
import subprocess
from pathlib import Path
from random import Random

import pytest

from alnlint.testing import check_in_batches
from helpers import COMMAND, PACKERS, cli, report, rules_in, write
from repair_cases import disturbed, sound_blocks, text_of

H = "##maf version=1\n"
ONE = "a\ns ant.c1 0 4 + 90 ACGT\ns bee.c2 7 4 + 50 ACGA\n\n"
TWO = "a\ns ant.c1 4 2 + 90 GG\ns bee.c2 20 2 + 50 GC\n\n"
TWO_ON_MINUS = "a\ns ant.c1 84 2 - 90 CC\ns bee.c2 28 2 - 50 GC\n\n"
TWO_SWAPPED = "a\ns bee.c2 20 2 + 50 GC\ns ant.c1 4 2 + 90 GG\n\n"
NO_ANT = "a\ns bee.c2 30 3 + 50 GCA\ns cow.c3 0 2 + 70 G-A\n\n"
UNSAFE = "--unsafe-fixes"


def fixed(text, *flags):
    write({"a.maf": text})
    run = cli("--fix", "a.maf", *flags, *([] if "--profile" in flags else ["--profile=phast"]))
    return Path("a.maf").read_bytes().decode(), run.err


def ignoring(rule, block, row=1):
    lines = block.splitlines(keepends=True)
    return "".join([*lines[:row], f"# alnlint: ignore={rule}\n", *lines[row:]])


@pytest.mark.parametrize(
    ("before", "after", "flags"),
    [
        (ONE + TWO_ON_MINUS, ONE + TWO, ""),
        (ONE + TWO_ON_MINUS, ONE + TWO, "--profile mafindex"),
        (ONE + TWO_SWAPPED, ONE + TWO, ""),
        (ONE + TWO_SWAPPED[:-2], ONE + TWO[:-2], ""),
        (TWO + ONE[:-2], ONE + TWO[:-2], ""),
        (TWO + ONE + "##eof maf\n", ONE + TWO + "##eof maf\n", ""),
        (TWO + ONE[:-1] + "#eof\n", ONE + TWO[:-1] + "#eof\n", ""),
        (TWO[:-1] + ONE, ONE + TWO, ""),
        (TWO_ON_MINUS.replace("a\n", "a 5\n") + ONE, ONE + TWO.replace("a\n", "a score=5\n"), ""),
        (f"# tool\n# id: 2\n{TWO}# id: 1\n{ONE}", f"# tool\n# id: 1\n{ONE}# id: 2\n{TWO}", ""),
        (
            TWO + ONE + NO_ANT + TWO.replace("c1", "c0"),
            ONE + TWO + TWO.replace("c1", "c0") + NO_ANT,
            "",
        ),
        (ONE + NO_ANT + TWO, ONE + TWO, UNSAFE),
        (ONE + NO_ANT + TWO, ONE + TWO, f"{UNSAFE} --profile mafindex"),
        (f"{ONE}# why\n{NO_ANT}{TWO}", ONE + TWO, UNSAFE),
        (
            f"{ONE}# alnlint: ignore-file=all-gap-row\n{NO_ANT}{TWO}",
            f"{ONE}# alnlint: ignore-file=all-gap-row\n{TWO}",
            UNSAFE,
        ),
        (
            f"{ONE}a\n# gerp scores: 1 2\n{TWO_ON_MINUS[2:]}",
            f"{ONE}a\n# gerp scores: 2 1\n{TWO[2:]}",
            "",
        ),
        (
            ONE + ignoring("all-gap-row", TWO_SWAPPED, 2),
            ONE + ignoring("all-gap-row", TWO, 1),
            "",
        ),
        (
            ignoring("all-gap-row", TWO, 0) + ONE,
            ONE + ignoring("all-gap-row", TWO, 0),
            "",
        ),
        (
            ONE + TWO_ON_MINUS.replace("a\n", "a by=é\n").replace("bee", "bée"),
            ONE + TWO.replace("a\n", "a by=é\n").replace("bee", "bée"),
            "",
        ),
    ],
)
def test_repairs(before, after, flags):
    assert fixed(H + before, *flags.split())[0] == H + after


@pytest.mark.parametrize(
    "text",
    [
        ONE + TWO_ON_MINUS.replace("GC", "LE"),
        ONE + TWO_ON_MINUS.replace("GC", "GCA").replace("28 2", "27 3"),
        ONE + TWO_ON_MINUS[:-1] + "e cow.c3 60 20 + 70 I\n\n",
        ONE + TWO_ON_MINUS.replace("\ns bee", "\n\ns bee"),
        TWO.replace("\ns bee", "\n\ns bee") + ONE,
        TWO + "a\ns ant.c1 0 4 + 90 AC-GT\n",
        ONE + ignoring("reference-on-minus", TWO_ON_MINUS),
        ONE + ignoring("reference-changes", TWO_SWAPPED),
        ONE + ignoring("reference-changes", NO_ANT),
        TWO + ignoring("reference-out-of-order", ONE),
        TWO + ONE + "# alnlint: ignore-file=reference-out-of-order\n",
        ignoring("species-twice-in-block", ONE.replace("bee", "ant"), 2),
        ONE + TWO.replace("ant.c1", "ant.c2"),
        ONE + NO_ANT[:-2],
        (ONE + TWO_SWAPPED + NO_ANT).replace("ant.", "").replace("bee.", ""),
        ONE.replace("ant.c1", "chr1").replace("bee.c2", "chr1"),
        ONE.replace("ant.c1", "P.major.c1").replace("bee.c2", "P.minor.c1"),
        ONE.replace("ant.c1", "CP900001.1") + TWO.replace("ant.c1", "CP900002.1"),
    ],
)
def test_what_cannot_or_may_not_be_repaired_stays(text):
    after, said = fixed(H + text, UNSAFE)
    assert after == H + text and "applied" not in said


def test_a_paralog_does_not_pull_a_block_onto_the_reference():
    text = H + ONE + TWO.replace("ant.c1", "ant.c2").replace("bee.c2 20 2 + 50", "ant.c1 0 2 + 90")
    assert fixed(text)[0] == text


def test_the_fixes_do_not_depend_on_where_batches_end():
    torn = TWO_ON_MINUS.replace("\ns bee", "\n\ns bee")
    text = f"{H}{ONE * 3}# why\n{NO_ANT}{torn}# and\n{TWO_SWAPPED}"
    found = check_in_batches(text, "maf", extend_select=["MAF530", "MAF531"])
    edited = [[edit.line for edit in each.fix.edits] for each in found if each.fix]
    assert edited == [[14, 15, 16, 17, 18], [26, 27]]


def test_without_the_profile_nothing_is_rearranged():
    text = H + TWO_ON_MINUS + ONE + TWO_SWAPPED
    assert fixed(text, UNSAFE, "--profile", "strict")[0] == text


def test_a_comment_at_the_end_keeps_one_fix_of_a_block_from_being_applied():
    end = "# alnlint: ignore-file=reference-on-minus\n"
    lines = TWO_ON_MINUS.splitlines(keepends=True)
    before = H + ONE + "".join(lines[at] for at in (0, 2, 1, 3)) + end
    assert fixed(before)[0] == H + ONE + TWO_ON_MINUS + end


def test_the_row_most_like_the_reference_stays_and_empty_columns_go():
    before = """a
s ant.c1 0 4 + 90 AC--GT
# a poor copy
s bee.c2 7 5 + 50 TCA-CA
i bee.c2 C 0 C 0
s ant.c1 40 4 + 90 AC--GT
s bee.c3 9 5 - 60 ac-Tga
q bee.c3 12-345

"""
    after = "a\ns ant.c1 0 4 + 90 AC-GT\ns bee.c3 9 5 - 60 acTga\nq bee.c3 12345\n\n"
    assert fixed(H + before)[0] == H + before
    text, said = fixed(H + before + NO_ANT, UNSAFE)
    assert text == H + after
    assert "applied 2 fixes, and removed 1 block, 4 rows and 14 bases" in said


def test_a_sort_that_would_add_errors_is_left_out():
    first, second = (
        f"a\ns ant.c1 {ant} 1 + 90 A\ns bee.c2 {bee} 1 + 50 A\ni bee.c2 C 0 C 0\n\n"
        for ant, bee in ((5, 0), (0, 1))
    )
    after, said = fixed("##maf\n" + first + second, "--extend-select=i-line-arithmetic")
    assert after == H + first + second and "not sorted: that would add errors" in said


@pytest.mark.parametrize(
    ("encoding", "end"), [("utf-8-sig", "\r\n"), ("utf-16", "\n"), ("utf-8", "\r")]
)
def test_the_saved_form_is_kept_unless_its_rule_is_on(encoding, end):
    before, after = (
        text.replace("\n", end).encode(encoding)
        for text in (H + TWO_ON_MINUS + ONE[:-2], H + ONE + TWO[:-2])
    )
    write({"a.maf": before, "b.maf": before})
    cli("--fix", "--profile=phast", "--ignore=unportable-form", "a.maf")
    cli("--fix", "--profile=phast", "b.maf")
    assert Path("a.maf").read_bytes() == after
    assert Path("b.maf").read_text() == H + ONE + TWO[:-2]


@pytest.mark.skipif(not shutil.which("patch"), reason="needs patch")
@pytest.mark.parametrize("count", [5, 2500])
def test_patch_takes_the_diff(count):
    chance = Random(1)
    blocks = list(sound_blocks(chance, count))
    write({"a.maf": text_of(disturbed(chance, blocks))[:-1]})
    run = subprocess.run([*COMMAND, "--diff", "--profile=phast", "a.maf"], capture_output=True)
    subprocess.run(["patch", "--fuzz=0", "-p0"], input=run.stdout, check=True)
    assert Path("a.maf").read_text() == text_of(blocks)[:-1]


def test_the_report_has_the_edits_of_each_block_but_a_huge_one():
    huge = f"a\ns ant.c1 0 70000 - 90000 {'A' * 70000}\n"
    write({"a.maf": (H + ONE + TWO_SWAPPED + NO_ANT).replace(" 90 ", " 90000 ") + huge})
    moved, dropped, flipped = (d["fix"] for d in report("--profile=phast", "a.maf")["diagnostics"])
    assert [(edit["line"], edit["text"][:8]) for edit in moved["edits"]] == [
        (7, "s ant.c1"),
        (8, "s bee.c2"),
    ]
    assert (moved["safe"], dropped["safe"], len(dropped["edits"])) == (True, False, 4)
    assert (flipped["safe"], flipped["edits"]) == (True, [])
    assert (
        "2 fixable with --fix; 1 fixable with --fix --unsafe" in cli("--profile=phast", "a.maf").out
    )


def run_the_help(name, rule, profile="phast"):
    diagnostics = report("--profile", profile, name)["diagnostics"]
    (advice,) = {each["help"] for each in diagnostics if each["rule"] == rule}
    subprocess.run(advice.partition(": ")[2], shell=True, check=True)


@pytest.mark.skipif(not shutil.which("awk"), reason="needs awk")
def test_the_command_for_several_references():
    other = ONE.replace("c1", "c2")
    write({"in.maf": H + ONE + other + TWO})
    run_the_help("in.maf", "reference-changes")
    parts = {file.name: file.read_text() for file in Path().glob("part-*")}
    assert parts == {"part-ant.c1.maf": H + ONE + TWO, "part-ant.c2.maf": H + other}


@pytest.mark.skipif(not shutil.which("awk"), reason="needs awk")
@pytest.mark.parametrize(
    ("rule", "profile"), [("reference-out-of-order", "phast"), ("target-overlaps", "mafindex")]
)
def test_the_command_for_overlaps(rule, profile):
    write({"in.maf": H + ONE + TWO.replace(" 4 2", " 3 2") + TWO.replace(" 4 2", " 10 2")})
    run_the_help("in.maf", rule, profile)
    assert Path("out.maf").read_text() == H + ONE + TWO.replace(" 4 2", " 10 2")


@pytest.mark.parametrize(
    ("packer", "program", "suffix"),
    [
        ("bgzip", "gzip", ".gz"),
        ("bz2", "bzip2", ".bz2"),
        ("xz", "xz", ".xz"),
        ("zstd", "zstd", ".zst"),
    ],
)
def test_the_command_for_compression(packer, program, suffix):
    if not shutil.which(program):
        pytest.skip(f"needs {program}")
    write({f"my a.maf{suffix}": PACKERS[packer]((H + ONE).encode())})
    run_the_help(f"my a.maf{suffix}", "compressed-maf")
    assert rules_in("--profile=phast", "my a.maf") == []


def test_the_command_for_a_packed_file_with_a_plain_name_spares_it():
    write({"a.maf": (packed := gzip.compress((H + ONE).encode()))})
    run_the_help("a.maf", "compressed-maf")
    assert (Path("a.maf").read_bytes(), Path("plain-a.maf").read_text()) == (packed, H + ONE)


@pytest.mark.parametrize("profile", ["phast", "bigmaf", "mafindex"])
def test_the_user_chooses_the_reference_species(profile):
    no_bee = "a\ns ant.c1 9 2 + 90 GG\n\n"
    flags = (UNSAFE, "--profile", profile, "--reference-species=bee")
    after, _ = fixed(H + no_bee + NO_ANT + TWO, *flags)
    assert after == H + (NO_ANT + TWO if profile == "mafindex" else TWO_SWAPPED + NO_ANT)


def test_the_chosen_species_is_sorted_first_though_it_starts_few_blocks():
    cows = "".join(f"a\ns cow.c3 {start} 1 + 70 G\n\n" for start in range(5))
    assert fixed(H + cows + TWO + ONE, "--reference-species=ant")[0] == H + ONE + TWO + cows


def test_no_block_is_dropped_for_another_species_than_the_chosen_one():
    assert fixed(H + ONE + NO_ANT, UNSAFE, "--reference-species=an")[0] == H + ONE + NO_ANT


def test_ensembls_tree_keeps_the_strands_of_its_rows_also_in_the_first_block():
    above = (
        H + "# emf2maf.pl v1.0.1\n# tree: (Ant_c1_5_6[{0}]:1e-05,Bee_c2_21_22[{0}]:2);\n# id: 7\n"
    )
    assert fixed(above.format("-") + TWO_ON_MINUS)[0] == above.format("+") + TWO


@pytest.mark.parametrize(
    ("rows", "cigar"),
    [
        ("s ant.c1 0 4 - 4 ACG-T\ns bee.c2 0 5 - 5 ACGGT", "3m1i1m"),
        ("s bee.c2 0 5 + 5 ACCGT\ns ant.c1 0 4 + 4 A-CGT", "1m1d3m"),
        ("s bee.c2 0 5 - 5 ACGGT\ns ant.c1 0 4 - 4 ACG-T", "3m1d1m"),
    ],
)
def test_lastzs_cigar_stays_that_of_its_rows(rows, cigar):
    after, _ = fixed(f"{H}# step=1\n# cigar={cigar}\na\n{rows}\n\n", "--reference-species=ant")
    block = "a\ns ant.c1 0 4 + 4 A-CGT\ns bee.c2 0 5 + 5 ACCGT\n\n"
    assert after == f"{H}# step=1\n# cigar=1m1i3m\n{block}"


def test_a_dropped_first_block_leaves_its_id_to_no_other():
    after, _ = fixed(f"{H}# tool\n# id: 1\n{NO_ANT}# id: 2\n{ONE}{TWO}", UNSAFE)
    assert after == f"{H}# tool\n# id: 2\n{ONE}{TWO}"


@pytest.mark.parametrize(("text", "is_flipped"), [("MKVA", False), ("ACRT", True)])
def test_a_protein_is_not_flipped_although_its_letters_are_ambiguity_codes(text, is_flipped):
    before = f"{H}a\ns ant.c1 0 4 - 90 {text}\ns bee.c2 0 4 + 50 {text}\n\n"
    assert (fixed(before)[0] != before) == is_flipped
