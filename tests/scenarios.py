"""A failing and a passing case for each rule whose example cannot be one text in its docstring."""

import gzip
import hashlib
from typing import NamedTuple

from helpers import EMF_HEADER, MAF, SOUND


class Scenario(NamedTuple):
    good: dict
    changes: dict  # the files that differ in the failing case; None for one that is gone
    at: tuple  # path, line, column, end column
    arguments: tuple = (".",)


def md5(data):
    return hashlib.md5(data).hexdigest()


SMALL = b"##maf version=1\na\ns ant.c1 2 4 + 10 GTTG\n"
EMF = EMF_HEADER + "SEQ ant c1 3 6 1 (chr_length=10)\nDATA\nG\nT\nT\nG\n//\n"
GENOME = {"ant.fa": ">c1\nACGTTGCAAC\n"}
GNOMAP = {file.name: file.read_bytes() for file in (SOUND / "gnomap").iterdir()}
RANGES, INDEX, IDMAP = "features-2L.tsv.ranges", "features-2L.tsv.idx", "idmap.tsv"
TABLES = {name: data for name, data in GNOMAP.items() if name != "idmap.tsv.idx"}
RELEASE = {"a.maf": MAF, "MD5SUM": f"{md5(MAF)}  a.maf\n"}
NAMED = "Compara.112.epo.chr1.emf"
_RANGE_LINES = GNOMAP[RANGES].splitlines(keepends=True)


def maf(text, at, good=SMALL, arguments=()):
    return Scenario({"a.maf": good}, {"a.maf": text}, ("a.maf", *at), ("a.maf", *arguments))


def against_genome(name, good, bad, at):
    return Scenario(
        {name: good, **GENOME}, {name: bad}, (name, *at), (name, "--reference=ant=ant.fa")
    )


def companion(name, old, new, at):
    assert old in TABLES[name]
    return Scenario(TABLES, {name: TABLES[name].replace(old, new, 1)}, (name, *at))


SCENARIOS = {
    "damaged-stream": maf(gzip.compress(SMALL)[:-4], (4, 1, 1), gzip.compress(SMALL)),
    "padded-stream": maf(gzip.compress(SMALL) + bytes(9), (1, 1, 1), gzip.compress(SMALL)),
    "no-final-line-end": maf(SMALL + b"# made on Mo", (4, 13, 13), SMALL[:-1]),
    "unused-suppression": maf(
        SMALL.replace(b"s ant", b"# alnlint: ignore=MAF201\ns ant"),
        (3, 12, 25),
        SMALL.replace(b"s ant.c1 2 4", b"# alnlint: ignore=MAF201\ns ant.c1 2 5"),
        ["--extend-select=ALN014"],
    ),
    "nul-bytes": maf(SMALL + bytes(64), (4, 1, 1)),
    "line-too-long": maf(
        SMALL + b"#" * 41, (4, 1, 1), SMALL + b"#" * 40 + b"\n", ["--max-line-bytes=40"]
    ),
    "empty-file": maf(b" \n\n", (1, 1, 1)),
    "wrong-kind": maf(b">c1\nACGT\n", (1, 1, 1)),
    "unportable-form": maf(SMALL.replace(b"\n", b"\r\n"), (1, 1, 1)),
    "invalid-suppression": maf(SMALL + b"# alnlint: ignore=MAF9\n", (4, 12, 23)),
    "lookalike-character": maf(SMALL.replace(b"ant.", "ant\u2013x.".encode()), (3, 6, 7)),
    "byte-order-mark": maf(b"\xef\xbb\xbf" + SMALL, (1, 1, 1), arguments=["--select=MAF514"]),
    "unfinished-block": maf(SMALL + b"\na score=1", (5, 1, 10)),
    "checksum-mismatch": Scenario(RELEASE, {"a.maf": MAF + b"\n"}, ("MD5SUM", 1, 1, 33)),
    "listed-file-missing": Scenario(
        RELEASE, {"MD5SUM": f"{RELEASE['MD5SUM']}{md5(b'')} *b.maf\n"}, ("MD5SUM", 2, 35, 40)
    ),
    "unlisted-file": Scenario(RELEASE, {"b.maf": MAF}, ("b.maf", 1, 1, 1)),
    "malformed-manifest": Scenario(
        RELEASE, {"MD5SUM": RELEASE["MD5SUM"] + "abc  b.maf\n"}, ("MD5SUM", 2, 1, 4)
    ),
    "file-name-pattern": Scenario(
        {NAMED: EMF}, {"final.emf": EMF}, ("final.emf", 1, 1, 1), (".", "--profile=release")
    ),
    "file-name-mismatch": Scenario(
        {NAMED: EMF},
        {NAMED: EMF.replace("112", "111")},
        (NAMED, 3, 1, 14),
        (".", "--profile=release"),
    ),
    "mixed-releases": Scenario(
        {"a.emf": EMF, "b.emf": EMF.replace("112", "111 112"), "c.emf": EMF},
        {"a.emf": EMF.replace("112", "110")},
        ("a.emf", 3, 1, 14),
    ),
    "missing-chunk": Scenario(
        {f"x_{n}.emf": EMF for n in (1, 2, 3)}, {"x_2.emf": None}, ("x_3.emf", 1, 1, 1)
    ),
    "src-not-in-genome": against_genome("a.maf", SMALL, SMALL.replace(b"c1", b"c2"), (3, 3, 9)),
    "src-size-unlike-genome": against_genome(
        "a.maf", SMALL, SMALL.replace(b"10", b"11"), (3, 16, 18)
    ),
    "bases-unlike-genome": against_genome(
        "a.maf", SMALL, SMALL.replace(b"GTTG", b"GTAG"), (3, 21, 22)
    ),
    "reference-unused": against_genome("a.maf", SMALL, SMALL.replace(b"ant", b"bee"), (1, 1, 1)),
    "region-not-in-genome": against_genome("a.emf", EMF, EMF.replace("c1", "c2"), (4, 9, 11)),
    "length-unlike-genome": against_genome("a.emf", EMF, EMF.replace("=10", "=11"), (4, 18, 33)),
    "residues-unlike-genome": against_genome(
        "a.emf", EMF, EMF.replace("G\n//", "A\n//"), (4, 12, 15)
    ),
    "reference-unused-in-emf": against_genome("a.emf", EMF, EMF.replace("ant", "bee"), (1, 1, 1)),
    "table-missing": Scenario(
        TABLES, {"features-X.tsv.idx": bytes(8)}, ("features-X.tsv.idx", 1, 1, 1)
    ),
    "malformed-companion-line": companion(IDMAP, b"100..900", b"100-900", (1, 19, 23)),
    "index-size": Scenario(TABLES, {INDEX: GNOMAP[INDEX] + b"\0"}, (INDEX, 1, 1, 1)),
    "stale-index": Scenario(TABLES, {INDEX: GNOMAP[INDEX][:-1] + b"\1"}, (INDEX, 1, 1, 1)),
    "offsets-go-backwards": Scenario(
        TABLES,
        {RANGES: b"".join(_RANGE_LINES[n] for n in (0, 1, 3, 2, 4, 5, 6))},
        (RANGES, 4, 5, 8),
    ),
    "stale-ranges": companion(RANGES, b"1..9000", b"1..8000", (2, 1, 18)),
    "stale-idmap": companion(IDMAP, b"100..900", b"100..901", (1, 16, 24)),
    "chromosome-without-table": companion(IDMAP, b"2L", b"3R", (1, 13, 15)),
}
