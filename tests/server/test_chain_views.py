"""Highlighting, hover, definition and the outline for chain files."""

import pytest

from alnlint.server.scanned import BATCH_BYTES
from editor_views import definition, hover, outline, scanned, tokens
from helpers import SOUND

TEXT = (SOUND / "antToBee.over.chain").read_text()
SIZES = pytest.mark.parametrize("batch_bytes", [8, BATCH_BYTES])


def test_fields_are_told_apart():
    found = tokens(scanned("a.chain", "# x\nchain 9 t 50 + 0 9 q 40 - 0 9\n9\n"))
    assert found[:4] == [("# x", "comment"), ("chain", "keyword"), ("9", "number"), ("t", "type")]
    assert ("-", "operator") in found and len(found) == 14


@SIZES
@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("\n|60\t", "target: c1:11-70 (+) - query: scaffold_4:21-80 (+)"),
        ("\n|15\n", "target: c1:138-152 (+) - query: scaffold_4:147-161 (+)"),
        ("\n|30\n", "size: 30 - target: c1:351-380 (+) - query: c1:468-497 (-)"),
        ("12\t|8", "**dt**"),
        ("c1 |650", "**qSize**"),
    ],
)
def test_hover(marked, expected, batch_bytes):
    assert expected in hover("a.chain", TEXT, marked, batch_bytes)


@SIZES
@pytest.mark.parametrize(("old", "new"), [("45\t0", "45\tx"), ("5\n15", "5\n1\n15"), ("5210", "x")])
def test_no_position_is_given_after_a_fault(old, new, batch_bytes):
    assert hover("a.over.chain", TEXT.replace(old, new), "\n|15\n", batch_bytes).startswith(
        "**size"
    )


@SIZES
@pytest.mark.parametrize("marked", ["\n|60\t", "\n|15\n"])
def test_a_side_whose_sum_is_wrong_is_uncertain(marked, batch_bytes):
    shown = hover("a.chain", TEXT.replace("45\t0\t4", "45\t0\t3"), marked, batch_bytes)
    assert ["uncertain" in side for side in shown.split("query:")] == [False, True]


@SIZES
def test_a_row_leads_to_its_header(batch_bytes):
    line, text = definition("a.chain", TEXT, "\n|15\n", batch_bytes)
    assert line == 2 and text.startswith("chain 5210")


@SIZES
def test_outline(batch_bytes):
    assert outline(scanned("a.chain", TEXT, batch_bytes)) == [
        (2, 6, "c1:11-152 (+) → scaffold_4:21-161 (+)", "4 blocks"),
        (8, 10, "c1:301-380 (+) → c1:468-550 (-)", "2 blocks"),
        (12, 13, "c2:1-25 (+) → scaffold_4:676-700 (+)", "1 block"),
    ]


def test_no_impossible_position_is_given():
    shown = hover("a.chain", "chain 9 c 90 + 0 25 d 20 - 0 25 1\n25\n", "\n|25")
    assert "target: c:1-25 (+) - query: d (impossible range)" in shown
