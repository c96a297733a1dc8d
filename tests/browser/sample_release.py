"""A small made-up release, with a fault of each kind that the report draws differently."""

import random
from pathlib import Path

_SPECIES = ("ant", "bee", "wasp", "sawfly", "moth")
_BLOCKS, _WIDTH = 300, 52
_LENGTH = _BLOCKS * _WIDTH
_UNLIKE_GENOME = (110 * _WIDTH + 31, 170 * _WIDTH + 40)


def _relative(bases, chance):
    """With a few substitutions and one gap."""
    changed = [chance.choice("ACGT") if chance.random() < 0.08 else base for base in bases]
    start, length = chance.randrange(len(bases) - 4), chance.randrange(5)
    changed[start : start + length] = "-" * length
    return "".join(changed)


def _maf(name, bases, chance, with_gap_columns=False):
    lines = ["##maf version=1"]
    for start in range(0, _LENGTH, _WIDTH):
        own = bases[start : start + _WIDTH]
        texts = [own, *(_relative(own, chance) for _ in _SPECIES[1:])]
        if with_gap_columns and chance.random() < 0.3:
            texts = [f"{text[:20]}-{text[20:]}" for text in texts]
        lines.append("a")
        for species, text in zip(_SPECIES, texts, strict=True):
            size = len(text.replace("-", ""))
            lines.append(f"s {species}.{name} {start} {size} + {_LENGTH} {text}")
        lines.append("")
    return "\n".join(lines) + "\n"


def write_release(folder):
    """Gives the arguments that check it from `folder`.

    chr1 has two bases unlike the genome, chr2 a writer's habit throughout, and chr3 is cut.
    """
    chance = random.Random(1)
    genome = {f"chr{n}": "".join(chance.choices("ACGT", k=_LENGTH)) for n in range(1, 5)}
    release = Path(folder, "release")
    release.mkdir()
    for name, bases in genome.items():
        for at in _UNLIKE_GENOME if name == "chr1" else ():
            bases = bases[:at] + ("G" if bases[at] == "T" else "T") + bases[at + 1 :]
        text = _maf(name, bases, chance, with_gap_columns=name == "chr2")
        (release / f"{name}.maf").write_text(text[:-20] if name == "chr3" else text)
    Path(folder, "ant.fa").write_text("".join(f">{n}\n{bases}\n" for n, bases in genome.items()))
    return ["release", "--isolated", "--reference=ant=ant.fa"]
