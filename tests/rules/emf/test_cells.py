import pytest

from helpers import EMF_HEADER, only, result_of

PAIR = EMF_HEADER + "SEQ ant 2 5 7 1\nSEQ bee X 20 23 -1\nSCORE GERP\nDATA\n"
INDIVIDUALS = EMF_HEADER.replace("compara", "resequencing") + (
    "SEQ ant reference 2 5 6 1\nSEQ ant queen WGS\nSCORE depth\nSEQ ant king WGS\nDATA\nA A 1 A\n"
)


def pair(last_row):
    return f"{PAIR}AA 1\n-A 1\nAA 1\n{last_row}\n//\n"


@pytest.mark.parametrize(
    ("text", "column"),
    [
        (pair("?A 1"), "'ant'"),
        (pair("A * 1"), "'bee'"),
        (pair("AA high"), "the score 'GERP'"),
        (INDIVIDUALS + "A E 1 A\n//\n", "'ant queen'"),
        (INDIVIDUALS + "A A x A\n//\n", "the score 'depth'"),
        (INDIVIDUALS + "A A 1 ?\n//\n", "'ant king'"),
    ],
)
@pytest.mark.parametrize("batch_bytes", [None, 8])
def test_a_faulty_cell_is_named_by_its_column(text, column, batch_bytes):
    assert f"in the column of {column}" in only(text, batch_bytes=batch_bytes).message


@pytest.mark.parametrize(
    ("text", "ending"),
    [
        (pair("?A 1"), "at position 7 of '2'"),
        (pair("A* 1"), "at position 20 of 'X'"),
        (pair("AA 1") + pair("A7 1").removeprefix(EMF_HEADER), "at position 20 of 'X'"),
        (pair("AA 1").replace("-A", "-?"), "at position 22 of 'X'"),
        (INDIVIDUALS + "A E 1 A\n//\n", "at position 6 of '2'"),
    ],
)
@pytest.mark.parametrize("batch_bytes", [None, 8])
def test_a_faulty_base_has_its_genome_position(text, ending, batch_bytes):
    assert only(text, batch_bytes=batch_bytes).message.endswith(ending)


@pytest.mark.parametrize(
    "text",
    [
        pair("?A 1").replace("5 7", "5 70"),
        pair("?A 1").replace("-A 1", "AAA 1"),
        pair("?A 1").removesuffix("//\n"),
        pair("AA ?"),
    ],
)
@pytest.mark.parametrize("batch_bytes", [None, 8])
def test_no_position_is_given_where_it_cannot_be_trusted(text, batch_bytes):
    diagnostics = result_of(text, batch_bytes=batch_bytes).diagnostics
    (message,) = (d.message for d in diagnostics if d.rule == "bad-cell")
    assert "position" not in message
