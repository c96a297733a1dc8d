"""Lost line ends, lost starts and restarted writers."""

import pytest

from helpers import EMF_HEADER, SAMPLES, errors, found, only

GENE_HEADER = EMF_HEADER.replace("compara", "gene_alignment")
GENES = "SEQ ant P1 2 1 900000 1 G1 NULL\nSEQ bee P2 5 1 900000 1 G2 NULL\n"
TREE_BLOCK = f"{GENES}DATA\n(P1,P2);\n//\n\n"
BLOCK = "SEQ a 1 1 1 1\nSCORE GERP\nDATA\nA 1\n//\n"


def other_genes(text, number):
    return text.replace("P", f"P{number}x").replace(" G", f" G{number}x")


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (GENE_HEADER + GENES[:-1] + "TREE newick (P1,P2);\nDATA\nMM\n//\n", 5),
        (GENE_HEADER + GENES[:-1] + " TREE (P1,P2);\nDATA\nMM\n//\n", 5),
        (GENE_HEADER + TREE_BLOCK.replace("NULL\nSEQ", "NULLSEQ"), 4),
        (GENE_HEADER + TREE_BLOCK.replace("NULL\nSEQ bee P2 5 1 900000 1", "xSEQ bee P2    0"), 4),
        (EMF_HEADER + BLOCK.replace("GERP", "GERP scoresID 7"), 5),
        (EMF_HEADER + BLOCK.replace("GERP", "GERPID 7"), 5),
        (EMF_HEADER + BLOCK.replace("GERP", "GERPTREE (a);"), 5),
        (EMF_HEADER + "# Alignments: 2 insects EPO# Region: ALL_ALIGNMENTS\n" + BLOCK, 4),
        (EMF_HEADER + "# Region: ALL_ALIGNMENTS# File 1\n" + BLOCK, 4),
        (EMF_HEADER + "# File 1SEQ b 1 1 1 1\n" + BLOCK, 4),
    ],
)
def test_free_text_that_has_taken_in_the_next_line(text, line):
    assert [error.line for error in errors(text)] == [line]


@pytest.mark.parametrize(
    "text",
    [
        "#SEQ b 1 1 1 1\n" + BLOCK,
        "# SEQ b 1 1 1 1\n" + BLOCK,
        "# dropped: SEQ b 1 1 1 1, in jobID 7\n" + BLOCK,
        "# the SUBTREE (left) of RNASEQ run 7\n" + BLOCK,
        BLOCK.replace("GERP", "PID 90"),
    ],
)
def test_free_text_may_speak_of_lines(text):
    assert found(EMF_HEADER + text) == []


@pytest.mark.parametrize("name", ["composite.emf", "epo.emf", "genes.emf", "strains.emf"])
def test_a_lost_start_is_at_most_three_errors(name):
    data = SAMPLES[name][1]
    for lost in range(1, len(data), 7):
        assert len(errors(data[lost:], "emf")) <= 3, lost


@pytest.mark.parametrize("batch_bytes", [None, 50_000])
def test_a_start_that_is_lost_inside_a_long_block(batch_bytes):
    text = "MK\n" * 120_000 + "//\n\n" + GENES + "DATA\n" + "M*\n" * 40_000 + "//\n"
    assert [(e.line, e.rule) for e in errors(text, "emf", batch_bytes=batch_bytes)] == [
        (1, "missing-data")
    ]


def test_a_split_comment_does_not_make_an_extended_set_plain():
    block = "SEQ a 1 1 1 1\nSEQ b 1 1 9 1\nTREE (a,b);\nDATA\nAA\n//\n"
    assert only(f"{EMF_HEADER}# Alignments: EPO\n-Extended\n{block * 3}").line == 5


def test_the_headers_of_a_restarted_writer_end_a_heading():
    text = f"{EMF_HEADER}SEQ a 1 1 1 1\nSCORE GERP\n{EMF_HEADER}{BLOCK}"
    assert [line for line, _ in found(text)] == [4, 6]


@pytest.mark.parametrize("data", ["", "MM\nKK\n"])
@pytest.mark.parametrize("number", [0, 2])
def test_a_block_of_a_tree_dump_has_a_tree(data, number):
    blocks = [TREE_BLOCK] * 3
    blocks[number] = TREE_BLOCK.replace("(P1,P2);\n", data)
    text = GENE_HEADER + "".join(other_genes(block, n) for n, block in enumerate(blocks))
    assert found(text) == [(6 + 6 * number, "block-without-tree")]
    assert "has no tree" in only(text).message


def test_many_leaves_without_seq_lines_are_one_warning():
    text = GENE_HEADER + TREE_BLOCK.replace("P2)", "P2,P3,P4,P5,P6)")
    assert only(text).message == "the leaf 'P3' matches no SEQ line, nor do 3 more"
