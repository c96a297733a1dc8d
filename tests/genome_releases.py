"""A tiny whole-genome alignment with a file for each chromosome, from which rows can be lost."""

import contextlib
import json
import tempfile

import alnlint
from helpers import write

CHROMOSOMES, SPECIES, BLOCK = ("c1", "c2", "c3"), ("ant", "bee", "fly", "wasp"), 100
SIZES = "c1\t5000\nc2\t5000\nc3\t5000\nscaffold\t90\n"
TREE = "((ant,bee),(fly,wasp));\n"


def release(is_lost=lambda *_: False, unrelated=(), folder="set", length=5000):
    """`is_lost` is given a row's species, chromosome and start."""

    def block(chromosome, start):
        def row(name):
            text = ("CATG" if (name, chromosome) == unrelated else "ACGT") * (BLOCK // 4)
            return f"s {name}.{chromosome} {start} {BLOCK} + {length} {text}\n"

        rows = "".join(row(name) for name in SPECIES if not is_lost(name, chromosome, start))
        return rows and f"a\n{rows}\n"

    return {
        f"{folder}/{name}.maf": "##maf version=1\n"
        + "".join(block(name, start) for start in range(0, 5000, BLOCK))
        for name in CHROMOSOMES
    }


def stats_of(files, path="set"):
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        write(files)
        return json.dumps(alnlint.stats(path))
