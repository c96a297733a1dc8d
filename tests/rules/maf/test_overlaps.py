"""The rules that compare rows column by column, against plain loops over seeded files."""

import random

import pytest
from alnlint.rules.maf.checks import coverage

from helpers import result_of

COMPLEMENT = str.maketrans("ACGT", "TGCA")
LENGTH = 150


def seeded_rows(seed):
    """Each as (src, forward start, strand, text). A few have a changed base."""
    chance = random.Random(seed)
    genome = "".join(chance.choices("ACGT", k=LENGTH))
    for _ in range(40):
        size, strand = chance.randint(1, 12), chance.choice("+-")
        start = chance.randrange(LENGTH - size + 1)
        bases = [
            chance.choice("ACGT") if chance.random() < 0.1 else b for b in genome[start:][:size]
        ]
        text = bases if strand == "+" else list("".join(bases).translate(COMPLEMENT)[::-1])
        while len(text) < 12:
            text.insert(chance.randint(0, len(text)), "-")
        yield chance.choice(["ant.c1", "bee.c1"]), start, strand, "".join(text)


def line_of(src, start, strand, text):
    size = len(text.replace("-", ""))
    written = start if strand == "+" else LENGTH - start - size
    return f"s {src} {written:3} {size:2} {strand} {LENGTH} {text}\n"


@pytest.mark.parametrize("seed", range(12))
def test_base_conflict_points_at_each_row_s_first_conflict(seed, monkeypatch):
    monkeypatch.setattr(coverage, "_TEXT_AT_ONCE", [1, 60, 10_000][seed % 3])
    rows, first_letters, expected = list(seeded_rows(seed)), {}, []
    for line, row in enumerate(rows, 3):
        src, start, strand, text = row
        columns = [column for column, letter in enumerate(text) if letter != "-"]
        on_plus = text if strand == "+" else text.translate(COMPLEMENT)
        conflicts = [
            column
            for position, column in enumerate(columns[:: int(f"{strand}1")], start)
            if first_letters.setdefault((src, position), on_plus[column]) != on_plus[column]
        ]
        if conflicts:
            expected.append((line, len(line_of(*row)) - len(text) + min(conflicts)))
    maf = "##maf version=1\na\n" + "".join(line_of(*row) for row in rows)
    diagnostics = result_of(maf, select=["base-conflict"]).diagnostics
    assert expected and [(d.line, d.column) for d in diagnostics] == expected


@pytest.mark.parametrize("seed", range(12))
def test_a_minus_row_is_unaligned_if_it_shares_no_column(seed):
    rows, lines, expected = list(seeded_rows(seed)), ["##maf version=1\n"], []
    while rows:
        height = 1 + len(rows) % 3 + len(lines) % 2
        block, rows = rows[:height], rows[height:]
        texts = [text for *_, text in block]
        is_shared = [len(block) - column.count("-") > 1 for column in zip(*texts, strict=True)]
        lines.append("a\n")
        for row in block:
            lines.append(line_of(*row))
            shares = any(is_shared[at] for at, letter in enumerate(row[3]) if letter != "-")
            if row[2] == "-" and not shares:
                expected.append(len(lines))
        lines.append("\n")
    diagnostics = result_of("".join(lines), select=["unaligned-minus-row"]).diagnostics
    assert [d.line for d in diagnostics] == expected
