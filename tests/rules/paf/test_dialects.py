"""What real writers do on purpose passes, their faults do not, and no other line gains by it."""

import pytest

from helpers import found, only, report, result_of, write


def paf(*lines):
    return "".join(line.replace(" ", "\t") + "\n" for line in lines)


def rules(*lines, **settings):
    return [rule for _, rule in found(paf(*lines), "paf", **settings)]


PLAIN = "q 90 10 50 + t 500 20 60 38 40 60"
STARS = "r 450 * * * * * * * * * 255 ch:i:9 st:i:900 mt:f:40.1"


def test_a_read_without_a_hit_may_have_stars():
    write({"a.txt": paf(STARS, PLAIN), "t.sizes": "t\t500\n"})
    result = report("a.txt", "--profile=strict", "--reference=target=t.sizes")
    assert (result["files"][0]["format"], result["diagnostics"]) == ("paf", [])


@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [
        ("* 255", "255", "malformed-record"),
        ("* 255", "7 255", "malformed-record"),
        ("450", "*", "malformed-record"),
        ("255", "256", "mapq-above-255"),
        ("ch:i:9", "ch:i:x", "tag-unlike-type"),
        ("40.1", f"40.1 {STARS}", "records-run-together"),
    ],
)
def test_a_fault_on_a_line_with_stars(old, new, rule):
    assert rules(STARS.replace(old, new)) == [rule]


def test_one_star_is_no_number():
    message = only(paf(PLAIN.replace(" 10 ", " * ")), "paf").message
    assert message == "qStart must be a non-negative integer, found '*'"
