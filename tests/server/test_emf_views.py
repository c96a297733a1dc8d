"""Highlighting, hover, definition and the outline for EMF."""

import random

import pytest
from lsprotocol import types

from alnlint.server import navigation
from editor_views import definition, hover, outline, scanned, span, tokens
from helpers import SOUND

EPO, COMPOSITE, GENES, STRAINS = (
    (SOUND / f"{name}.emf").read_text() for name in ("epo", "composite", "genes", "strains")
)
INTERLEAVED = """##FORMAT (resequencing)
SEQ ant reference 1 501 503 1
SEQ ant north WGS
SCORE aligned north reads
SEQ ant south WGS
SCORE aligned south reads
DATA
A A 2 T 1
C-1 G .
G ~ . . 0
//
"""
RUN_ON = "##FORMAT (compara)\nSEQ a 1 1 2 1\nSEQ b 1 7 7 1\nSCORE gerp\nDATA\nA-5\nCG-5\n//\n"


@pytest.mark.parametrize(
    ("text", "marked", "expected"),
    [
        (
            EPO,
            "|ttA",
            "**Residue** - species: atta_minor - sequence: 1 - position: 105 - strand: +",
        ),
        (EPO, "AA|A 1", "species: apis_major - sequence: 4 - position: 415 - strand: -"),
        (EPO, "tt|A", "position: 412 - strand: - - SEQ line: 3 of 3"),
        (EPO, "GG|- .", "**Gap** - species: apis_major - sequence: 4 - SEQ line: 3 of 3"),
        (EPO, "GG- |.", "**Score** - description: 3 insects GERP"),
        (EPO, "GC-\nCC|C", "species: vespa_media - sequence: 2 - position: 33 -"),
        (EPO, ",A|maj", "**Tree node** - species: apis_major"),
        (EPO, ":|0.1", "**branch length**"),
        (EPO, "411 |415", "**end**"),
        (EPO, "|DATA", "**DATA**"),
        (
            EPO.replace("CCC -", "CC -"),
            "C|C -",
            "ancestral_sequences - sequence: Ancestor_7_1 - unc",
        ),
        (EPO.replace("CCC -", "CC -"), "|ttA", "position: 105 (uncertain: 1 bad row above)"),
        (EPO.replace("101 106", "101 109"), "|ttA", "105 (uncertain: 6 residues for a span of 9)"),
        (EPO.replace("major 4 901", "major Composite_4 901"), "T|TT\n", "in the composite: 901"),
        (EPO.replace("101 106", "101 x"), "|ttA", "atta_minor - sequence: 1 - SEQ line"),
        (EPO.replace("ID 7", "IF 7"), "|ttA", "No SEQ line can be matched"),
        (COMPOSITE, "C|C -2", "species: vespa_media - sequence: s11 - position: 22 - strand: +"),
        (COMPOSITE, "G|G 0.5", "sequence: s12 - position: 9 - strand: -"),
        (COMPOSITE, "A|A 3", "sequence: s12 - position: 7 - strand: -"),
        (COMPOSITE, "scaffold |Vmed1", "**assembly**"),
        (GENES, "MMMM\nD|ATA", "sequence: BEE:P07 - region: 4 - position in the sequence: 2"),
        (STRAINS, "C |Y", "species: ant - individual: north colony - sequence: 1 - position: 502"),
        (STRAINS, "T |- ~", "**Gap** - species: ant - individual: north colony"),
        (STRAINS, "~ 1 |0", "description: aligned S2 reads"),
        (INTERLEAVED, "2 |T", "individual: south - sequence: 1 - position: 501"),
        (INTERLEAVED, "C|-1", "**Gap** - species: ant - individual: north"),
        (INTERLEAVED, "C-|1", "description: aligned north reads"),
        (INTERLEAVED, "~ |. .", "description: aligned north reads"),
        (INTERLEAVED, "~ . |.", "**Gap** - species: ant - individual: south"),
        (RUN_ON, "A|-5", "**Gap** - species: b"),
        (RUN_ON, "CG|-5", "**Score**"),
    ],
    ids=lambda value: value if len(value) < 20 else "",
)
@pytest.mark.parametrize("batch_bytes", [8, 1000])
def test_hover(text, marked, expected, batch_bytes):
    assert expected in hover("a.emf", text, marked, batch_bytes)


@pytest.mark.parametrize(
    ("text", "marked", "line"),
    [
        (EPO, "GG|G -1", 8),
        (EPO, "GGG |-1", 10),
        (EPO, "G|C-", 22),
        (EPO, "(|Amin", 6),
        (EPO, ")A|seq", 7),
        (EPO, ":|0.1", None),
        (GENES, ",BEE:|P07", 6),
        (GENES, ",|BEEP09", 18),
        (INTERLEAVED, "2 |T", 5),
        (INTERLEAVED, "T |1", 6),
        (INTERLEAVED.replace("2 T 1", "T 2 1"), "A |T", 5),
    ],
    ids=lambda value: value if len(str(value)) < 20 else "",
)
@pytest.mark.parametrize("batch_bytes", [8, 1000])
def test_definition(text, marked, line, batch_bytes):
    expected = line and (line, text.splitlines()[line - 1])
    assert definition("a.emf", text, marked, batch_bytes) == expected


def test_scores_between_residues_are_coloured_as_scores():
    assert tokens(scanned("a.emf", INTERLEAVED), span(8, 0, 10, 0)) == [
        *[("C", "cytosine"), ("-", "gap"), ("1", "number"), ("G", "guanine"), (".", "number")],
        *[("G", "guanine"), ("~", "gap"), (".", "number"), (".", "gap"), ("0", "number")],
    ]


def test_a_protein_row_that_spells_a_keyword_is_residues():
    assert tokens(scanned("a.emf", GENES), span(9, 0, 13, 0)) == [
        ("DATA", "keyword"),
        *[(row, "variable") for row in ("MMMM", "DATA", "TREE")],
    ]


def test_outlines():
    assert outline(scanned("a.emf", EPO)) == [
        (6, 19, "atta_minor 1:101-106", "3 sequences"),
        (21, 30, "atta_minor 1:201-204", "3 sequences"),
    ]
    assert outline(scanned("a.emf", GENES))[1] == (17, 21, "atta_minor ANTP05", "2 sequences")


@pytest.mark.parametrize("seed", range(3))
def test_every_residue_of_long_blocks_has_its_position(seed):
    chance, lines, expected = random.Random(seed), ["##FORMAT (compara)"], {}
    for _ in range(3):
        columns = ["A" + "".join(chance.choices("Acg-.", k=24)) for _ in range(3)]
        first_row = len(lines) + len(columns) + 1
        for number, column in enumerate(columns):
            filled = [row for row, letter in enumerate(column) if letter.isalpha()]
            start, strand = chance.randrange(1, 900), chance.choice([1, -1])
            positions = range(start, start + len(filled))
            lines.append(f"SEQ s{number} 1 {start} {positions[-1]} {strand}")
            for row, position in zip(filled, positions[::strand], strict=True):
                expected[first_row + row, number] = position
        lines += ["DATA", *map(chance.choice(["", " "]).join, zip(*columns, strict=True)), "//"]
    view = scanned("a.emf", "\n".join(lines) + "\n", batch_bytes=24)
    assert len(list(view.batches())) > 8
    for (row, number), position in expected.items():
        place = types.Position(row, number * (2 if " " in lines[row] else 1))
        (part,) = navigation.explain_text(view, place)
        assert f"`s{number}`\n- sequence: `1`\n- position: `{position}`" in part.text
