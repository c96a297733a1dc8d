"""What is readable, and against the letter of the specification."""

import pytest

from helpers import errors, found

HEADER = "##maf version=1\n"
ROW = "s ant.c1 0 4 + 90 ACGT\n"
BLOCK = f"a\n{ROW}\n"


@pytest.mark.parametrize(
    ("text", "line", "rule"),
    [
        (BLOCK, 1, "missing-header"),
        (f"# first\n{HEADER}{BLOCK}", 2, "misplaced-header"),
        (f"##maf version=2\n{BLOCK}", 1, "other-version"),
        (f"track name=x visibility=squish\n{HEADER}{BLOCK}", 1, "unlisted-track-value"),
        (f'{HEADER}a tree="(a b)"\n{ROW}\n', 2, "blank-in-value"),
        (f"{HEADER}a\n{ROW}", 3, "missing-final-blank"),
        (f"{HEADER}a\n{ROW}##eof maf\n", 3, "missing-final-blank"),
        (f"{HEADER}a\nr txupstream 9 g\n{ROW}\n", 3, "extension-line"),
        (f"{HEADER}a\n{ROW}e b.c 0 4 + 9 I\ni ant.c1 N 0 N 0\n\n", 5, "annotation-after-e"),
        (f"{HEADER}a\n{ROW}e b.c 0 4 + 9 T\n\n", 4, "unlisted-e-status"),
        (f"{HEADER}a\n{ROW}e b.c 7 4 + 9 I\n\n", 4, "e-out-of-range"),
    ],
)
def test_an_error_under_strict_alone(text, line, rule):
    assert errors(text, "maf") == []
    assert [(d.line, d.rule) for d in errors(text, "maf", profile=["strict"])] == [(line, rule)]


def test_what_the_specification_allows_passes():
    rows = f"{ROW}q ant.c1 9F09\ni ant.c1 N 0 C 0\ns\tbee 0 4 - 9 acgt  \ne cow.c 0 4 + 9 I\n"
    text = f"track name=x visibility=pack\n{HEADER}# c\n   \na score=1.0 other=x\n{rows}  \n"
    assert found(text, profile=["strict"]) == []
