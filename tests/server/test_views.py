"""Highlighting, hover, definition and the outline, for each format."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from alnlint.server import navigation
from alnlint.server.scanned import BATCH_BYTES
from editor_views import at, definition, hover, outline, scanned, span, tokens
from helpers import SOUND

FILES = {
    file.name: file.read_text()
    for file in sorted(SOUND.rglob("*.*"))
    if file.suffix in (".chain", ".maf", ".emf", ".lyt", ".tsv", ".ranges")
}
MAF, LAYOUT, TABLE = FILES["insects.maf"], FILES["contigs.lyt"], FILES["features-2L.tsv"]
MAF_BLOCK = "##maf version=1\na\n"


def test_fields_and_bases_are_told_apart():
    view = scanned("a.maf", "\ufeff##maf version=1\r\na\r\ns 🐜.c 0 6 + 9 AaC-GTN\r\n")
    assert tokens(view) == [
        *[("##maf", "keyword"), ("1", "number"), ("a", "keyword"), ("s", "keyword")],
        *[("🐜.c", "type"), ("0", "number"), ("6", "number"), ("+", "operator"), ("9", "number")],
        *[("Aa", "adenine"), ("C", "cytosine"), ("-", "gap"), ("G", "guanine"), ("T", "thymine")],
        ("N", "variable"),
    ]
    assert tokens(view, span(2, 16, 2, 18)) == [("a", "adenine"), ("C", "cytosine")]


def test_amino_acids_are_not_coloured_as_bases():
    view = scanned("a.maf", MAF_BLOCK + "s a.c 0 6 + 9 MKA-LVE\n")
    assert tokens(view)[-3:] == [("MKA", "variable"), ("-", "gap"), ("LVE", "variable")]


def test_huge_lines_share_the_limit_on_tokens(monkeypatch):
    monkeypatch.setattr("alnlint.server.highlighting._MOST_BYTES", 1000)
    view = scanned("a.maf", MAF_BLOCK + f"s a.c 0 4000 + 9000 {'ACGT' * 1000}\n" * 5)
    found = tokens(view, span(0, 0, 9, 0))
    assert 500 < len(found) <= 1000 and found.count(("a.c", "type")) == 5


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("s ant.c1 10 4 + 90 AC-|GT", "species: ant - sequence: c1 - position: 13 - strand: +"),
        ("s ant.c1 10 4 - 90 |AC-GT", "position: 80 - strand: - - column: 1"),
        ("s ant.c1 10 4 - 90 AC-G|T", "position: 77 - strand: - - column: 5"),
        ("s ant.c1 10 4 + 90 AC|-GT", "**Gap** - species: ant - sequence: c1 - column: 3"),
        ("s read7 10 2 + 90 A..|T", "**Residue** - sequence: read7 - position: 12 -"),
        ("s ant.c1 10 4 + 90 A..|T", "position: 14 -"),
        ("s ant.c1 10 12 + 90 A|CGT", "position: 12 (uncertain"),
        ("s ant.c1 10 2 + 90 A|CGTAC", "position: 12 (uncertain"),
        ("s ant.c1 10 9 + 90 A|CGT", "position: 12 (uncertain"),
        ("s ant.c1 10 4 + |90 ACGT", "**srcSize** The length"),
        ("s ant.c1 |10 x + 90 ACGT", "**start**"),
        ("|s ant.c1 10 4 + 90 ACGT", "**s line**"),
    ],
)
def test_hover_in_a_maf_row(row, expected):
    assert expected in hover("a.maf", MAF_BLOCK + row.replace("|", "") + "\n", row)


@pytest.mark.parametrize(
    ("row", "position"),
    [("s ant.c1 10 10 + 90 M\\|KL", "15-17"), ("s ant.p1 10 2 + 90 GlnG|ly", "12")],
)
def test_a_translated_maf_row_has_positions_where_its_size_is_accepted(row, position):
    line = row.replace("|", "") + "\n"
    assert f"position: {position} -" in hover("a.maf", "a score=1\n" + line, row)
    assert "(uncertain" in hover("a.maf", MAF_BLOCK + line, row)


@pytest.mark.parametrize(
    ("row", "facts"),
    [
        ("s b.c 8 4 - 9 ACG|T", "column: 4"),
        ("s b.c 8 4 + 9 ACG|T", "column: 4"),
        (
            "s b.c 7 2 - 9 ACG|T",
            "position: unknown (size and text disagree) - strand: - - column: 4",
        ),
    ],
)
def test_a_maf_residue_gets_no_position_outside_its_source(row, facts):
    text = MAF_BLOCK + row.replace("|", "") + "\n"
    assert hover("a.maf", text, row) == f"**Residue** - species: b - sequence: c - {facts}"


@pytest.mark.parametrize("row", ["s b.c 8 4 - 9 ACGT", "s b.c 0 0 + 9 ----"])
def test_a_maf_block_is_not_named_after_an_impossible_region(row):
    assert outline(scanned("a.maf", f"{MAF_BLOCK}{row}\n")) == [(2, 3, "b.c", "1 row")]


def test_a_name_stays_text_in_a_hover():
    view = scanned("a.maf", MAF_BLOCK + "s `![x](y)`.c\u202e 0 1 + 9 T\n")
    (part,) = navigation.explain_text(view, at(view, "9 |T"))
    assert "species: `` `![x](y)` ``\n- sequence: `c\\u202e`" in part.text


def test_hover_in_a_layout():
    assert "ctgA - position in the layout: 3" in hover("a.lyt", LAYOUT, "20 AC|G")
    expected = "read: est1 - column: 2 - contig: ctgA - position in the layout: 2"
    assert expected in hover("a.lyt", LAYOUT, "S:A|C")
    assert hover("a.lyt", LAYOUT, "G:6|S").startswith("**G: segments**")


@pytest.mark.parametrize(
    ("marked", "end"),
    [
        (">c 0 3 6 ACG|TAC", "position in the layout: 4"),
        (">c 0 3 9 ACG|TAC", "position in the layout: 6 (uncertain"),
        (">c 1 1 9\nr + 5 2 0 0 S:A|CGT", "position in the layout: 3 (uncertain"),
    ],
)
def test_a_layout_position_goes_by_the_length_of_its_sequence(marked, end):
    assert end in hover("a.lyt", marked.replace("|", "") + "\n", marked)


def test_a_link_leads_to_the_read_in_its_own_layout():
    assert definition("a.lyt", LAYOUT, "L:e|st3") == (4, "est3")
    second = LAYOUT.replace("10 20 G:", "10 20 L:est3,est1 G:")
    assert definition("a.lyt", second, ",|est1") == (8, "est1")
    assert definition("a.lyt", second, "L:|est3,") is None


def test_a_layout_that_spans_batches(monkeypatch):
    monkeypatch.setattr("alnlint.rules.layout.model.cutting.SMALLEST_CUT_LAYOUT", 0)
    reads = "".join(f"r{n} + 4 {n + 1} 0 0 L:r0,r29,other S:ACGT\n" for n in range(30))
    other = "other + 4 1 0 0\nr0 + 4 1 0 0\nr29 + 4 1 0 0\n"
    text = f">a 3 1 9\n{other}>b 30 1 40\n{reads}>c 3 1 9\n{other}"
    assert len(list(scanned("a.lyt", text, 64).batches())) > 8
    for start in (2, 16, 29):
        read = f" 4 {start} 0 0 L:"
        assert definition("a.lyt", text, read + "|r0", 64) == (6, "r0")
        assert definition("a.lyt", text, read + "r0,|r29", 64) == (35, "r29")
        assert definition("a.lyt", text, read + "r0,r29,|other", 64) is None
        assert "contig: b" in hover("a.lyt", text, read + "r0,r29,other S:|A", 64)


@pytest.mark.parametrize(
    ("name", "marked", "title"),
    [
        ("features-2L.tsv", "|21A", "map"),
        ("features-2L.tsv", "|100..900", "location"),
        ("named-columns.tsv", "|G1\t", "id"),
        ("qualifiers.tsv", "/|organism", "qualifier"),
        ("features-2L.tsv.ranges", "|118", "offset"),
        ("idmap.tsv", "|2L", "chromosome"),
    ],
)
def test_hover_in_gnomap(name, marked, title):
    assert hover(name, FILES[name], marked).startswith(f"**{title}**")


def test_outlines():
    assert outline(scanned("a.maf", MAF))[1] == (12, 17, "ant.chr1:113-120", "2 rows")
    assert outline(scanned("a.lyt", LAYOUT)) == [
        (1, 5, "ctgA", "4 reads"),
        (6, 8, "ctgB", "2 reads"),
    ]
    assert outline(scanned("a.tsv", TABLE + "source\tant\t2R\t1..70\n")) == [
        (4, 9, "source 1..9000", "5 features"),
        (10, 10, "source 1..70", "0 features"),
    ]


def test_a_long_outline_says_where_it_stops(monkeypatch):
    monkeypatch.setattr("alnlint.server.outline.MOST_BLOCKS", 1)
    first, rest = outline(scanned("a.maf", MAF))
    assert (first[0], rest[0], rest[2]) == (4, 12, "more blocks")


def all_answers(view, step=1):
    places = [view.buffer.position(offset) for offset in range(0, len(view.buffer.data) + 1, step)]
    return (
        tokens(view),
        outline(view),
        [navigation.explain_text(view, place) for place in places],
        [navigation.definition(view, place) for place in places],
    )


@pytest.mark.parametrize("name", FILES)
def test_the_batch_size_changes_nothing(name):
    whole = all_answers(scanned(name, FILES[name]), step=3)
    assert whole[0] and whole == all_answers(scanned(name, FILES[name], batch_bytes=8), step=3)


@given(st.sampled_from(list(FILES)), st.sampled_from([8, BATCH_BYTES]), st.data())
def test_any_half_typed_text_gets_answers(name, batch_bytes, data):
    text = FILES[name]
    for _ in range(data.draw(st.integers(1, 3))):
        start = data.draw(st.integers(0, len(text)))
        end = start + data.draw(st.sampled_from([0, 1, 4, 40, 4000]))
        text = text[:start] + data.draw(st.text("\n\r\t #-/(;9aS🐜\0", max_size=3)) + text[end:]
    if view := scanned(name, text, batch_bytes):
        _, blocks, *_ = all_answers(view, step=17)
        lines = [line for first, last, *_ in blocks for line in (first, last)]
        assert lines == sorted(lines) and all(line <= len(view.buffer.starts) for line in lines)
