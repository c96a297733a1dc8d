"""A fault that is reported once for many lines moves past the lines that are suppressed."""

import pytest

from helpers import EMF_HEADER, result_of

MAF = "##maf version=1\n"
PAF_ROW = "r\t90\t10\t50\t+\tc\t500\t20\t60\t38\t40\t60\n"
CHAIN = "chain 9 c 500 + 10 19 d 400 + 3 12 1\n9\n\n"
EMF_BLOCK = "SEQ ant 2 100 100 1 (chr_length=900)\nDATA\nA\n//\n"
MAF_BLOCK = "a\ns bee.c1 0 4 + 8000 ACGT\n\n"
BARE_BLOCK = MAF_BLOCK.replace("bee.", "")

# By rule: the format, a sound beginning, and a faulty record with @ before the line to blame.
CASES = {
    "src-size-conflict": ("maf", MAF + 4 * MAF_BLOCK, "a\n@s bee.c1 0 4 + 8800 ACGT\n\n"),
    "bare-src-size-conflict": ("maf", MAF + 4 * BARE_BLOCK, "a\n@s c1 0 4 + 8800 ACGT\n\n"),
    "dot-in-genome-name": (
        "maf",
        MAF + "a\ns GCA_1.1.c1 0 4 + 90 ACGT\n\n",
        "a\n@s GCA_1.2.c1 0 4 + 90 ACGT\n\n",
    ),
    "two-chr-lengths": ("emf", EMF_HEADER + 4 * EMF_BLOCK, "@" + EMF_BLOCK.replace("900", "950")),
    "query-length-conflict": ("paf", 4 * PAF_ROW, "@" + PAF_ROW.replace("90", "91")),
    "target-length-conflict": ("paf", 4 * PAF_ROW, "@" + PAF_ROW.replace("500", "501")),
    "blanks-for-tabs": ("paf", PAF_ROW, "@" + PAF_ROW.replace("\t", " ")),
    "chain-size-conflict": ("chain", 4 * CHAIN, "@" + CHAIN.replace("400", "401")),
    "differences-without-sequence": ("layout", ">c1 3 1 4\n", "@r + 4 1 0 0 D:2T\n"),
}


@pytest.mark.parametrize("batch_bytes", [None, 30])
@pytest.mark.parametrize("commented", [(), (0,), (1,), (0, 1), (0, 2), (0, 1, 2)])
@pytest.mark.parametrize("rule", CASES)
def test_the_first_line_that_is_not_suppressed_is_reported(rule, commented, batch_bytes):
    format, text, record = CASES[rule]
    due = []
    for number in range(3):
        before, rest = record.split("@")
        text += before
        if number in commented:
            text += f"# alnlint: ignore={rule}\n"
        else:
            due.append(text.count("\n") + 1)
        text += rest
    result = result_of(text, format, batch_bytes, extend_select=(rule,))
    assert [found.line for found in result.diagnostics if found.rule == rule] == due[:1]
    assert result.suppressed == len(commented)


def test_a_comment_for_another_rule_moves_nothing():
    _, text, record = CASES["src-size-conflict"]
    text += 2 * record.replace("@", "# alnlint: ignore=all-gap-row\n")
    (conflict,) = (d for d in result_of(text).diagnostics if d.rule == "src-size-conflict")
    assert "8800 here and on 1 later line, but 8000 on 4 other lines" in conflict.message


def test_a_suppressed_line_still_counts_for_the_usual_length():
    usual = MAF_BLOCK.replace("a\n", "a\n# alnlint: ignore=src-size-conflict\n")
    text = MAF + 2 * usual + MAF_BLOCK.replace("8000", "8800")
    (conflict,) = (d for d in result_of(text).diagnostics if d.rule == "src-size-conflict")
    assert "8800 here, but 8000 on 2 other lines" in conflict.message
