"""A layout that is larger than a batch is cut between reads, and that changes no result."""

import random
from pathlib import Path

import pytest
from alnlint.rules.layout.format import LAYOUT
from alnlint.rules.layout.model import cutting

from alnlint.reading.batches import Ending, cut_into_batches
from helpers import cli, found, result_of, write

ATTRIBUTES = ["", "", "L:r1", "L:r7,r11", "L:x,y", "D:2T", "S:ACGT D:1C", "R:2/99", "S:AC"]
ODD_LINES = ["", "# note", "ACGTACGT", "AC", "r3 ? 4", "d 2 1 8", "r2 + 4 1 0 0>e 3 1 8", "junk"]
ODD_LINES += ["r20 + 4 1 0 0 r21 + 4 1 0 0"]


@pytest.fixture(autouse=True)
def cut_any_layout(monkeypatch):
    monkeypatch.setattr(cutting, "SMALLEST_CUT_LAYOUT", 0)


def reads(count):
    return "".join(f"r{number} + 4 1 0 0\n" for number in range(count))


def random_layout(chance):
    count = chance.randrange(14)
    declared = chance.choice([count, count, count, count + 1, max(count - 1, 0), count // 2, "x"])
    lines = [f">c {declared} 1 8{chance.choice(['', ' ACGTACGT', ' ACG'])}"]
    for number in range(count):
        if chance.random() < 0.1:
            lines.append(chance.choice(ODD_LINES))
        name = number if chance.random() < 0.85 else chance.randrange(count)
        lines.append(f"r{name} + 4 {chance.choice([1, 5, 20])} 0 0 {chance.choice(ATTRIBUTES)}")
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("seed", range(20))
def test_the_size_of_a_batch_changes_nothing(seed):
    chance = random.Random(seed)
    text = "".join(random_layout(chance) for _ in range(chance.randint(1, 3)))
    whole = result_of(text, "layout", select=["ALL"])
    for size in (20, 70):
        cut = result_of(text, "layout", batch_bytes=size, select=["ALL"])
        assert (cut.diagnostics, cut.blocks) == (whole.diagnostics, whole.blocks)


def test_batches_stay_small():
    data = f">c 1000 1 8\n{reads(1000)}".encode()
    batches = cut_into_batches([data], LAYOUT.cut, None, 500, lambda: Ending.END)
    assert max(len(batch.data) for batch in batches) < 1500


def test_names_and_links_reach_across_batches():
    text = f">c 103 1 8\na + 4 1 0 0 L:r99\nb + 4 1 0 0 L:r100\n{reads(100)}a + 4 1 0 0 L:b\n"
    assert found(text, batch_bytes=200) == [(3, "unknown-link"), (104, "repeated-read")]


def test_the_count_of_a_large_layout_is_fixed_among_later_ones():
    text = f">c 250000 1 8\n{reads(250_000)}>d 2 1 8\n{reads(2)}>e 1 1 8\n{reads(1)}"
    write({"a.lyt": text.replace(">c 250000", ">c 7").replace(">d 2", ">d 1")})
    assert cli("a.lyt", "--fix", "--unsafe-fixes", "--jobs=1").status == 0
    assert Path("a.lyt").read_text() == text
