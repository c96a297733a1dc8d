"""One accident gives one to three errors, unless what is left is valid."""

import random
import re

import pytest

import accidents
from helpers import SAMPLES, errors, result_of

TRIES = 8


def each_accident(name, accident):
    chance = random.Random(f"{name} {accident.__name__}")
    return (accident(SAMPLES[name][1], chance) for _ in range(TRIES))


@pytest.mark.parametrize("accident", accidents.ACCIDENTS, ids=lambda accident: accident.__name__)
@pytest.mark.parametrize("name", SAMPLES)
def test_an_accident_gives_one_to_three_errors(name, accident):
    format, sound = SAMPLES[name]
    for damaged in each_accident(name, accident):
        found = errors(damaged, format)
        assert len(found) <= 3, (damaged, found)
        assert found or accidents.may_be_valid(sound, damaged), damaged


@pytest.mark.parametrize("name", SAMPLES)
def test_a_misplaced_page_gives_at_most_three_errors_for_each_of_its_ends(name):
    for damaged in each_accident(name, accidents.misplaced_page):
        assert len(found := errors(damaged, SAMPLES[name][0])) <= 6, (damaged, found)


@pytest.mark.parametrize("name", SAMPLES)
def test_the_size_of_batches_changes_no_diagnosis(name):
    format = SAMPLES[name][0]
    for accident in accidents.ACCIDENTS:
        damaged = next(each_accident(name, accident))
        assert result_of(damaged, format, 40).diagnostics == result_of(damaged, format).diagnostics


def busiest_line(name):
    """The offsets of the start and the end of the line with the most numbers, before the last."""
    data = SAMPLES[name][1]
    lines = [*re.finditer(rb"^[^#\n].*(?=\n[^#\n]+\s[^#\n]+\n)", data, re.M)]
    return max(lines, key=lambda line: len(re.findall(rb"\s\d+\b", line[0]))).span()


def messages(name, data):
    return [diagnostic.message for diagnostic in errors(data, SAMPLES[name][0])]


@pytest.mark.parametrize("name", SAMPLES)
def test_each_accident_has_the_same_words_in_every_format(name):
    data, (start, end) = SAMPLES[name][1], busiest_line(name)
    middle = re.compile(rb"\s(?=\d)").search(data, start).end()
    joined = messages(name, data[:end] + data[end + 1 :])
    assert any(message.endswith("two lines are joined here") for message in joined)
    assert "this line was split in two" in messages(name, data[:middle] + b"\n" + data[middle:])
    logged = data[:start] + accidents.LOG_MESSAGES[0] + data[start:]
    assert messages(name, logged) == ["this is a program's log message, not data"]
    (foreign,) = messages(name, data[:start] + accidents.PROSE * 9 + data[start:])
    assert foreign.startswith("from here to line")


def test_maf_rows_of_another_width_are_one_error():
    rows = [b"s sp%d.c 0 %d + 90 %s\n" % (n, 2 + n // 4, b"A" * (2 + n // 4)) for n in range(7)]
    (error,) = errors(b"##maf version=1\na\n" + b"".join(rows), "maf")
    assert error.line == 7
    assert error.message.startswith("these 3 rows have another width")


@pytest.mark.parametrize("name", SAMPLES)
def test_a_long_log_is_one_accident(name):
    data, (start, _) = SAMPLES[name][1], busiest_line(name)
    assert 1 <= len(messages(name, data[:start] + accidents.LOG_MESSAGES[0] * 9 + data[start:])) < 3


PAF_LINE = b"q\t9\t0\t4\t+\tt\t9\t0\t4\t4\t4\t60\n"
MAF_BLOCK = b"a\ns ant.c1 0 4 + 90 ACGT\n\n"


@pytest.mark.parametrize(
    ("format", "sound", "other"),
    [("paf", PAF_LINE * 400, b"12\t0\t3\n"), ("maf", MAF_BLOCK * 400, b"TTC 0.25\n")],
    ids=["paf", "maf"],
)
def test_a_page_of_another_format_is_one_error(format, sound, other):
    (error,) = errors(sound[:4096] + (other * 999)[:4096] + sound[8192:], format)
    assert error.rule == "foreign-lines"


def test_faulty_lines_among_foreign_ones_are_part_of_them():
    mixed = (accidents.PROSE + (PAF_LINE[:-6] + b"\n") * 4) * 3
    assert [d.rule for d in errors(PAF_LINE + mixed + PAF_LINE, "paf")] == ["foreign-lines"]


def test_a_lost_head_is_no_split_line():
    assert "this line was split in two" not in [
        d.message for d in errors(b'9707"\ngene\t10..90\t/gene="wing"\n', "gnomap")
    ]
