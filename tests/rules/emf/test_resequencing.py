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
