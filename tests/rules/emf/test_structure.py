import pytest

from helpers import EMF_HEADER, errors, found, only

BLOCK = "SEQ a 1 1 2 1\nDATA\nA\nC\n//\n"


@pytest.mark.parametrize("batch_bytes", [None, 10])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (BLOCK + EMF_HEADER, [(6, "header-after-seq")]),
        (EMF_HEADER + BLOCK.replace("C\n", "##RELEASE 9\nC\n"), [(7, "repeated-header")]),
        (EMF_HEADER + BLOCK.replace("C\n", "##NOTE\nC\n"), [(7, "unknown-header")]),
        ((EMF_HEADER + BLOCK) * 3, [(9, "repeated-header"), (17, "repeated-header")]),
    ],
)
def test_headers_out_of_place(text, expected, batch_bytes):
    assert found(text, batch_bytes=batch_bytes) == expected


def test_concatenated_files_are_named():
    assert "concatenated" in only((EMF_HEADER + BLOCK) * 2).message


@pytest.mark.parametrize("word", ["FORMAT", "DATE", "RELEASE", "SEQ", "DATA"])
def test_a_keyword_in_lower_case_is_one_error_that_says_so(word):
    assert "capitals" in only((EMF_HEADER + BLOCK).replace(word, word.lower())).message


@pytest.mark.parametrize("batch_bytes", [None, 5, 12])
@pytest.mark.parametrize("end", ["/", "/ /", "\\\\", " //"])
@pytest.mark.parametrize("rest", ["", "\n" + BLOCK])
def test_a_misspelt_end_is_one_error(end, rest, batch_bytes):
    diagnostic = only(EMF_HEADER + BLOCK.replace("//", end) + rest, batch_bytes=batch_bytes)
    assert (diagnostic.line, diagnostic.message[:20]) == (8, "a block ends with //")


@pytest.mark.parametrize("batch_bytes", range(1, 9))
def test_a_slash_among_the_rows_is_a_bad_cell(batch_bytes):
    text = EMF_HEADER + "SEQ a 1 1 41 1\nDATA\n" + "A\n" * 20 + "/\n" + "C\n" * 20 + "//\n"
    assert found(text, batch_bytes=batch_bytes) == [(26, "bad-cell")]


def test_a_repeated_block_may_be_reordered_and_reversed():
    first = "SEQ a 1 1 1 1\nSEQ b 1 5 5 -1\nID 7\nDATA\nAC\n//\n"
    again = "SEQ b 1 5 5 1\nSEQ a 1 1 1 -1\nID 7\nDATA\nGT\n//\n"
    assert found(EMF_HEADER + first + again) == []
    other = again.replace("5 5", "6 6")
    assert found(EMF_HEADER + first + other, batch_bytes=10) == [(12, "id-of-two-blocks")]


@pytest.mark.parametrize("species", ["Red ant", "Canis lupus familiaris"])
def test_a_blank_in_the_species_is_named(species):
    text = f"{EMF_HEADER}SEQ {species} 3 5 5 1\nSEQ Wild bee X 5 5 -1\nDATA\nAA\n//\n"
    first, second = errors(text)
    assert (first.line, first.column, first.end_column) == (4, 5, 5 + len(species))
    assert "'Wild bee' seems to hold a blank" in second.message


def test_a_comp_line_twice():
    text = EMF_HEADER + "COMP m s A r 1 1 1\n" * 2 + "SEQ a m\nDATA\nA\nA\n//\n"
    assert found(text) == [(5, "repeated-seq")]


def test_a_wrong_strand_is_no_blank_in_the_species():
    text = f"{EMF_HEADER}SEQ ancestral_sequences Ancestor_1 1 1 0 (chr_length=1)\nDATA\nA\n//\n"
    assert only(text).message == "strand must be 1 or -1, found '0'"
