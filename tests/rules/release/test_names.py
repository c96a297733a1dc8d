from helpers import report, write

GENE_DUMP = "SEQ ant P1 2 1 90 1 G1 abc\nDATA\nM\n//\n"


def test_gene_dumps_share_the_release_of_their_names():
    names = ["Compara.112.a.aln.emf", "Compara.112.b.aln.emf", "Compara.111.c.aln.emf"]
    write(dict.fromkeys(names, GENE_DUMP))
    found = [d for d in report(".", "--profile=release")["diagnostics"] if d["severity"] == "error"]
    assert [(d["path"], d["rule"]) for d in found] == [(names[2], "mixed-releases")]
