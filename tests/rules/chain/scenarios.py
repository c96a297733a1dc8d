import gzip
import lzma

from scenarios import Scenario

GOOD = "chain 9 t 50 + 0 9 q 40 + 0 9 1\n9\n\n"
GENOMES = {"t.sizes": "t\t50\n", "q.sizes": "q\t40\n"}
BOTH = ("a.chain", "--reference=target=t.sizes", "--reference=query=q.sizes")
MINUS = "chain 9 t 40 + 0 40 q 80 - {} 1\n40\n\n"
BASES = {"t.fa": f">t\n{'AC' * 20}\n", "q.fa": f">q\n{'GT' * 20}{'A' * 40}\n"}


def against_genomes(old, new, *columns):
    changes = {"a.chain": GOOD.replace(old, new)}
    return Scenario({"a.chain": GOOD, **GENOMES}, changes, ("a.chain", 1, *columns), BOTH)


def configured(side):
    return {"alnlint.toml": f'reference = ["{side}=t.sizes"]\n'}


def stored(rule, name, good, bad):
    return Scenario({name: good}, {name: bad}, (name, 1, 1, 1), (name, f"--select={rule}"))


def packed(rule, good, bad):
    """The folder holds one file, and then the other."""
    (old, _), (new, _) = good, bad
    return Scenario(
        dict([good]), dict([(old, None), bad]), (new, 1, 1, 1), (".", f"--select={rule}")
    )


GZIP, XZ = (
    ("a.chain.gz", gzip.compress(GOOD.encode())),
    ("a.chain.xz", lzma.compress(GOOD.encode())),
)

SCENARIOS = {
    "chain-not-plain-text": stored("CHN530", "a.chain", GOOD, "\ufeff" + GOOD),
    "chain-byte-order-mark": stored("CHN534", "a.chain", GOOD, "\ufeff" + GOOD),
    "chain-mixed-line-ends": stored("CHN535", "a.chain", GOOD, GOOD.replace("\n", "\r", 1)),
    "compressed-chain": packed("CHN531", ("a.chain", GOOD), GZIP),
    "chain-not-gzip": packed("CHN532", GZIP, XZ),
    "chain-not-gzip-or-bz2": packed("CHN533", GZIP, XZ),
    "chain-name-not-in-genome": against_genomes(" q ", " x ", 20, 21),
    "chain-size-unlike-genome": against_genomes("50", "51", 11, 13),
    "chain-sides-swapped": against_genomes("t 50 + 0 9 q 40", "q 40 + 0 9 t 50", 9, 10),
    "chain-bases-like-chance": Scenario(
        {"a.chain": MINUS.format("40 80"), **BASES},
        {"a.chain": MINUS.format("0 40")},
        ("a.chain", 1, 28, 32),
        ("a.chain", "--reference=target=t.fa", "--reference=query=q.fa"),
    ),
    "chain-reference-unused": Scenario(
        {"a.chain": GOOD, **GENOMES, **configured("target")},
        configured("traget"),
        ("a.chain", 1, 1, 1),
        ("a.chain",),
    ),
}
