import gzip

from helpers import MAF
from scenarios import (
    RELEASE,
    SMALL,
    Scenario,
    maf,
    md5,
)

KEYED = "# gnomap-version 2a\nFeature\tlocation\tgene\nsource\t1..900\tmoth\n"

ROW = b"##maf version=1\na\ns ant.c1 0 4 + 90 AC"

SCENARIOS = {
    "log-message": maf(ROW + b"GT\n\nKilled\n", (5, 1, 7), ROW + b"GT\n\n# Killed\n"),
    "file-within-line": maf(
        ROW[:-6] + ROW.replace(b"\n", b"\n\n", 1) + b"GT\n", (3, 15, 20), ROW + b"GT\n"
    ),
    "split-line": maf(ROW + b"\nGT\n", (3, 21, 21), ROW + b"GT\n"),
    "foreign-lines": maf(ROW + b"GT\n\n<ul>\n<li>\n</ul>\n", (5, 1, 5), ROW + b"GT\n"),
    "rejected-line": Scenario(
        {"a.fff": KEYED}, {"a.fff": KEYED.replace("gene", "ge\x01ne")}, ("a.fff", 2, 20, 21)
    ),
    "damaged-stream": maf(gzip.compress(SMALL)[:-4], (4, 1, 1), gzip.compress(SMALL)),
    "padded-stream": maf(gzip.compress(SMALL) + bytes(9), (1, 1, 1), gzip.compress(SMALL)),
    "no-final-line-end": maf(SMALL + b"# made on Mo", (4, 13, 13), SMALL[:-1]),
    "unused-suppression": maf(
        SMALL.replace(b"s ant", b"# alnlint: ignore=MAF201\ns ant"),
        (3, 12, 25),
        SMALL.replace(b"s ant.c1 2 4", b"# alnlint: ignore=MAF201\ns ant.c1 2 5"),
        ["--extend-select=ALN014"],
    ),
    "text-behind-cr": maf(SMALL + b"# part 2\ra\rs a.c 0 9 + 9 A\n", (4, 9, 10)),
    "nul-bytes": maf(SMALL + bytes(64), (4, 1, 1)),
    "line-too-long": maf(
        SMALL + b"#" * 41, (4, 1, 1), SMALL + b"#" * 40 + b"\n", ["--max-line-bytes=40"]
    ),
    "empty-file": maf(b" \n\n", (1, 1, 1)),
    "wrong-kind": maf(b">c1\nACGT\n", (1, 1, 1)),
    "unportable-form": maf(SMALL.replace(b"\n", b"\r\n"), (1, 1, 1)),
    "invalid-suppression": maf(SMALL + b"# alnlint: ignore=MAF9\n", (4, 12, 23)),
    "lookalike-character": maf(SMALL.replace(b"ant.", "ant\u2013x.".encode()), (3, 6, 7)),
    "checksum-mismatch": Scenario(RELEASE, {"a.maf": MAF + b"\n"}, ("MD5SUM", 1, 1, 33)),
    "listed-file-missing": Scenario(
        RELEASE, {"MD5SUM": f"{RELEASE['MD5SUM']}{md5(b'')} *b.maf\n"}, ("MD5SUM", 2, 35, 40)
    ),
    "unlisted-file": Scenario(RELEASE, {"b.maf": MAF}, ("b.maf", 1, 1, 1)),
    "malformed-manifest": Scenario(
        RELEASE, {"MD5SUM": RELEASE["MD5SUM"] + "abc  b.maf\n"}, ("MD5SUM", 2, 1, 4)
    ),
}
