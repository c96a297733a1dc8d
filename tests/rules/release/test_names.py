import pytest

from helpers import report, rules_in, write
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
