"""A small made-up release, with a fault of each kind that the report draws differently."""

import random
import subprocess
import sys
from pathlib import Path

_SPECIES = ("ant", "bee", "wasp", "sawfly", "moth")
_TREE = "((((ant,bee),wasp),sawfly),moth);"
_PRESENCE = dict(zip(_SPECIES, (1, 1, 0.85, 0.7, 0.5), strict=True))
_BLOCKS, _WIDTH = 300, 52
_LENGTH = _BLOCKS * _WIDTH
_UNLIKE_GENOME = (110 * _WIDTH + 31, 170 * _WIDTH + 40)


def _relative(bases, chance, distance):
    """With a few substitutions and one gap."""
    changed = [chance.choice("ACGT") if chance.random() < distance else base for base in bases]
    start, length = chance.randrange(len(bases) - 4), chance.randrange(5)
    changed[start : start + length] = "-" * length
    return "".join(changed)


def _maf(name, bases, chance, with_gap_columns=False):
    lines = ["##maf version=1"]
    for start in range(0, _LENGTH, _WIDTH):
        own = bases[start : start + _WIDTH]
        texts = [own, *(_relative(own, chance, 0.06 * n) for n in range(1, len(_SPECIES)))]
        if with_gap_columns and chance.random() < 0.3:
            texts = [f"{text[:20]}-{text[20:]}" for text in texts]
        lines.append("a")
        for species, text in zip(_SPECIES, texts, strict=True):
            size = len(text.replace("-", ""))
            if chance.random() < _PRESENCE[species]:
                lines.append(f"s {species}.{name} {start} {size} + {_LENGTH} {text}")
        lines.append("")
    return "\n".join(lines) + "\n"


def write_release(folder, cut_file="chr3"):
    """Gives the arguments that check it from `folder`.

    chr1 has two bases unlike the genome, chr2 a writer's habit throughout, and chr3 is cut.
    """
    chance = random.Random(1)
    genome = {f"chr{n}": "".join(chance.choices("ACGT", k=_LENGTH)) for n in range(1, 7)}
    release = Path(folder, "release")
    release.mkdir()
    for name, bases in genome.items():
        for at in _UNLIKE_GENOME if name == "chr1" else ():
            bases = bases[:at] + ("G" if bases[at] == "T" else "T") + bases[at + 1 :]
        text = _maf(name, bases, chance, with_gap_columns=name == "chr2")
        (release / f"{name}.maf").write_text(text[:-20] if name == cut_file else text)
    Path(folder, "ant.fa").write_text("".join(f">{n}\n{bases}\n" for n, bases in genome.items()))
    return ["release", "--isolated", "--reference=ant=ant.fa"]


def write_release_with_loss(folder):
    """`wasp` has lost the last third of chr4 since the previous release."""
    # A set with a cut file is not judged for completeness.
    arguments = write_release(folder, cut_file=None)
    stats = [sys.executable, "-m", "alnlint", "stats", "release", "--output-format=json"]
    earlier = subprocess.run([*stats, "--isolated"], cwd=folder, capture_output=True)
    Path(folder, "previous.json").write_bytes(earlier.stdout)
    Path(folder, "tree.nh").write_text(_TREE)
    file = Path(folder, "release", "chr4.maf")
    lines = file.read_text().splitlines(keepends=True)
    cut = 2 * len(lines) // 3
    file.write_text("".join(lines[:cut] + [line for line in lines[cut:] if "wasp" not in line]))
    return [*arguments, "--profile=complete", "--tree=tree.nh", "--previous=previous.json"]
