"""Each claim of a reader's profile, against that reader where it is installed."""

import shutil
import subprocess
from pathlib import Path

import pytest
from Bio import Align

from alnlint.config import profiles
from alnlint.framework import registry
from helpers import report, write

SOUND = (
    "##maf version=1\na score=1\ns ant.c1 0 4 + 90 ACGT\ns bee.c2 7 4 + 50 ACGA\n\n"
    "a score=2\ns ant.c1 10 4 + 90 GGCC\ns bee.c2 17 4 + 50 GGCA\n\n"
)
BREAKS = {
    "missing-header": ("##maf version=1\n", ""),
    "misplaced-header": ("##maf", "# first\n##maf"),
    "byte-order-mark": ("##maf", "\ufeff##maf"),
    "track-line": ("##maf", "track name=x\n##maf"),
    "extension-line": ("GGCA\n", "GGCA\np 5555\n"),
    "unknown-line": ("GGCA\n", "GGCA\nx y\n"),
    "indented-line": ("s bee.c2 17", " s bee.c2 17"),
    "tab-separator": ("s bee", "s\tbee"),
    "unlisted-key": ("score=2", "score=2 E=1"),
    "unlisted-e-status": ("GGCA\n", "GGCA\ne cow.c1 1 2 + 50 T\n"),
    "old-i-status": ("GGCA\n", "GGCA\ni bee.c2 V 0 C 0\n"),
    "dots-counted": ("GGCA", "GG.A"),
    "extra-blank-line": ("\n\na score=2", "\n\n\na score=2"),
    "src-without-species": ("bee.c2 17", "c2 17"),
    "src-twice-in-block": ("GGCA\n", "GGCA\ns bee.c2 30 4 + 50 GGCT\n"),
    "not-dna": ("GGCA", "GGEL"),
    "reference-changes": ("ant.c1 10", "ant.c5 0"),
    "reference-on-minus": ("10 4 +", "10 4 -"),
    "reference-out-of-order": ("c1 10", "c1 2"),
    "beyond-32-bits": ("+ 50", "+ 5000000000"),
}


def by_biopython():
    try:
        return len(list(Align.parse("a.maf", "maf"))) == 2
    except (ValueError, AssertionError):
        return False


def by_phast():
    done = subprocess.run(["msa_view", "a.maf", "-i", "MAF"], capture_output=True, text=True)
    return done.returncode == 0 and "GGCC" in done.stdout


def by_maffilter():
    statistics = "statistics=(PairwiseDivergence(species1=ant,species2=bee)),ref_species=ant,file=s"
    filters = f"maf.filter=SequenceStatistics({statistics}),Output(file=out,compression=none)"
    options = [
        "input.file=a.maf",
        "input.file.compression=none",
        "input.format=Maf",
        "output.log=log",
    ]
    done = subprocess.run(["maffilter", *options, filters], capture_output=True)
    return done.returncode == 0 and Path("out").read_text().count("\ns ") >= 4


READERS = {
    "biopython": (by_biopython, None),
    "phast": (by_phast, "msa_view"),
    "maffilter": (by_maffilter, "maffilter"),
}
CLAIMS = [
    (profile, registry.rules()[code].name)
    for profile in (*READERS, "ucsc")
    for code in profiles.load(profile).consequences
]


@pytest.mark.parametrize(("profile", "rule"), CLAIMS)
def test_a_finding_is_an_error_that_names_the_reader(profile, rule):
    write({"a.maf": SOUND.replace(*BREAKS[rule]), "b.maf": SOUND})
    first, *_ = diagnostics = report(".", "--profile", profile, "--ignore=ALN010")["diagnostics"]
    assert {(d["path"], d["rule"], d["severity"]) for d in diagnostics} == {
        ("a.maf", rule, "error")
    }
    assert profile in first["message"].lower()


@pytest.mark.parametrize(("profile", "rule"), [claim for claim in CLAIMS if claim[0] in READERS])
def test_the_reader_does_fail(profile, rule):
    reads_it_whole, program = READERS[profile]
    if program and not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    write({"a.maf": SOUND})
    assert reads_it_whole()
    write({"a.maf": SOUND.replace(*BREAKS[rule])})
    assert not reads_it_whole()
