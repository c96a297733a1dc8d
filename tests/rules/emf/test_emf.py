import tracemalloc

import pytest
from alnlint.rules.emf.format import EMF

from alnlint.reading.batches import Ending, cut_into_batches
from helpers import EMF_HEADER, SAMPLES, found, only, result_of

THREE = "".join(f"SEQ {name} 1 5 5 1\n" for name in "abc")
GENE_HEADER = EMF_HEADER.replace("compara", "gene_alignment")


def block(row, scores=1):
    return EMF_HEADER + THREE + "SCORE x\n" * scores + f"DATA\n{row}\n//\n"


@pytest.mark.parametrize(
    ("row", "scores"),
    [
        ("AAA -5", 1),
        ("A A A 2 1 ", 2),
        ("AAA-5", 1),
        ("AAA+5-1", 2),
        ("AAA.", 1),
        ("AA A .", 1),
        ("AAA2 1", 2),
        ("AAA21", 2),
        ("AAA 2-13", 3),
        ("AA A-12", 2),
        ("AAA.2", 2),
    ],
)
def test_blanks_between_columns_are_optional(row, scores):
    assert found(block(row, scores)) == []


@pytest.mark.parametrize(
    ("row", "scores", "words"),
    [
        ("AA -5", 1, "this row has 3 columns"),
        ("AAAA -5", 1, "this row has 5 columns"),
        ("AAA", 1, "this row has 3 columns"),
        ("AAA123", 2, "cannot be told apart"),
        ("A A A 21", 2, "this row has 4 columns"),
        ("AA -5 1", 2, "this row has 4 columns"),
        ("A1A -5", 1, "a residue must be a letter, '-', '~' or '.', found '1'"),
        ("A?A -5", 1, "found '?'"),
        ("AAA?5", 1, "a score must be a number or '.', found '?5' in the column of the score"),
        ("AAAA", 1, "found 'A' in the column of the score"),
        ("AAA 2.00+ttA", 1, "a score must be a number or '.', found '2.00+ttA'"),
        ("AAA 1,5", 1, "a score must be a number or '.', found '1,5'"),
        ("AAA \u22125", 1, "typographic dash"),
    ],
)
def test_bad_rows(row, scores, words):
    assert words in only(block(row, scores)).message


def test_rows_that_all_disagree_in_one_way_are_one_error():
    text = SAMPLES["epo.emf"][1].replace(b"SCORE 3 insects GERP Conservation Scores\n", b"")
    diagnostic = only(text)
    assert (diagnostic.line, diagnostic.message[:23]) == (11, "every row has 4 columns")


@pytest.mark.parametrize(
    ("sign", "expected"),
    [
        ("", [(5, "residue-count")]),
        ("# Alignments: 9 insects EPO-Extended\n", []),
        ("TREE (a,b);\n", []),
    ],
)
def test_only_an_extended_block_may_have_short_columns(sign, expected):
    text = f"{EMF_HEADER}SEQ a 1 5 6 1\nSEQ b 1 5 9 1\n{sign}DATA\nAA\nCC\n//\n"
    assert found(text) == expected
    assert found(text.replace("5 9", "5 5")) == [(5, "residue-count")]


@pytest.mark.parametrize(("release", "expected"), [("78", []), ("79", [(6, "residue-count")])])
def test_a_composite_s_end_is_exact_from_release_79(release, expected):
    text = (
        f"{EMF_HEADER}SEQ a 1 5 6 1\n### b s_77 is: x + y\nSEQ b s_77 1 4 1 (chr_length=4)\n"
        "TREE (Aa_1_5_6[+]:1,Bb_Composite_77_1_9[+]:1)Aa-Bb[2]:0;\nDATA\nAA\nCC\n//\n"
    )
    assert found(text.replace("112", release)) == expected


def test_a_tree_as_deep_as_its_1500_leaves():
    seqs = "".join(f"SEQ s P{n} 1 1 9 1 G{n} NULL\n" for n in range(1500))
    tree = "(" * 1499 + "P0" + "".join(f",P{n}:0.1)" for n in range(1, 1500))
    assert found(f"{GENE_HEADER}{seqs}DATA\n{tree};\n//\n") == []
    assert found(f"{GENE_HEADER}{seqs}DATA\n{tree[1:]};\n//\n") == [(1505, "malformed-tree")]


