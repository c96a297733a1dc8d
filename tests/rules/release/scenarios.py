from ensembl import chunk, gene_dump
from genome_releases import SIZES, TREE, release, stats_of
from scenarios import EMF, NAMED, SMALL, Scenario

RELEASE = (".", "--profile=release")
IN_EMF, IN_MAF = "emf/set/2_ants.epo.c1_%d.emf", "maf/set/2_ants.epo.c1_%d.maf"
TWINS = {IN_EMF % 1: EMF, IN_MAF % 1: SMALL}
FULL = {IN_EMF % n: chunk(n, blocks) for n, blocks in ((1, 2), (2, 2), (3, 1))}
AT_HOME, ASTRAY = (f"emf/2_ants.{method}/2_ants.epo.c1_1.emf" for method in ("epo", "pecan"))
GENES = (*RELEASE, "--ignore=headerless-gene-dump,repeated-gene-id")
DUMP = "Compara.112.protein_%s.%s.emf"
DUMPS = {DUMP % (name, kind): gene_dump(kind) for name in "ab" for kind in ("aln", "nh", "nhx")}
NH = DUMP % ("a", "nh")
WHOLE = release() | {"ant.sizes": SIZES, "tree.nh": TREE}
COMPLETE = ("set", "--profile=complete", "--reference=ant=ant.sizes", "--tree=tree.nh")
KNOWN = release() | {"old.json": stats_of(release())}
TWO_SETS = release() | release(folder="set/more")
SINCE = ("set", "--previous=old.json")
FIRST, SECOND = "set/c1.maf", "set/c2.maf"

SCENARIOS = {
    "missing-sequence": Scenario(WHOLE, {SECOND: None}, (FIRST, 1, 1, 1), COMPLETE),
    "missing-species": Scenario(
        WHOLE, release(lambda name, *_: name == "bee"), (FIRST, 1, 1, 1), COMPLETE
    ),
    "gap-in-reference": Scenario(
        WHOLE, release(lambda _, on, at: on == "c2" and at >= 3000), (SECOND, 177, 1, 1), COMPLETE
    ),
    "gap-in-species": Scenario(
        WHOLE,
        release(lambda name, on, at: (name, on) == ("bee", "c2") and at >= 3000),
        (SECOND, 178, 1, 1),
        COMPLETE,
    ),
    "unrelated-rows": Scenario(
        WHOLE, release(unrelated=("bee", "c2")), (SECOND, 1, 1, 1), COMPLETE
    ),
    "lost-set": Scenario(
        TWO_SETS | {"old.json": stats_of(TWO_SETS)},
        dict.fromkeys(release(folder="set/more")),
        (FIRST, 1, 1, 1),
        SINCE,
    ),
    "lost-sequence": Scenario(
        KNOWN, release(lambda _, on, at: on == "c2" and at >= 3000), (SECOND, 177, 1, 1), SINCE
    ),
    "lost-species": Scenario(
        KNOWN,
        release(lambda name, on, at: (name, on) == ("bee", "c2") and at >= 3000),
        (SECOND, 178, 1, 1),
        SINCE,
    ),
    "misnamed-chunk": Scenario(FULL, {IN_EMF % 2: chunk(1, 2)}, (IN_EMF % 2, 6, 8, 9), RELEASE),
    "uneven-chunk": Scenario(FULL, {IN_EMF % 2: chunk(2, 1)}, (IN_EMF % 2, 1, 1, 1), RELEASE),
    "restarted-chunk": Scenario(
        {IN_MAF % 1: chunk(1, 1, "maf")},
        {IN_MAF % 1: "##maf version=1\n# emf com" + chunk(1, 1, "maf")},
        (IN_MAF % 1, 2, 1, 25),
        RELEASE,
    ),
    "file-in-other-folder": Scenario({AT_HOME: EMF}, {ASTRAY: EMF}, (ASTRAY, 1, 1, 1), RELEASE),
    "gene-dump-kind": Scenario(DUMPS, {NH: gene_dump("aln")}, (NH, 6, 1, 4), GENES),
    "repeated-tree": Scenario(DUMPS, {NH: gene_dump("nh", "PQP")}, (NH, 13, 9, 11), GENES),
    "gene-dumps-differ": Scenario(DUMPS, {NH: gene_dump("nh", "PR")}, (NH, 7, 1, 4), GENES),
    "missing-gene-dump": Scenario(DUMPS, {NH: None}, (DUMP % ("a", "aln"), 1, 1, 1), GENES),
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
    "incomplete-chunks": Scenario(
        {IN_MAF % 1: SMALL, IN_MAF % 2: SMALL}, {IN_MAF % 1: None}, (IN_MAF % 2, 1, 1, 1), RELEASE
    ),
    "file-name-region": Scenario(
        {NAMED: EMF}, {NAMED: EMF.replace("c1", "c2")}, (NAMED, 4, 9, 11), RELEASE
    ),
    "length-conflict-in-set": Scenario(
        {IN_EMF % 1: EMF, IN_EMF % 2: EMF},
        {IN_EMF % 2: EMF.replace("=10", "=11")},
        (IN_EMF % 2, 4, 18, 33),
        RELEASE,
    ),
    "maf-named-emf": Scenario(TWINS, {IN_EMF % 1: SMALL}, (IN_EMF % 1, 1, 1, 1), RELEASE),
    "maf-of-other-release": Scenario(
        TWINS | {IN_MAF % 1: SMALL.replace(b"\n", b"\n# ensembl release: 112\n", 1)},
        {IN_MAF % 1: SMALL.replace(b"\n", b"\n# ensembl release: 111\n", 1)},
        (IN_MAF % 1, 2, 20, 23),
        RELEASE,
    ),
    "missing-twin": Scenario(TWINS, {IN_EMF % 2: EMF}, (IN_EMF % 2, 1, 1, 1), RELEASE),
    "twin-mismatch": Scenario(
        TWINS, {IN_MAF % 1: SMALL.replace(b"GTTG", b"GTAG")}, (IN_MAF % 1, 2, 1, 2), RELEASE
    ),
}
