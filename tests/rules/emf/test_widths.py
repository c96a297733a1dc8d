import pytest

from helpers import EMF_HEADER, found, only


def block(*rows, scores=0):
    heading = "".join(f"SEQ {name} 1 1 {len(rows)} 1\n" for name in "abc") + "SCORE x\n" * scores
    return EMF_HEADER + heading + "DATA\n" + "".join(f"{row}\n" for row in rows) + "//\n"


@pytest.mark.parametrize("batch_bytes", [None, 30, 200])
@pytest.mark.parametrize(
    ("rows", "line", "start"),
    [
        (["AA"] * 50, 7, "every row has 2 columns"),
        (["AA"] * 25 + ["AAA"] + ["AA"] * 24, 8, "49 of this block's 50 rows have another width"),
        (["AA"] * 49 + ["A"], 8, "50 of this block's 50 rows"),
        (["AAA", "AAAA"] * 25, 9, "25 of this block's 50 rows"),
        (["AAA"] * 48 + ["AA", "A"], 56, "2 of this block's 50 rows"),
    ],
)
def test_rows_of_another_width_are_one_error(rows, line, start, batch_bytes):
    diagnostic = only(block(*rows), batch_bytes=batch_bytes)
    assert diagnostic.line == line and diagnostic.message.startswith(start)
    assert diagnostic == only(block(*rows))


@pytest.mark.parametrize("batch_bytes", [None, 30])
def test_a_few_rows_that_stand_apart_are_faults_of_their_own(batch_bytes):
    text = block("AA", *["AAA"] * 40, "AAAA")
    assert found(text, batch_bytes=batch_bytes) == [(8, "column-count"), (49, "column-count")]


@pytest.mark.parametrize("first", ["CCC -0.35", "CCC 1", "CCC ."])
@pytest.mark.parametrize("second", ["GGG .", "-GG 1.5", "..G -2"])
def test_two_scored_rows_on_one_line_are_one_error(first, second):
    text = block("GGG 1", first, second, scores=1).replace(f"{first}\n", first)
    assert only(text).line == 10 and "must be" not in only(text).message


def test_the_letters_of_a_misplaced_score_line_are_no_bases():
    header = EMF_HEADER.replace("compara", "resequencing")
    text = f"{header}SEQ a reference 1 1 1 1\nSEQ a b WGS\nDATA\nSCORE aligned b reads\nA A\n//\n"
    assert only(text).message == "this SCORE line stands among the rows"
