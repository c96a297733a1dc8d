import pytest

from helpers import EMF_HEADER, found

STRICT = {"profile": ["strict"]}
GENES = EMF_HEADER.replace("compara", "gene_alignment")
INDIVIDUALS = EMF_HEADER.replace("compara", "resequencing") + "SEQ ant reference 2 5 5 1\n"
TREE = "TREE ((a,b)Aseq_x_1_1[+]:1,(c,d)Aseq_y_1_1[+]:1)Aseq_z_1_1[+]:1;\n"


def block(order, tree=TREE):
    """`order` has a letter for each SEQ line. x, y and z are ancestors."""
    lines = [
        f"SEQ ancestral_sequences {name} 1 1 1\n" if name in "xyz" else f"SEQ {name} 2 5 5 1\n"
        for name in order
    ]
    return "".join(lines) + f"{tree}DATA\n{'A' * len(order)}\n//\n"


@pytest.mark.parametrize("order", ["axbzcyd", "dyczbxa", "bxazcyd"])
def test_an_in_order_traversal_may_take_either_subtree_first(order):
    assert found(EMF_HEADER + block(order) * 2, **STRICT) == []


@pytest.mark.parametrize(
    ("order", "line"), [("abxcdyz", 6), ("zaxbcyd", 4), ("azbxcyd", 7), ("axczbyd", 5)]
)
def test_other_orders_are_one_error_a_block_under_strict_only(order, line):
    text = EMF_HEADER + block(order)
    assert found(text, **STRICT) == [(line, "ancestor-out-of-order")]
    assert found(text) == []


@pytest.mark.parametrize(
    ("text", "line", "rule"),
    [
        (GENES + "SEQ a P0 1 1 9 1 G N # mine\nDATA\nM\n//\n", 4, "comment-after-fields"),
        (GENES + "SEQ a P0 1 1 9 1 G heat shock\nDATA\nM\n//\n", 4, "blank-in-field"),
        (INDIVIDUALS + "SEQ ant q#1 WGS #x\nDATA\nA A\n//\n", 5, "comment-after-fields"),
        (EMF_HEADER + "SEQ ant 2 5 5 1\nDATA\nA\n//\t\n", 7, "blank-after-keyword"),
        (
            EMF_HEADER
            + "SEQ a Composite_7 1 1 1\n### a Composite_7 is: s:A:s1:5:5:1\nDATA\nA\n//\n",
            4,
            "composite-without-comment",
        ),
    ],
)
def test_what_is_silent_by_default_is_one_error_under_strict(text, line, rule):
    assert found(text, **STRICT) == [(line, rule)]
    assert found(text) == []


def test_a_number_sign_inside_a_name_and_a_trailing_blank_are_no_comment_and_no_second_word():
    assert found(INDIVIDUALS + "SEQ ant q#1 WGS \nDATA\nA A\n//\n", **STRICT) == []
    assert found(GENES + "SEQ a P0 1 1 9 1 G N#2 \nDATA\nM\n//\n", **STRICT) == []
