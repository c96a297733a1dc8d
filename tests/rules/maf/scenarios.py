from scenarios import SMALL, against_genome, maf

SCENARIOS = {
    "byte-order-mark": maf(b"\xef\xbb\xbf" + SMALL, (1, 1, 1), arguments=["--select=MAF514"]),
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
