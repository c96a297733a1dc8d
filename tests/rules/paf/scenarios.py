from scenarios import Scenario

GOOD = "q\t8\t1\t7\t+\tt\t10\t2\t8\t5\t6\t60\tcg:Z:2=1X3=\tcs:Z::2*ta:3\n"
GENOMES = {"t.fa": ">t\nACGTTGCAAC\n", "q.fa": ">q\nAGTAGCAT\n"}
BOTH = ("a.paf", "--reference=target=t.fa", "--reference=query=q.fa")
MINUS = "q\t80\t{}\t-\tt\t40\t0\t40\t40\t40\t60\tcg:Z:40M\n"
BASES = {"t.fa": f">t\n{'AC' * 20}\n", "q.fa": f">q\n{'GT' * 20}{'A' * 40}\n"}


def against_genomes(old, new, *columns):
    changes = {"a.paf": GOOD.replace(old, new)}
    return Scenario({"a.paf": GOOD, **GENOMES}, changes, ("a.paf", 1, *columns), BOTH)


def configured(side):
    return {"alnlint.toml": f'reference = ["{side}=t.fa"]\n'}


SCENARIOS = {
    "paf-name-not-in-genome": against_genomes("\tt\t", "\tx\t", 11, 12),
    "paf-length-unlike-genome": against_genomes("10", "11", 13, 15),
    "paf-sides-swapped": against_genomes(
        "q\t8\t1\t7\t+\tt\t10\t2\t8", "t\t10\t2\t8\t+\tq\t8\t1\t7", 1, 2
    ),
    "paf-reference-unused": Scenario(
        {"a.paf": GOOD, **GENOMES, **configured("target")},
        configured("traget"),
        ("a.paf", 1, 1, 1),
        ("a.paf",),
    ),
    "paf-bases-like-chance": Scenario(
        {"a.paf": MINUS.format("0\t40"), **BASES},
        {"a.paf": MINUS.format("40\t80")},
        ("a.paf", 1, 6, 11),
        BOTH,
    ),
    "cigar-unlike-bases": against_genomes("2=1X3=", "2=2X2=", 34, 36),
    "cs-unlike-bases": against_genomes("*ta", "*tc", 46, 49),
}
