"""Chains and PAF records whose bases are no better than chance."""

import random

import pytest

from helpers import found, only, result_of, write

COMPLEMENT = str.maketrans("ACGT", "TGCA")
BOTH = ["target=t.fa", "query=q.fa"]
BEFORE, AFTER = 7, 90  # the query's bases around the alignment, along the aligned strand


class Pair:
    """An alignment with gaps, and sequences of its own."""

    def __init__(self, seed, rows, is_minus, identity=0.75):
        chance, self.name, self.is_minus = random.Random(seed), f"s{seed}", is_minus

        def bases(count):
            return "".join(chance.choices("ACGT", k=count))

        self.rows = [
            (chance.randint(20, 90), *chance.choices(range(1, 5), k=2)) for _ in range(rows)
        ]
        self.rows.append((80, 0, 0))
        self.target, self.query = "", bases(BEFORE)
        for size, dt, dq in self.rows:
            run = bases(size)
            self.target += run + bases(dt)
            self.query += "".join(
                b if chance.random() < identity else bases(1) for b in run
            ) + bases(dq)
        self.query += bases(AFTER)
        if is_minus:
            self.query = self.query.translate(COMPLEMENT)[::-1]

    def ends(self, is_mirrored):
        start, after = (AFTER, BEFORE) if is_mirrored else (BEFORE, AFTER)
        return start, len(self.query) - after

    def chain(self, is_mirrored=False):
        size, (start, end), name = len(self.target), self.ends(is_mirrored), self.name
        query = f"{name} {len(self.query)} {'-' if self.is_minus else '+'} {start} {end}"
        rows = "".join(f"{size}\t{dt}\t{dq}\n" for size, dt, dq in self.rows[:-1])
        return f"chain 1 {name} {size} + 0 {size} {query} {name[1:]}\n{rows}80\n\n"

    def paf(self, is_mirrored=False):
        size, ends = len(self.target), self.ends(is_mirrored != self.is_minus)
        cigar = "".join(f"{size}M{dt}D{dq}I" for size, dt, dq in self.rows[:-1]) + "80M"
        columns = [self.name, len(self.query), *ends, "-" if self.is_minus else "+"]
        columns += [self.name, size, 0, size, 1, sum(map(sum, self.rows)), 60, f"cg:Z:{cigar}"]
        return "\t".join(map(str, columns)) + "\n"


def write_genomes(*pairs):
    write({"t.fa": "".join(f">{pair.name}\n{pair.target}\n" for pair in pairs)})
    write({"q.fa": "".join(f">{pair.name}\n{pair.query}\n" for pair in pairs)})


either_format = pytest.mark.parametrize("text_of", [Pair.chain, Pair.paf])


@either_format
def test_just_the_unrelated_records_are_reported_in_any_batches(text_of):
    pairs = [Pair(n, n % 5 * 9, n % 2, 0.5 if n % 3 else 0) for n in range(1, 25)]
    write_genomes(*pairs)
    texts, expected = list(map(text_of, pairs)), []
    for number in range(2, len(pairs), 3):
        expected.append("".join(texts[:number]).count("\n") + 1)
    whole = result_of("".join(texts), reference=BOTH).diagnostics
    assert [one.line for one in whole] == expected
    assert all(one.message.endswith("no better than chance") for one in whole)
    for batch_bytes in (20, 300):
        assert (
            result_of("".join(texts), reference=BOTH, batch_bytes=batch_bytes).diagnostics == whole
        )


@either_format
@pytest.mark.parametrize("rows", [0, 40])
def test_a_minus_strand_that_is_counted_the_other_way(text_of, rows):
    write_genomes(pair := Pair(1, rows, is_minus=True))
    assert found(text_of(pair), reference=BOTH) == []
    warning = only(text_of(pair, is_mirrored=True), reference=BOTH)
    assert warning.message.endswith("they match with the minus strand counted the other way")
    start, end = pair.ends(text_of is Pair.paf)
    assert warning.help.endswith(f"qStart and qEnd should be {start} and {end}")


@either_format
def test_masked_bases_and_a_genome_without_bases_are_not_judged(text_of):
    write_genomes(pair := Pair(1, 3, is_minus=False, identity=0))
    write({"n.fa": f">s1\n{'N' * len(pair.query)}\n", "q.sizes": f"s1\t{len(pair.query)}\n"})
    assert len(found(text_of(pair), reference=BOTH)) == 1
    for query in ("n.fa", "q.sizes"):
        assert found(text_of(pair), reference=["target=t.fa", f"query={query}"]) == []
