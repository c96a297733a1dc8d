"""One mistake is one finding, which names it."""

import pytest

from helpers import SAMPLES, found, only, report, write

SOUND = ">c 2 1 90\nr1 + 12 1 0 0\nr2 - 12 9 0 0\n"


@pytest.mark.parametrize("junk", ["//", "Job done.", "G:10-31", "name strand length start a b"])
def test_a_line_that_is_no_read_need_not_be_counted(junk):
    assert found(f"{SOUND}{junk}\n") == [(4, "malformed-read")]
    assert found(f"{SOUND}{junk}\n".replace(">c 2", ">c 3")) == [(4, "malformed-read")]
    assert (1, "read-count") in found(f"{SOUND}{junk}\n".replace(">c 2", ">c 1"))


def test_a_broken_read_is_counted():
    assert found(SOUND + "r3 ? 12 1 0 0\n") == [(1, "read-count"), (4, "malformed-read")]


@pytest.mark.parametrize(("attribute", "column"), [("L:r2, r2", 20), ("S:ACGT ACGT ACGT", 21)])
def test_a_blank_in_an_attribute(attribute, column):
    diagnostic = only(SOUND.replace("12 1 0 0", f"12 1 0 0 {attribute}"))
    assert (diagnostic.column, diagnostic.end_column) == (column, column + 1)
    assert diagnostic.message.endswith("attribute: it holds a blank")


def test_a_bare_word_after_a_whole_attribute_is_blamed_itself():
    assert only(SOUND.replace("12 1 0 0", "12 1 0 0 S:ACGTACGTACGT x")).column == 30


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (SOUND.replace(" ", ","), "comma-separated"),
        (SOUND.replace(" ", ";"), "semicolon-separated"),
        ("".join('"' + '"\t"'.join(line.split()) + '"\n' for line in SOUND.splitlines()), "quoted"),
        ("AS 1 2\n\nCO c 90 2 1 U\nACGT\n", "ACE"),
    ],
)
def test_a_file_in_another_form(text, kind):
    write({"a.lyt": text})
    (diagnostic,) = report("a.lyt")["diagnostics"]
    assert kind in diagnostic["message"]


def test_numbers_may_be_padded_with_zeros():
    assert found(">c 01 001 090\nr1 + 012 001 00 00 S:ACGTACGTACGT\n") == []


@pytest.mark.parametrize("between", ["", " ", " L:r2"])
def test_a_lost_line_end_between_reads(between):
    text = SOUND.replace("0\nr2", f"0{between}r2")
    assert only(text).message == "two lines are joined here"
    assert (1, "read-count") in found(text.replace(">c 2", ">c 3"))


@pytest.mark.parametrize(("name", "spaced"), [("c", "Contig 7"), ("r1", "read 1")])
def test_a_name_that_ends_in_a_blank_and_a_number(name, spaced):
    diagnostic = only(SOUND.replace(name, spaced), "layout")
    assert diagnostic.message.endswith(f"seems to hold a blank: '{spaced}'")


def test_a_surplus_number_in_a_header_is_not_taken_for_part_of_its_name():
    assert "blank" not in only(SOUND.replace("1 90", "1 90 90")).message


def test_a_bad_field_that_only_looks_like_a_joint_keeps_its_diagnosis():
    text = SAMPLES["contigs.lyt"][1].replace(b"est4 + 14 -1 ", b"est4 + 14 - ")
    message = only(text).message
    assert message == "start must be an integer, found '-'; or two lines are joined here"
