import pytest

from helpers import EMF_HEADER, errors, found, only

SHORT = "SEQ a 1 5 6 1\nSEQ b 1 5 9 1\nTREE (a,b);\nDATA\nAA\nC.\n//\n"


@pytest.mark.parametrize(
    ("name", "is_excused"),
    [
        ("9 insects EPO", False),
        ("9 insects Mercator-Pecan", False),
        ("9 insects EPO_LOW_COVERAGE", True),
        ("9 insects EPO-Extended", True),
        ("9 reporter genomes", True),
    ],
)
def test_a_header_that_names_a_method_is_believed(name, is_excused):
    expected = [] if is_excused else [(6, "residue-count")]
    assert found(f"{EMF_HEADER}# Alignments: {name}\n{SHORT}") == expected


def test_a_gene_with_no_residues():
    header = EMF_HEADER.replace("compara", "gene_alignment")
    text = f"{header}SEQ a P0 1 1 9 1 G N\nSEQ a P1 1 1 9 1 G N\nDATA\nM-\nK-\n//\n"
    assert found(text) == [(5, "column-without-residues")]


def test_an_individual_may_have_no_coverage():
    header = EMF_HEADER.replace("compara", "resequencing")
    assert found(f"{header}SEQ a reference 1 1 1 1\nSEQ a north WGS\nDATA\nA ~\n//\n") == []


@pytest.mark.parametrize("batch_bytes", [None, 40])
def test_rows_of_gaps_are_one_warning_for_a_block(batch_bytes):
    rows = "A A 1\n" * 20 + "- ~ 1\n" + "A A 1\n" * 20 + "-- .\n"
    text = f"{EMF_HEADER}SEQ a 1 1 40 1\nSEQ b 1 1 40 1\nSCORE x\nDATA\n{rows}//\n"
    diagnostic = only(text, batch_bytes=batch_bytes)
    assert (diagnostic.line, diagnostic.message[24:]) == (28, " (2 such rows in this block)")


def test_a_count_beside_a_bad_row_allows_for_it():
    text = f"{EMF_HEADER}SEQ a 1 1 9 1\nSEQ b 1 1 3 1\nDATA\nAA\nC?\nGG\n//\n"
    assert "has 2 or 3 residues (1 row could not be read)" in errors(text)[0].message


def test_two_rows_on_one_line_are_one_error():
    text = f"{EMF_HEADER}SEQ a 1 1 3 1\nSEQ b 1 1 3 1\nDATA\nAA\nCCGG\n//\n"
    assert found(text) == [(8, "column-count")]


def test_a_composite_does_not_hide_lost_rows():
    heading = "SEQ a 1 1 3 1\nSEQ b 1 1 4 1\nSEQ c Composite_7 1 2 1\n"
    text = f"{EMF_HEADER}# Alignments: EPO-Extended\n{heading}DATA\nAAA\nCCC\nGG-\n//\n"
    assert found(text) == []
    assert found(text.replace("GG-\n", "")) == [(5, "residue-count")]


def test_lost_rows_are_one_error_although_the_columns_lose_unequally():
    heading = "".join(f"SEQ s{end} 1 1 {end} 1\n" for end in range(1, 6))
    assert found(f"{EMF_HEADER}{heading}DATA\nAAAAA\n//\n") == [(5, "residue-count")]


def test_columns_that_are_off_beside_a_torn_row_are_one_error():
    heading = "SEQ a 1 1 1 1\nSEQ b 1 1 9 1\nSEQ c 1 1 2 1\n"
    text = f"{EMF_HEADER}{heading}DATA\nAAA\nC\nGGG\n//\n"
    assert found(text) == [(4, "residue-count"), (9, "column-count")]
