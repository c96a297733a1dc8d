import pytest

from helpers import EMF_HEADER, report, rules_in, write
from scenarios import EMF, SMALL

GENE_DUMP = "SEQ ant P1 2 1 90 1 G1 abc\nDATA\nM\n//\n"


def test_gene_dumps_share_the_release_of_their_names():
    names = ["Compara.112.a.aln.emf", "Compara.112.b.aln.emf", "Compara.111.c.aln.emf"]
    write(dict.fromkeys(names, GENE_DUMP))
    found = [d for d in report(".", "--profile=release")["diagnostics"] if d["severity"] == "error"]
    assert [(d["path"], d["rule"]) for d in found] == [(names[2], "mixed-releases")]


@pytest.mark.parametrize(("extension", "content"), [("emf", EMF), ("maf", SMALL)])
def test_a_chunk_numbered_zero(extension, content):
    write({f"2_ants.epo.c1_{number}.{extension}": content for number in (0, 1)})
    assert rules_in(".") == []
    assert rules_in(".", "--profile=release") == ["incomplete-chunks"]


def test_the_region_in_the_name_is_that_of_the_region_s_species():
    head = f"{EMF_HEADER}# Region: Ant major chromosome:A1:3:1:900:1\n"
    block = "SEQ ant_major {} 1 1 1\nSEQ bee 3 1 1 1\nDATA\nAA\n//\n"
    write({"2_ants.epo.3_1.emf": head + block.format(3)})
    assert rules_in(".", "--profile=release") == []
    write({"2_ants.epo.3_1.emf": head + block.format(5)})
    assert rules_in(".", "--profile=release") == ["file-name-region"]


@pytest.mark.parametrize(
    ("names", "odd"),
    [(["Compara.112.epo.c1_1.maf"], 0), ([f"2_ants.epo.c1_{n}.maf" for n in (1, 2, 3)], 1)],
)
def test_a_maf_file_from_another_release(names, odd):
    def converted(release):
        return SMALL.replace(b"\n", b"\n# ensembl release: %d\n" % release, 1)

    write(dict.fromkeys(names, converted(112)))
    assert rules_in(".", "--profile=release") == []
    write({names[odd]: converted(111)})
    (found,) = report(".", "--profile=release")["diagnostics"]
    assert (found["path"], found["rule"]) == (names[odd], "maf-of-other-release")
