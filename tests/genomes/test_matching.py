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