def test_a_non_breaking_space_after_a_keyword_is_named():
    assert "non-breaking" in only(block("AAA 1").replace("SCORE ", "SCORE\u00a0")).message


def test_a_branch_length_is_a_number():
    text = SAMPLES["genes.emf"][1].replace(b"ANTP05:0.11", b"ANTP05:long")
    assert only(text).message == "a branch length must be a number, found 'long'"


@pytest.mark.parametrize("seq", ["P1 s7 -1 G1 NULL", "P1    0 G1 NULL", "P1  0 0 0 G1 NULL"])
def test_genes_without_coordinates(seq):
    assert found(f"{GENE_HEADER}SEQ ant {seq}\nDATA\nM\n//\n") == [(4, "gene-without-coordinates")]


@pytest.mark.parametrize("data", ["DATA\n", ""])
def test_a_long_block_is_not_held_in_memory(data):
    rows = 1_000_000
    seqs = "".join(f"SEQ s{n} 1 1 {rows} 1\n" for n in range(39))
    text = (EMF_HEADER + seqs + data).encode() + (b"A" * 39 + b"\n") * rows + b"//\n"
    tracemalloc.start()
    result = result_of(text, batch_bytes=1 << 19)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert [d.rule for d in result.diagnostics] == ([] if data else ["missing-data"])
    assert peak < len(text) / 2


GENES = "".join(f"SEQ ant P{n} 2 1 9 1 G{n} NULL\n" for n in range(2))


@pytest.mark.parametrize(
    "text",
    [
        GENE_HEADER + f"{GENES}DATA\n(P0,P1);\n\n" * 300,
        GENE_HEADER + f"{GENES}DATA\nMM\n" * 300,
        EMF_HEADER + f"{THREE}DATA\n" * 300,
    ],
    ids=["trees", "one row", "no rows"],
)
def test_blocks_without_their_ends_are_still_cut_into_batches(text):
    data = text.encode()
    batches = cut_into_batches(
        [data], EMF.cut_between_sound_lines, EMF.first_context(data), 1000, lambda: Ending.END
    )
    assert max(len(batch.data) for batch in batches) < 3000
    assert result_of(text, batch_bytes=1000).diagnostics == result_of(text).diagnostics


@pytest.mark.parametrize(
    ("tree", "is_sound"),
    [
        ("[&R] (P0: 0.1, 'P1':2e-3[note])top:0;", True),
        ("(P0:0.1P1:0.2);", False),
        ("(P0:1,P1:1):1:x:3;", False),
        ("(P0:1[&&NHX:D=NB=3],P1:1);", False),
        ("P0:1,P1:1);", False),
    ],
)
def test_trees_as_data(tree, is_sound):
    text = f"{GENE_HEADER}SEQ a P0 1 1 9 1 G N\nSEQ a P1 1 1 9 1 G N\nDATA\n{tree}\n//\n"
    assert found(text) == ([] if is_sound else [(7, "malformed-tree")])


def test_padding_does_not_excuse_a_block_with_ancestors():
    text = f"{EMF_HEADER}SEQ a 1 1 9 1\nSEQ b 1 1 1 1\nSEQ c 1 1 2 1\nDATA\nAAA\nC.C\n//\n"
    assert found(text) == []
    assert found(text.replace("SEQ c", "SEQ ancestral_sequences")) == [(4, "residue-count")]


def test_a_lost_terminator_before_a_species_that_is_a_number():
    one = "SEQ 9606 1 1 1 1\nDATA\nA\n"
    assert found(f"{EMF_HEADER}{one}{one}//\n") == [(6, "unterminated-block")]


def test_a_seq_above_all_its_comp_lines_is_one_error():
    comps = "".join(f"COMP m s A r {n} {n} 1\n" for n in range(1, 5))
    text = EMF_HEADER + "SEQ a m\n" + comps + "DATA\n" + "A\n" * 4 + "//\n"
    assert found(text) == [(5, "comp-after-seq")]


