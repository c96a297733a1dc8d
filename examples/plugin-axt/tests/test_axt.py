import pytest

from alnlint.testing import check_examples, check_in_batches, rule_names

BLOCK = "0 chr1 11 14 chr2 5 7 + 90\nACGT\nAC-T\n\n"


@pytest.mark.parametrize("name", rule_names("AXT"))
def test_examples(name):
    check_examples(name)


@pytest.mark.parametrize(
    ("old", "new", "line", "rule"),
    [
        (" + ", " ? ", 5, "rejected-line"),
        ("ACGT", "AC7T", 6, "rejected-line"),
        ("0 chr1 11 14 chr2 5 7 + 90\n", "", 5, "axt-block-shape"),
        ("AC-T", "AC", 7, "axt-ragged-texts"),
        ("5 7", "5 8", 5, "axt-range-mismatch"),
    ],
)
def test_one_fault_gives_one_error(old, new, line, rule):
    found = check_in_batches(BLOCK + BLOCK.replace(old, new) + BLOCK, "axt")
    assert [(each.line, each.rule) for each in found] == [(line, rule)]
