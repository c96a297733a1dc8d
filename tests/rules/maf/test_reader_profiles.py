"""The reader profiles by themselves. against_readers.py holds them to the real readers."""

import pytest

from alnlint.config import profiles
from alnlint.framework import registry
from helpers import PACKERS, errors, found, rules_in, write
from maf_variations import FEATURES, PACKING_RULES, Variation

READERS = {
    "phast": "PHAST",
    "maffilter": "MafFilter",
    "biopython": "Biopython",
    "mafindex": "MafIndex",
    "augustus": "Augustus",
    "ucsc": "kent",
    "bigmaf": "mafToBigMaf",
}
TEXTS = {name: Variation([name]).text for name in FEATURES}


def test_every_feature_is_legal():
    assert {name: errors(text, "maf") for name, text in TEXTS.items()} == dict.fromkeys(TEXTS, [])  # noqa: RUF024


@pytest.mark.parametrize("profile", READERS)
def test_each_claim_is_an_error_that_names_the_reader(profile):
    assert found(Variation().text, profile=[profile]) == []
    assert {d.rule for d in errors(TEXTS["extended set"], profile=[profile])} == {
        "size-from-coordinates"
    }
    messages = {
        d.code: d.message for text in TEXTS.values() for d in errors(text, "maf", profile=[profile])
    }
    for code in profiles.load(profile).consequences:
        if code.startswith("MAF") and registry.rules()[code].name not in PACKING_RULES:
            assert READERS[profile] in messages[code] or "kent" in messages[code]


@pytest.mark.parametrize(
    ("name", "packer", "is_read"),
    [
        ("a.maf.gz", "bgzip", True),
        ("a.maf.bz2", "bz2", True),
        ("a.maf.bgz", "bgzip", False),
        ("a.maf.xz", "xz", False),
        ("a.maf.zst", "zstd", False),
        ("a.maf", "gzip", False),
        ("a.maf.GZ", "gzip", False),
    ],
)
def test_kent_goes_by_the_suffix(name, packer, is_read):
    write({name: PACKERS[packer](Variation().text.encode())})
    assert rules_in(name, "--profile=ucsc") == ([] if is_read else ["unusual-compression"])


@pytest.mark.parametrize("profile", ["phast", "biopython", "mafindex", "augustus"])
def test_some_readers_unpack_nothing(profile):
    plain = Variation().text.encode()
    write({"a.maf.gz": PACKERS["bgzip"](plain), "b.maf.gz": plain})
    assert rules_in("a.maf.gz", f"--profile={profile}") == ["compressed-maf"]
    assert rules_in("b.maf.gz", f"--profile={profile}") == ["unportable-form"]


@pytest.mark.parametrize("seed", range(20))
def test_batch_size_changes_no_finding(seed):
    text = Variation.drawn(seed, most=12).text
    assert found(text, "maf", select=["ALL"], batch_bytes=1) == found(text, "maf", select=["ALL"])


def blocks_of(*blocks):
    """Each block is given by the srcs of its rows."""
    return "##maf version=1\n" + "".join(
        "a\n" + "".join(f"s {src} {4 * number} 4 + 90 ACGT\n" for src in block.split()) + "\n"
        for number, block in enumerate(blocks)
    )


@pytest.mark.parametrize(
    ("profile", "blocks", "lines"),
    [
        ("phast", ["ant.c2 bee.c1", *["ant.c1 bee.c1"] * 3], [3]),
        ("phast", ["bee.c1 ant.c1", *["ant.c1 bee.c1"] * 3], [3]),
        ("phast", ["bee.c1", *["ant.c1 bee.c1"] * 3], [3]),
        ("phast", [*["ant.c2"] * 2, *["ant.c1"] * 4], [3, 6]),
        ("phast", [*["ant.c2"] * 2, *["ant.c1"] * 3], [9, 12, 15]),
        ("bigmaf", ["bee.c1", "ant.c1", "ant.c2", "ant.c3"], [3]),
        ("mafindex", ["ant.c2", *["ant.c1 bee.c1"] * 3], [2]),
        ("mafindex", ["ant.c1", *["bee.c1 ant.c1"] * 3], []),
    ],
)
def test_a_stray_first_block_gets_the_blame(profile, blocks, lines):
    for batch_bytes in (1, 1 << 20):
        reported = errors(blocks_of(*blocks), profile=[profile], batch_bytes=batch_bytes)
        assert [d.line for d in reported] == lines


@pytest.mark.parametrize("batch_bytes", [1, 1 << 20])
def test_a_sequence_may_return_only_under_bigmaf(batch_bytes):
    def rules(feature, *profiles):
        return [d.rule for d in errors(TEXTS[feature], profile=profiles, batch_bytes=batch_bytes)]

    assert rules("first sequence returns", "bigmaf") == []
    assert rules("unsorted", "bigmaf") == ["reference-out-of-order"] * 2
    assert "reference-out-of-order" in rules("first sequence returns", "bigmaf", "phast")


@pytest.mark.parametrize("profile", ["maffilter", "bigmaf"])
def test_an_accession_is_no_species_and_sequence(profile):
    accessions = ["U00096.3", "CP900001.1", "JAAXYZ010000001.1", "NC_000001.11", "NZ_CP009072.1"]
    others = ["ant.CP900001.1", "NA12878.1", "HG00438.2", "B73.10", "GCF_000001405.40.NC_000001.11"]
    reported = [src for src in accessions + others if errors(blocks_of(src), profile=[profile])]
    assert reported == accessions
