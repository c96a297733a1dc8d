"""Rows are matched with genomes in the same way in every format."""

import json

import pytest

from helpers import EMF_HEADER, cli, found, only, write

GENOMES = {
    "a.fa": ">c1\nACGTTGCA\n",
    "same-length.fa": ">c1\nGGATCCAA\n",
    "longer.fa": ">c1\nTTTTTTTTTT\n",
    "b.fa": ">c2\nCCGGAATT\n",
    "prefixed.fa": ">ant.c1\nACGTTGCA\n",
}
ANT, BEE = ("ant", "c1", "ACGT"), ("bee", "c2", "CCGG")
CHAIN = "chain 1 c1 8 + 0 4 c1 8 + 0 4 1\n4\n\n"


def maf(*rows):
    lines = [f"s {species}.{name} 0 4 + 8 {text}\n" for species, name, text in rows]
    return f"##maf version=1\na\n{''.join(lines)}\n"


def emf(*rows):
    seqs = [f"SEQ {species} {name} 1 4 1 (chr_length=8)\n" for species, name, _ in rows]
    grid = ["".join(column) + "\n" for column in zip(*(text for *_, text in rows), strict=True)]
    return f"{EMF_HEADER}{''.join(seqs)}DATA\n{''.join(grid)}//\n"


def messages(*arguments):
    report = json.loads(cli("--output-format=json", *arguments).out)
    return [(one["path"], one["message"], one["help"]) for one in report["diagnostics"]]


either_format = pytest.mark.parametrize("text_of", [maf, emf])


@pytest.fixture(autouse=True)
def genomes(in_scratch_folder):
    write(GENOMES)


@either_format
def test_a_misspelt_species_beside_a_right_one(text_of):
    warning = only(text_of(ANT, BEE), reference=["ant=a.fa", "bea=b.fa"])
    assert warning.message == "nothing was checked against b.fa: no row is of 'bea'"
    assert warning.help == "the nearest species in the file is 'bee'"


@either_format
@pytest.mark.parametrize("other", ["same-length.fa", "longer.fa", "b.fa"])
def test_a_row_needs_to_fit_only_one_genome_of_its_species(text_of, other):
    for references in (["ant=a.fa", f"ant={other}"], [f"ant={other}", "ant=a.fa"]):
        assert found(text_of(ANT, BEE), reference=references) == []
        wrong = only(text_of(("ant", "c1", "ACGA"), BEE), reference=references)
        assert wrong.message.startswith("1 of 4 bases differ from a.fa")


@either_format
@pytest.mark.parametrize("reference", ["ant=prefixed.fa", "prefixed.fa"])
def test_a_genome_may_have_the_species_in_its_names(text_of, reference):
    assert found(text_of(ANT, BEE), reference=[reference]) == []
    wrong = only(text_of(("ant", "c1", "ACGA"), BEE), reference=[reference])
    assert wrong.message.endswith("at ant.c1:4")


@pytest.mark.parametrize("batch_bytes", [None, 1, 40, 90])
def test_only_the_composite_that_a_comment_has_declared_is_left_out(batch_bytes):
    note = "# epo2x composite sequence: {} is: scaffold:V1:s1:1:2:1 + scaffold:V1:s2:1:2:1\n"
    blocks = [("ant c1_7", "c1_7"), ("bee c1_8", "c1_8"), ("ant c1_8", "c1_9"), ("ant x", "x")]
    text = "##maf version=1\n" + "".join(
        f"{note.format(declared)}a\ns ant.{name} 0 4 + 4 ACGT\n\n" for declared, name in blocks
    )
    assert found(text, reference=["ant=a.fa"], batch_bytes=batch_bytes) == [
        (8, "src-not-in-genome"),
        (12, "src-not-in-genome"),
    ]


def test_a_genome_that_one_file_uses_is_no_warning_in_the_others():
    write({"d/1.maf": maf(ANT), "d/2.emf": emf(BEE), "d/3.chain": CHAIN})
    references = ["ant=a.fa", "bee=b.fa", "target=a.fa"]
    assert messages("d", *(f"--reference={one}" for one in references)) == []


def test_a_genome_that_no_file_uses_is_one_warning():
    write({"1.maf": maf(ANT), "2.emf": emf(BEE), "3.maf": maf(ANT)})
    warning = "1.maf", "nothing was checked against b.fa: no row is of 'bea'"
    assert messages("1.maf", "2.emf", "3.maf", "--reference=bea=b.fa") == [
        (*warning, "the nearest species in the files is 'bee'")
    ]
    assert [one[:2] for one in messages("1.maf", "--reference=bea=b.fa")] == [warning]
