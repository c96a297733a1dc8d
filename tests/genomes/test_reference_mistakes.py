import pytest

from alnlint import ConfigError, check_text
from helpers import PACKERS, write

GENOMES = {"a.fa": ">chr1\nACGTTGCA\n", "b.fa": ">chr1\nGGATCCAA\n"}


def maf(*rows):
    return "##maf version=1\na\n" + "".join(f"s {src} 0 4 + 8 {text}\n" for src, text in rows)


@pytest.mark.parametrize("reference", [["a.fa", "b.fa"], ["b.fa", "a.fa"]])
def test_a_genome_is_not_used_just_because_its_lengths_fit_the_first_species(reference):
    write(GENOMES)
    (found,) = check_text(maf(("ant.chr1", "ACGT"), ("bee.chr1", "TTTT")), reference=reference)
    assert found.message == "nothing was checked against b.fa: no row belongs to it"


def test_a_bare_name_is_not_suggested_as_a_species():
    write(GENOMES)
    (found,) = check_text(maf(("chr1", "ACGT")), reference=["ant=a.fa"])
    assert (found.rule, found.help) == ("reference-unused", None)


@pytest.mark.parametrize("lost_bytes", [28, 31])
def test_a_cut_bgzip_genome_is_called_truncated(lost_bytes):
    write({"a.fa.gz": PACKERS["bgzip"](GENOMES["a.fa"].encode())[:-lost_bytes]})
    with pytest.raises(ConfigError, match="the bgzip file is truncated"):
        check_text(maf(("ant.chr1", "ACGT")), reference=["ant=a.fa.gz"])
