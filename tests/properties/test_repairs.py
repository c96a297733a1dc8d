"""Safe fixes keep what is aligned, and converge."""

import gzip
from pathlib import Path
from random import Random

import pytest

from helpers import cli, write
from repair_cases import aligned_pairs, disturbed, sound_blocks, text_of

PROFILES = ("phast", "bigmaf", "mafindex")


@pytest.mark.parametrize("seed", range(6))
def test_a_flipped_and_shuffled_file_is_restored_to_the_byte(seed):
    chance = Random(seed)
    blocks = list(sound_blocks(chance, 40))
    write({"a.maf": text_of(disturbed(chance, blocks))})
    assert cli("--fix", "--profile", PROFILES[seed % 2], "a.maf").status == 0
    assert Path("a.maf").read_text() == text_of(blocks)


@pytest.mark.parametrize("seed", range(12))
def test_safe_fixes_keep_the_aligned_pairs_and_converge(seed):
    """Also with overlaps, other references, paralogs, and blocks that lack the reference."""
    chance = Random(seed)
    blocks = [*sound_blocks(chance, 20), *sound_blocks(chance, 4)]
    parts = text_of(disturbed(chance, blocks)).split("\n\n")
    for number in chance.sample(range(2, len(parts) - 1), 6):
        old, new = chance.choice([("ant.c1", "ant.c2"), ("bee.c1", "cow.c9"), ("ant.c1", "fly.c1")])
        parts[number] = parts[number].replace(old, new)
    before = "\n\n".join(parts)
    write({"a.maf": before})
    flags = ("--fix", "--profile", PROFILES[seed % 3], "a.maf")
    assert "applied" in cli(*flags).err
    after = Path("a.maf").read_text()
    assert aligned_pairs(after) == aligned_pairs(before)
    again = cli(*flags)
    assert "applied" not in again.err and "with --fix;" not in again.out
    assert Path("a.maf").read_text() == after


def test_a_packed_file_of_several_batches_is_restored():
    chance = Random(0)
    blocks = list(sound_blocks(chance, 20_000))
    write({"a.maf.gz": gzip.compress(text_of(disturbed(chance, blocks)).encode(), 1)})
    assert cli("--fix", "--profile=bigmaf", "a.maf.gz").status == 0
    assert gzip.decompress(Path("a.maf.gz").read_bytes()).decode() == text_of(blocks)
