"""For rules whose examples cannot be one text in their docstring.

Each folder of tests/rules has a scenarios.py with a failing and a passing case for each such rule.
"""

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
NAMED = "Compara.112.epo.c1.emf"


def maf(text, at, good=SMALL, arguments=()):
    return Scenario({"a.maf": good}, {"a.maf": text}, ("a.maf", *at), ("a.maf", *arguments))


def against_genome(name, good, bad, at):
    return Scenario(
        {name: good, **GENOME}, {name: bad}, (name, *at), (name, "--reference=ant=ant.fa")
    )


def companion(name, old, new, at):
    assert old in TABLES[name]
    return Scenario(TABLES, {name: TABLES[name].replace(old, new, 1)}, (name, *at))
