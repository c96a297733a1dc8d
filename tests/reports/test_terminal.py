import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from alnlint.diagnostics import Excerpt
from alnlint.reports.text_layout import cells, window
from helpers import BAD_MAF, FAULTY, cli, report, write

# Each block has a column of gaps only, which is a warning.
WARNINGS = "##maf version=1\n" + "".join(
    f"a\ns ant.c {3 * n} 3 + 900 AC-G\ns bee.c {3 * n} 3 + 900 AC-G\n\n" for n in range(20)
)


@pytest.fixture(autouse=True)
def no_width(monkeypatch):
    monkeypatch.delenv("COLUMNS", raising=False)


def test_full_shows_three_warnings_of_a_rule_and_counts_the_rest():
    write({"a.maf": WARNINGS})
    out = cli("a.maf").out
    assert out.count("[all-gap-column]") == 3
    assert "17 more findings of all-gap-column not listed" in out
    assert "20 warnings, 17 of them not listed" in out


def test_errors_and_other_formats_are_listed_as_before():
    write({"a.maf": WARNINGS})
    assert cli("a.maf", "--output-format=concise").out.count("[all-gap-column]") == 20
    assert report("a.maf")["summary"]["not_listed"] == 0
    write({"alnlint.toml": '[severity]\nall-gap-column = "error"'})
    assert cli("a.maf").out.count("[all-gap-column]") == 20


@pytest.mark.parametrize(("limit", "shown"), [(100, 20), (5, 5), (0, 20)])
def test_max_per_rule_outranks_the_three(limit, shown):
    write({"a.maf": WARNINGS})
    assert cli("a.maf", f"--max-per-rule={limit}").out.count("[all-gap-column]") == shown
    write({"alnlint.toml": f"max-per-rule = {limit}"})
    assert cli("a.maf").out.count("[all-gap-column]") == shown


@pytest.mark.parametrize("colour", ["never", "always"])
@pytest.mark.parametrize("width", [40, 60, 80])
def test_full_fits_the_width_and_loses_no_word(width, colour, monkeypatch):
    write({file.name: file.read_bytes() for file in FAULTY.iterdir()})
    messages = [found["message"] for found in report(".")["diagnostics"]]
    monkeypatch.setenv("COLUMNS", str(width))
    out = re.sub(r"\x1b\[[\d;]*m", "", cli(".", "--color", colour).out)
    assert max(map(len, out.splitlines())) <= width
    assert all(message in " ".join(out.split()) for message in messages)


@pytest.mark.parametrize("name", ["ant.c", "蟻蟻蟻.c"])
@pytest.mark.parametrize("width", [40, 80, 200])
def test_the_caret_is_under_the_fault_at_any_width(width, name, monkeypatch):
    monkeypatch.setenv("COLUMNS", str(width))
    write({"a.maf": f"##maf version=1\na\ns {name} 0 131 + 999 {'A' * 30}#{'C' * 100}\n\n"})
    lines = cli("a.maf").out.splitlines()
    at = next(number for number, line in enumerate(lines) if "A#C" in line)
    assert cells(lines[at]) <= width
    assert cells(lines[at].partition("#")[0]) == lines[at + 1].index("^")


@pytest.mark.parametrize(
    ("name", "width"),
    [
        ("e\u0301", 1),
        ("\u0e01\u0e34\u0e19", 2),  # Thai, with a vowel above the first letter
        ("\u0939\u0941\u0902", 1),  # Devanagari, with a mark below and one above
        ("\u304b\u3099", 2),  # decomposed kana, whose mark is classed as wide
        ("\u1112\u1161\u11ab", 2),  # a decomposed Korean syllable
    ],
)
def test_marks_do_not_move_the_caret(name, width):
    write({"a.maf": f"##maf version=1\na\ns {name} 0 5 + 90 ACGT\n\n".encode()})
    assert cli("a.maf").out.splitlines()[2].index("^") == len(" 3 | s ") + width + len(" 0 ")


def test_concise_is_never_wrapped(monkeypatch):
    write({"a.maf": BAD_MAF})
    monkeypatch.setenv("COLUMNS", "40")
    assert len(cli("a.maf", "--output-format=concise").out.splitlines()) == 3


@given(st.text("aé蟻\t\x01", max_size=200), st.data(), st.integers(20, 120), st.booleans())
def test_a_window_never_overflows(text, data, width, continues):
    start = data.draw(st.integers(0, len(text)))
    end = data.draw(st.integers(start, len(text)))
    before, field, after = window(Excerpt(text, 1, continues), start + 1, end + 1, width)
    assert cells(before + field + after) <= width
    assert cells(before) < width
    assert bool(field) == (end > start)