@pytest.mark.parametrize("line", ["DATA", "ID 512", "SCORE gerp", "TREE (a,b);"])
def test_a_line_of_the_heading_among_the_rows(line):
    diagnostic = only(block(f"{line}\nAAA", scores=0))
    assert diagnostic.line == 8
    assert diagnostic.message == f"this {line.split()[0]} line stands among the rows"


def test_an_indented_data_line():
    assert "must not start with a blank" in only(block("AAA", 0).replace("DATA", " DATA")).message


def test_a_block_in_lower_case_is_still_a_block():
    text = block("AAA", 0).replace("SEQ", "seq").replace("DATA", "data")
    assert "capitals" in only(text).message


def test_a_gene_that_starts_at_zero_is_no_gene_without_a_location():
    diagnostic = only(GENE_HEADER + "SEQ ant P1 2 0 900 1 G1 x\nDATA\nM\n//\n")
    assert (diagnostic.rule, diagnostic.column) == ("malformed-seq", 14)


@pytest.mark.parametrize("rest", ["DBA 17 11 11 +", "DBA 17 11 11 1 WGS", "17 11 11 1"])
def test_coordinates_of_any_shape_on_an_individual(rest):
    header = EMF_HEADER.replace("compara", "resequencing")
    text = f"{header}SEQ ant reference 17 11 11 1\nSEQ ant {rest}\nDATA\nAA\n//\n"
    assert "only the first SEQ line" in only(text).message
    assert found(text.replace(f"ant {rest}", "ant colony 17 11 WGS")) == []


def test_under_strict_a_composite_s_comment_lists_parts():
    text = f"{EMF_HEADER}### a Composite_1 is:\nSEQ a Composite_1 1 1 1\nDATA\nA\n//\n"
    assert found(text) == []
    assert only(text, profile=["strict"]).rule == "composite-without-comment"


def test_swapped_coordinates_are_not_blamed_on_the_tree_too():
    heading = "SEQ a 1 6 5 1\nSEQ b 1 5 6 1\nTREE (A_1_5_6[+],b);\n"
    assert only(f"{EMF_HEADER}{heading}DATA\nAA\nAA\n//\n").rule == "start-after-end"


@pytest.mark.parametrize("more", ["(P1,P2);", "MM"])
def test_a_tree_as_data_stands_alone(more):
    heading = "SEQ a P1 2 1 9 1 G1 x\nSEQ b P2 2 1 9 1 G2 x\n"
    assert found(f"{GENE_HEADER}{heading}DATA\n(P1,P2);\n{more}\n//\n") == [(8, "bad-cell")]


@pytest.mark.parametrize("batch_bytes", [None, *range(50, 130, 10)])
def test_the_rest_of_a_heading_among_the_rows_is_one_error(batch_bytes):
    text = block("---\n---\nTREE (a,b);\nSCORE x\nID 7\nDATA\nAAA", 0)
    errors = [pair for pair in found(text, batch_bytes=batch_bytes) if "residues" not in pair[1]]
    assert errors == [(10, "column-count")]


def test_no_column_is_named_if_an_unknown_line_may_be_one_of_them():
    text = block("AA*", 0).replace("SEQ b", "SQE x 1 5 5 1\nSEQ b")
    assert result_of(text).diagnostics[-1].message == "'*' is not a nucleotide code"


@pytest.mark.parametrize(
    ("row", "height", "scale"),
    [
        ("ACGT-ACGT.ACGT -0.5", 200_000, 2),
        ("ACGT-ACGT.ACGT -0.5", 50, 1),
        ("A C G T A 1 2 3 4 5", 200_000, 1),
        ("A C 1 G 2 T 3 - 4 A", 200_000, 1 / 3),
    ],
)
def test_the_size_of_batches_follows_the_rows(row, height, scale):
    text = (THREE + "DATA\n" + f"{row}\n" * height + "//\n").encode() * (200_000 // height)
    size, context = 3 << 17, EMF.first_context(text)
    batches = cut_into_batches(
        [text], EMF.cut, context, size, lambda: Ending.END, scale=EMF.batch_scale
    )
    assert len(next(batches).data) == pytest.approx(scale * size, rel=0.01)
