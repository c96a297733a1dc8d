"""The reader profiles against the real readers, in both directions: `make test-readers`.

pytest collects this file only when it is named, since it needs phast, maffilter and augustus.
The tests of `ucsc` and `bigmaf` skip unless UCSC's programs are on PATH, as built from
ucscGenomeBrowser/kent-core. As root, make installs the other readers, and otherwise names them.

The files are a small sound MAF with up to four of over a hundred legal features.

- For each claim of a profile, some file with that finding alone must make the reader stop, hang or
  lose a row.
- The reader must take every row of 200 seeded files that the profile passes. ALNLINT_VARIATIONS
  sets another number.
- Of the pairs of compression and file name, the profile must pass just those that the reader takes.

Two claims come from the readers' source: that the genome browser takes every `;` in a bigMaf record
for a line end, and that Augustus keeps the longest of a species' rows. Augustus does not print the
rows that it read, so the tests go by its count of blocks and its list of species. The words of a
reader's error are not compared with those that a profile quotes.
"""

import itertools
import os
import shutil
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from random import Random
from types import SimpleNamespace

import pytest

from alnlint.config import profiles
from alnlint.framework import registry
from helpers import PACKERS, cli, errors, report
from maf_variations import FEATURES, PACKING_RULES, Variation
from real_readers import KENT_PROGRAMS, READERS
from repair_cases import disturbed, sound_blocks, text_of

VARIATIONS = int(os.environ.get("ALNLINT_VARIATIONS", "200"))
SAVED_FORMS = [
    ("a.maf.gz", "gzip"),
    ("a.maf.gz", "bgzip"),
    ("a.maf.bgz", "bgzip"),
    ("a.maf.bz2", "bz2"),
    ("a.maf.xz", "xz"),
    ("a.maf.zst", "zstd"),
    ("a.maf.GZ", "gzip"),
    ("a.maf", "gzip"),
    ("a.maf.gz", "bz2"),
    ("a.maf.gz", None),
    ("a.maf.xz", None),
]


@pytest.fixture(params=READERS)
def profile(request):
    program = KENT_PROGRAMS.get(request.param)
    if program and not shutil.which(program):
        pytest.skip(f"{program} is not on PATH")
    return request.param


def save(folder, variation):
    path = Path(folder, variation.name)
    path.write_bytes(PACKERS.get(variation.packer, bytes)(variation.text.encode()))
    return path


def is_read_whole(profile, variation):
    with tempfile.TemporaryDirectory() as folder:
        save(folder, variation)
        return READERS[profile](Path(folder), variation)


def codes(profile, variation):
    return {found.code for found in errors(variation.text, "maf", profile=[profile])}


def test_the_reader_fails_where_the_profile_says(profile):
    assert is_read_whole(profile, Variation())
    variations = [Variation([name]) for name in FEATURES]
    reported = [codes(profile, variation) for variation in variations]
    # A variation confirms a claim only if the profile finds nothing else in it.
    unconfirmed = [
        registry.rules()[code].name
        for code in profiles.load(profile).consequences
        if code.startswith("MAF")
        and registry.rules()[code].name not in PACKING_RULES
        and all(
            is_read_whole(profile, variation)
            for variation, its_codes in zip(variations, reported, strict=True)
            if its_codes == {code}
        )
    ]
    assert unconfirmed == []


def test_the_reader_takes_what_the_profile_passes(profile):
    single = (Variation([name]) for name in FEATURES)
    candidates = itertools.chain(single, map(Variation.drawn, itertools.count()))
    passed = list(itertools.islice((v for v in candidates if not codes(profile, v)), VARIATIONS))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        verdicts = list(pool.map(lambda variation: is_read_whole(profile, variation), passed))
    lost = [v.features for v, is_whole in zip(passed, verdicts, strict=True) if not is_whole]
    assert lost == []


@pytest.mark.parametrize(("name", "packer"), SAVED_FORMS)
def test_the_profile_passes_just_the_compression_that_the_reader_takes(profile, name, packer):
    variation = Variation()
    variation.name, variation.packer = name, packer
    found = report(str(save(".", variation)), f"--profile={profile}")["diagnostics"]
    assert is_read_whole(profile, variation) == all(d["severity"] != "error" for d in found)


@pytest.mark.parametrize("seed", range(10))
def test_phast_reads_every_row_of_a_repaired_file(seed, tmp_path):
    chance, file = Random(seed), tmp_path / "a.maf"
    blocks = list(sound_blocks(chance, 60))
    rows = [row for block in blocks for row in block.rows]
    due = SimpleNamespace(name=file.name, blocks=blocks, rows=rows)
    file.write_text(text_of(disturbed(chance, blocks)))
    assert not READERS["phast"](tmp_path, due)
    assert cli("--fix", "--profile=phast", file).status == 0
    assert READERS["phast"](tmp_path, due)
