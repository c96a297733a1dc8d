import random
from contextlib import closing

import pytest

from alnlint.diagnostics import Edit, Fix
from alnlint.fixing.edit_store import EditStore
from alnlint.framework.edit_table import EditTable
from helpers import cli, large_maf, write


def random_fix(chance, number):
    edits = []
    for line in chance.sample(range(1, 30), chance.randint(1, 2)):
        column = chance.randint(1, 5)
        edits.append(Edit(line, column, line, column + chance.randint(0, 3), str(number)))
    return Fix("", True, tuple(edits))


def overlap(a, b):
    return a.line == b.line and a.column < b.end_column and b.column < a.end_column


@pytest.mark.parametrize("seed", range(10))
def test_the_first_of_overlapping_fixes_is_kept_and_edits_come_in_order(seed):
    chance, kept = random.Random(seed), []
    fixes = [random_fix(chance, number) for number in range(60)]
    for fix in fixes:
        if not any(overlap(a, b) for a in fix.edits for other in kept for b in other.edits):
            kept.append(fix)
    edits = [edit for fix in kept for edit in fix.edits]
    given = [EditTable.of([fix]) if chance.random() < 0.3 else fix for fix in fixes]
    with closing(EditStore()) as store:
        for first in range(0, len(given), seed + 1):
            store.add(given[first : first + seed + 1])
        assert store.count() == len(kept)
        stored = [edit for table in store.tables() for edit in table.edits()]
    assert stored == sorted(edits, key=lambda e: (e.line, e.column, e.end_column))


def test_edits_all_through_a_file_that_is_rewritten_in_parts(tmp_path):
    sound = large_maf(2, faults=False)
    write({tmp_path / "a.maf": sound.replace(b" 5000 +", b" 77 +")})
    assert cli(tmp_path / "a.maf", "--fix", "--unsafe-fixes").status == 0
    assert (tmp_path / "a.maf").read_bytes() == sound
