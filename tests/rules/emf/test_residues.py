import pytest

from helpers import EMF_HEADER, found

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
