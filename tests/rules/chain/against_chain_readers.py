"""The profiles against the real readers, in both directions. A test skips without its reader.

pytest collects this file only when it is named, since R takes a while.
Debian has the readers as libhtsjdk-java, with default-jdk-headless, and r-bioc-rtracklayer.
UCSC's programs are used if they are on PATH.
"""

import os
import random
import shutil
import subprocess
from pathlib import Path

import pytest

from alnlint.config import profiles
from chain_variations import FEATURES, IDS, LIFTED, PLAIN, right_lift, variation, with_ids
from helpers import PACKERS, cli, report, rules_in, write

HERE = Path(__file__).parent
HTSJDK = Path(os.environ.get("HTSJDK_JAR", "/usr/share/java/htsjdk.jar"))
COMMANDS = {
    "picard": ["java", "-cp", HTSJDK, HERE / "Lift.java"],
    "rtracklayer": ["Rscript", HERE / "lift.R"],
}
SUFFIXES = {"gzip": "gz", "bgzip": "bgz", "bz2": "bz2", "xz": "xz", "zstd": "zst"}
# What a profile reports although the reader gets by. It fails on other files of the same kinds.
READ_BY_LUCK = {
    "picard": {"CR", "CR and then LF"},
    "ucsc": set(),
    "rtracklayer": {
        "tSize above 32 bits",
        "qSize above 32 bits",
        "indented row",
        "byte-order mark",
    },
}


def is_installed(profile):
    if profile == "ucsc":
        return shutil.which("chainFilter")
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


def kent(*command):
    """The output, or None if the program fails."""
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=60)
    return None if done.returncode else done.stdout


def alignment(text):
    """The fields of the headers and rows, without scores and ids."""
    lines = [line.split() for line in text.splitlines() if line.strip() and line[0] != "#"]
    return [fields[2:12] if fields[0] == "chain" else fields for fields in lines]


def is_misread_by_kent(file):
    """chainFilter, told to reject nothing, writes each chain again."""
    written = kent("chainFilter", "-minScore=-1e30", "-maxScore=1e30", file)
    is_packed = Path(file).name.startswith("packed")
    return not written or alignment(written) != alignment(
        PLAIN if is_packed else Path(file).read_text("utf-8-sig")
    )


def misread(profile, files):
    if profile == "ucsc":
        return set(filter(is_misread_by_kent, files))
    command = [*COMMANDS[profile], ",".join(LIFTED), *files]
    output = subprocess.run(command, capture_output=True, check=True, timeout=600).stdout
    lines = output.decode(errors="replace").removesuffix("\n").split("\n")
    pairs = zip(files, lines, strict=True)
    return {file for file, line in pairs if line != right_lift(Path(file).read_bytes())}


@pytest.mark.parametrize("profile", READ_BY_LUCK)
def test_the_profile_says_where_the_reader_fails(profile):
    if not is_installed(profile):
        pytest.skip(f"{profile} is not installed")
    chance = random.Random(1)
    single = {f"single/{name}.chain": variation(name) for name in FEATURES}
    for packer, suffix in SUFFIXES.items():
        single[f"single/packed.chain.{suffix}"] = PACKERS[packer](PLAIN.encode())
    single["single/packed.chain.GZ"] = PACKERS["gzip"](PLAIN.encode())
    single["single/plain.chain.xz"] = PLAIN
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
    claimed = profiles.load(profile).consequences
    assert confirmed == {code for code in claimed if code.startswith("CHN")}


@pytest.mark.skipif(not shutil.which("netChainSubset"), reason="netChainSubset is not on PATH")
@pytest.mark.parametrize("ids", IDS)
def test_a_repeated_id_is_what_stops_kent_from_looking_chains_up(ids):
    write({"a.chain": with_ids(ids), "a.net": ""})
    is_refused = kent("netChainSubset", "a.net", "a.chain", "out.chain") is None
    assert is_refused == ("repeated-chain-id" in rules_in("a.chain", "--profile=ucsc"))


@pytest.mark.skipif(not shutil.which("chainNet"), reason="chainNet is not on PATH")
@pytest.mark.parametrize("feature", ["rising score", "float score", "negative score"])
def test_a_rising_score_is_what_stops_chain_net(feature):
    sizes = "a 100\nb 100\nc 100\nx 200\ny 90\nz 70\n"
    write({"a.chain": variation(feature), "sizes": sizes})
    is_refused = (
        kent("chainNet", "-minScore=0", "a.chain", "sizes", "sizes", "t.net", "q.net") is None
    )
    assert is_refused == ("rising-chain-score" in rules_in("a.chain", "--profile=ucsc"))
