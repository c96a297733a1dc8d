import pytest

from helpers import EMF_HEADER, found, only

GENES = EMF_HEADER.replace("compara", "gene_alignment") + (
    "SEQ a P0 1 1 9 1 G N\nSEQ a P1 1 1 9 1 G N\n"
)
PAIR = EMF_HEADER + "SEQ red_ant 2 5 5 1\nSEQ wild_bee 3 7 7 -1\n"


def genes(tree):
    return f"{GENES}DATA\n{tree}\n//\n"


def compara(tree):
    return f"{PAIR}TREE {tree}\nDATA\nAA\n//\n"


@pytest.mark.parametrize(
    ("tags", "is_sound"), [("G=DB:gene7:T=9", True), ("S=a:b:c", True), ("D=N:B100", False)]
)
def test_an_nhx_value_that_is_text_may_hold_a_colon(tags, is_sound):
    expected = [] if is_sound else [(7, "malformed-tree")]
    assert found(genes(f"(P0:1[&&NHX:{tags}],P1:1);")) == expected


def test_an_unknown_format_word_is_named():
    diagnostic = only(compara("NHX (red_ant,wild_bee);"))
    assert (diagnostic.column, diagnostic.end_column) == (6, 9)
    assert "nwk, newick or nhx" in diagnostic.message


def test_a_species_may_be_a_leaf_as_often_as_it_has_seq_lines():
    text = compara("(red_ant,red_ant);").replace("wild_bee", "red_ant")
    assert found(text) == []
    assert found(compara("((red_ant,red_ant),wild_bee);")) == [(6, "repeated-leaf")]


@pytest.mark.parametrize(
    ("first", "second", "count"),
    [("Rant", "Wbee", 0), ("Xx", "", 0), ("Wbee", "Rant", 2), ("wild_bee", "wild_bee", 1)],
)
def test_prefixes(first, second, count):
    text = compara(f"({first}_2_5_5[+]:1,{second}_3_7_7[-]:1);")
    assert found(text) == [(6, "leaf-of-other-species")] * count


def test_two_species_may_have_the_same_coordinates():
    text = compara("(Rant_2_5_5[+]:1,Wbee_2_5_5[+]:1);").replace("3 7 7 -1", "2 5 5 1")
    assert found(text) == []
