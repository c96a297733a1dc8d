import gzip
import lzma

from scenarios import SMALL, Scenario, against_genome, maf

HEADERLESS = "a\ns ant.c1 0 4 + 90 ACGT\n"

SCENARIOS = {
    "torn-first-line": Scenario(
        {"a.maf": HEADERLESS},
        {"a.maf": "GGTCA\n\n" + HEADERLESS},
        ("a.maf", 1, 1, 6),
        ("--ignore", "missing-header", "."),
    ),
    "byte-order-mark": maf(b"\xef\xbb\xbf" + SMALL, (1, 1, 1), arguments=["--select=MAF514"]),
    "cr-line-ends": maf(
        SMALL.replace(b"\n", b"\r"), (1, 1, 1), arguments=["--select=cr-line-ends"]
    ),
    "mixed-line-ends": maf(
        SMALL.replace(b"\n", b"\r", 2), (1, 1, 1), arguments=["--select=MAF546"]
    ),
    "unusual-compression": maf(
        gzip.compress(SMALL), (1, 1, 1), arguments=["--select=unusual-compression"]
    ),
    "compressed-maf": maf(gzip.compress(SMALL), (1, 1, 1), arguments=["--select=compressed-maf"]),
    "xz-or-zstd": maf(lzma.compress(SMALL), (1, 1, 1), arguments=["--select=xz-or-zstd"]),
    "species-not-in-tree": Scenario(
        {"a.maf": SMALL, "t.nh": "(ant,bee);"},
        {"t.nh": "(Ant,bee);"},
        ("a.maf", 3, 3, 6),
        ("a.maf", "--tree=t.nh"),
    ),
    "control-blank-in-block": maf(
        SMALL + b"\f\ns bee.c1 0 4 + 10 GTTG\n", (4, 1, 2), arguments=["--select=MAF548"]
    ),
    "unfinished-block": maf(SMALL + b"\na score=1", (5, 1, 10)),
    "src-not-in-genome": against_genome("a.maf", SMALL, SMALL.replace(b"c1", b"c2"), (3, 3, 9)),
    "src-size-unlike-genome": against_genome(
        "a.maf", SMALL, SMALL.replace(b"10", b"11"), (3, 16, 18)
    ),
    "bases-unlike-genome": against_genome(
        "a.maf", SMALL, SMALL.replace(b"GTTG", b"GTAG"), (3, 21, 22)
    ),
    "reference-unused": against_genome("a.maf", SMALL, SMALL.replace(b"ant", b"bee"), (1, 1, 1)),
}
