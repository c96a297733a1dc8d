"""A finding stands for another rule's only while it is reported, and is at least as severe."""

import pytest

from helpers import found, result_of

# The size is wrong, and with it the row ends past its source.
ROW = "s ant.c1 88 5 + 90 ACGT\n"
HEAD = "##maf version=1\na\n"


def test_one_fault_gives_one_error():
    assert found(HEAD + ROW) == [(3, "size-mismatch")]


@pytest.mark.parametrize("batch_bytes", [None, 20])
@pytest.mark.parametrize(
    ("text", "line"),
    [
        (HEAD + "# alnlint: ignore=size-mismatch\n" + ROW, 4),
        (HEAD + "# alnlint: ignore-file=size-mismatch\n" + ROW, 4),
        (HEAD + ROW + "\na\ns ant.c1 0 1 + 90 A\n# alnlint: ignore-file=size-mismatch\n", 3),
    ],
)
def test_a_suppressed_finding_hides_no_other(text, line, batch_bytes):
    assert found(text, batch_bytes=batch_bytes) == [(line, "out-of-range")]
    assert result_of(text, batch_bytes=batch_bytes).suppressed == 1


def test_both_findings_can_be_suppressed():
    result = result_of(HEAD + ROW + "# alnlint: ignore-file=size-mismatch,out-of-range\n")
    assert (result.diagnostics, result.suppressed) == ([], 2)


def test_a_warning_hides_no_error():
    rules = found(HEAD + ROW, severity={"size-mismatch": "warning"})
    assert rules == [(3, "out-of-range"), (3, "size-mismatch")]
    assert found(HEAD + ROW, severity={"MAF20": "warning"}) == [(3, "size-mismatch")]
