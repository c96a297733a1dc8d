"""Seeded pairs of sequences with their true alignment, written without the code under test."""

import random
from itertools import groupby
from typing import NamedTuple


def reverse_complement(bases):
    return bases[::-1].translate(str.maketrans("ACGT", "TGCA"))


class Pair(NamedTuple):
    target: str
    query: str
    columns: list  # of the record, with cg and cs last


def pair(seed, operations=12, is_long=False):
    chance = random.Random(seed)

    def bases(count):
        return "".join(chance.choices("ACGT", k=count))

    target = query = signs = cs = ""
    for sign in (s for _ in range(operations) for s in ("=", chance.choice("XIDN"), "=")):
        t = bases(1 if sign == "X" else chance.randint(4, 9))
        q = {"=": t, "X": chance.choice("ACGT".replace(t[0], "")), "I": t}.get(sign, "")
        cs += {
            "=": f"={t}" if is_long else f":{len(t)}",
            "X": f"*{t}{q}".lower(),
            "I": f"+{q}".lower(),
            "D": f"-{t}".lower(),
            "N": f"~{t[:2]}{len(t)}{t[-2:]}".lower(),
        }[sign]
        target, query, signs = target + t * (sign != "I"), query + q, signs + sign * len(t)
    cg = "".join(f"{len(list(run))}{sign}" for sign, run in groupby(signs))
    strand = "+-"[seed % 2]
    query = query if strand == "+" else reverse_complement(query)
    columns = [
        *(f"q{seed}", len(query) + 10, 3, len(query) + 3, strand),
        *(f"t{seed}", len(target) + 11, 5, len(target) + 5),
        *(signs.count("="), len(signs) - signs.count("N"), 60),
        *("tp:A:P", f"cg:Z:{cg}", f"cs:Z:{cs}"),
    ]
    return Pair(bases(5) + target + bases(6), bases(3) + query + bases(7), list(map(str, columns)))


def text_of(rows):
    return "".join("\t".join(columns) + "\n" for columns in rows)


def genomes_of(pairs):
    return {
        "t.fa": "".join(f">{p.columns[5]}\n{p.target}\n" for p in pairs),
        "q.fa": "".join(f">{p.columns[0]}\n{p.query}\n" for p in pairs),
    }
