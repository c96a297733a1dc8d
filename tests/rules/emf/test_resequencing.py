import pytest

from helpers import EMF_HEADER, found, only

HEADER = EMF_HEADER.replace("compara", "resequencing")
REFERENCE = "SEQ vole reference 4 11 11 1\n"


def block(heading, row):
    return f"{HEADER}{REFERENCE}{heading}DATA\n{row}\n//\n"


def test_only_the_first_seq_line_has_coordinates():
    diagnostic = only(block("SEQ vole north 4 51 51 1\nSCORE aligned north reads\n", "A A 1"))
    assert (diagnostic.line, diagnostic.column, diagnostic.end_column) == (5, 16, 25)


def test_an_individual_twice():
    heading = "SEQ vole far north WGS\nSEQ vole far south WGS\nSEQ vole far north capture\n"
    diagnostic = only(block(heading, "A A A A"))
    assert (diagnostic.line, diagnostic.message[:26]) == (7, "the individual 'far north'")


def test_a_score_names_an_individual_whatever_its_blanks():
    heading = "SEQ vole far north whole genome\nSCORE aligned far north reads\nSCORE depth\n"
    assert found(block(heading, "A A 1 1")) == []


def test_overlaps_are_found_in_any_order_and_only_on_one_region():
    def covering(region, start, end):
        return (
            f"SEQ vole reference {region} {start} {end} 1\nDATA\n"
            + "A\n" * (end - start + 1)
            + "//\n"
        )

    text = HEADER + covering(4, 5, 5) + covering(5, 1, 9) + covering(4, 10, 10) + covering(4, 1, 9)
    assert found(text, batch_bytes=20) == [(4, "overlapping-blocks")]


INTERLEAVED = "SEQ vole north WGS\nSCORE depth\nSEQ vole south WGS\nSCORE depth\n"


@pytest.mark.parametrize("row", ["A C 2 T 1", "AC2T1", "A-2~.", "A--2-1.5", "A.2.1", "A C . T ."])
def test_scores_may_stand_between_residues(row):
    assert found(block(INTERLEAVED, row)) == []


@pytest.mark.parametrize(
    ("row", "column", "words"),
    [
        ("A C T 2 1", 1, "has its scores last"),
        ("A C 2 T", 1, "has 4 columns"),
        ("A C x T 1", 5, "a score must be"),
        ("A C 2 7 1", 7, "a residue must be"),
        ("A C 2 ? 1", 7, "a residue must be"),
        ("AC2J1", 4, "not a nucleotide"),
    ],
)
def test_bad_interleaved_rows(row, column, words):
    diagnostic = only(block(INTERLEAVED, row))
    assert diagnostic.column == column
    assert words in diagnostic.message


@pytest.mark.parametrize("batch_bytes", [None, 16])
def test_the_reference_is_counted_after_a_leading_score(batch_bytes):
    text = f"{HEADER}SCORE x\nSEQ vole reference 4 1 40 1\nDATA\n" + "-1 A\n2 -\n" * 40 + "//\n"
    assert found(text, batch_bytes=batch_bytes) == [(8, "row-without-residues")]
