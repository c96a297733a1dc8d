"""The profiles against the real readers, in both directions. A test skips without its reader.

pytest collects this file only when it is named, since R takes a while.
Debian has the readers as libhtsjdk-java, with default-jdk-headless, and r-bioc-rtracklayer.
"""

import os
import random
import shutil
import subprocess
from pathlib import Path

import pytest

from alnlint.config import profiles
from chain_variations import FEATURES, LIFTED, PLAIN, right_lift, variation
from helpers import PACKERS, cli, report, write

HERE = Path(__file__).parent
HTSJDK = Path(os.environ.get("HTSJDK_JAR", "/usr/share/java/htsjdk.jar"))
COMMANDS = {
    "picard": ["java", "-cp", HTSJDK, HERE / "Lift.java"],
    "rtracklayer": ["Rscript", HERE / "lift.R"],
}
SUFFIXES = {"gzip": "gz", "bgzip": "bgz", "bz2": "bz2", "xz": "xz", "zstd": "zst"}
# What a profile reports although the reader gets by. It fails on other files of the same kinds.
READ_BY_LUCK = {
    "picard": {"CR"},
    "rtracklayer": {
        "tSize above 32 bits",
        "qSize above 32 bits",
        "indented row",
        "byte-order mark",
    },
}


def is_installed(profile):
    if profile == "picard":
        return HTSJDK.exists() and shutil.which("javac")
    probe = ["Rscript", "-e", "find.package('rtracklayer')"]
    return shutil.which("Rscript") and not subprocess.run(probe, capture_output=True).returncode


def error_codes(profile, folder):
    """By file, for those that have errors."""
    codes = {}
    for found in report(folder, "--jobs=1", f"--profile={profile}")["diagnostics"]:
        if found["severity"] == "error":
            codes.setdefault(found["path"], set()).add(found["code"])
    return codes


def misread(profile, files):
    command = [*COMMANDS[profile], ",".join(LIFTED), *files]
    output = subprocess.run(command, capture_output=True, check=True, timeout=600).stdout
    lines = output.decode(errors="replace").removesuffix("\n").split("\n")
    pairs = zip(files, lines, strict=True)
    return {file for file, line in pairs if line != right_lift(Path(file).read_bytes())}


@pytest.mark.parametrize("profile", COMMANDS)
def test_the_profile_says_where_the_reader_fails(profile):
    if not is_installed(profile):
        pytest.skip(f"{profile} is not installed")
    chance = random.Random(1)
    single = {f"single/{name}.chain": variation(name) for name in FEATURES}
    for packer, suffix in SUFFIXES.items():
        single[f"single/packed.chain.{suffix}"] = PACKERS[packer](PLAIN.encode())
    write(single)
    reported = error_codes(profile, "single")
    harmless = [name for name in FEATURES if f"single/{name}.chain" not in reported]
    mixed = {f"mixed/{n}.chain": variation(*chance.sample(harmless, 5)) for n in range(20)}
    fixed = {f"fixed/{n}.chain": variation(*chance.sample(list(FEATURES), 3)) for n in range(30)}
    write(mixed | fixed)
    cli("fixed", "--jobs=1", f"--profile={profile}", "--fix", "--unsafe-fixes")
    faulty = error_codes(profile, "mixed") | error_codes(profile, "fixed")
    passed = [file for file in mixed | fixed if file not in faulty]
    assert len(passed) > 30

    failures = misread(profile, [*single, *passed])
    assert failures <= reported.keys()
    assert {Path(file).stem for file in reported.keys() - failures} == READ_BY_LUCK[profile]
    confirmed = {code for file in failures for code in reported[file]}
    assert confirmed == set(profiles.load(profile).consequences)
