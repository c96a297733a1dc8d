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
