import pytest
from alnlint.rules.maf.format import MAF as FORMAT

from helpers import MAF, errors, found, only, result_of, rules_in, write

HEADER = "##maf version=1\n"
ROW = "s ant.c1 0 4 + 90 ACGT\n"


@pytest.mark.parametrize(
    "body",
    [
        "a\ns\tant.c1\t0\t4\t+\t90\tACGT\t\n",
        f'\n\n# c\na score=-1e5 tree="(a b)" x=y=z  \n# inside\n{ROW}   \n\n\n',
        f"a\n{ROW}s ant.c1 9 4 - 90 ACGT\n",
        f"a\n{ROW}i ant.c1 N 0 n 5\nq ant.c1 9F.0\n",
        f'a\n{ROW}q ant.c1 9999\ni ant.c1 M 3 T 5\np #"=-\nc 1 2.5e+03\n',
        "a\ns s 0 1 + 9 s\ns a|b#c;d=e.f.g 0 1 + 9 a\n",
        f"##maf version=12\na\nr txupstream 100 g\n{ROW}\n#eof\n",
        "a\ns ant.c1 0 4 + 90 A.*n\n",
    ],
)
def test_what_real_writers_do_is_silent(body):
    assert found(HEADER + body) == []


@pytest.mark.parametrize(
    "rows",
    [
        "s p 0 4 + 9 MK-LV\ns d 0 13 + 90 MK\\L*\n",
        "s p 0 2 + 9 GlnGly\ns d 0 6 + 90 CAAGGG\n",
        "s r 0 4 + 9 ACGT\nq r #-I@\n",
    ],
)
def test_last_dialect_needs_a_file_with_no_header(rows):
    missing_header = only(f"a score=1\n{rows}")
    assert (missing_header.rule, missing_header.fix) == ("missing-header", None)
    assert errors(f"{HEADER}a score=1\n{rows}")


@pytest.mark.parametrize(
    ("line", "field", "message"),
    [
        ("s a.c 1x 4 + 90 ACGT", "1x", "start must be a non-negative integer, found '1x'"),
        ("s a.c -1 4 + 90 ACGT", "-1", "start must be a non-negative integer, found '-1'"),
        ("s a.c 0 + 90 ACGT", "+", "expected 7 fields, found 6"),
        ("s a.c 0 4 + 90 ACGT x", "x", "expected 7 fields, found 8"),
        ("s a.c 0 4 + 90 AC7T", "AC7T", "text must be letters and gaps, found 'AC7T'"),
        (f"s a.c 0 41 + 90 {'A' * 40}\x07", "\x07", "text must be letters and gaps, found '\\x07'"),
        (f"s a.c {2**64} 4 + 90 ACGT", str(2**64), "start is too large: the limit is 18 digits"),
        ("s a.c 0 4 \u2013 90 ACGT", "\u2013", "found a typographic dash (U+2013 en dash)"),
        (
            "s é.c\u00a00 4 + 90 ACGT",
            "\u00a0",
            "found a non-breaking space (U+00A0 no-break space)",
        ),
        ("s\u00a0a.c 0 4", "\u00a0", "found a non-breaking space (U+00A0 no-break space)"),
        ("e a.c 0 4 + 90 X", "X", "status must be C, I, M or n, found 'X'"),
    ],
)
def test_a_rejected_line_is_put_in_the_format_s_words(line, field, message):
    diagnostic = only(f"{HEADER}a\n{ROW}{line}\n")
    assert diagnostic.message == message
    assert line[diagnostic.column - 1 : diagnostic.end_column - 1] == field


def test_the_odd_row_gets_the_blame():
    assert found(f"{HEADER}a\ns x.c 0 3 + 9 ACG\n{ROW}s y.c 0 4 + 9 ACGT\n") == [(3, "ragged-row")]


def test_the_odd_src_size_gets_the_blame_even_if_it_comes_first():
    assert found(MAF.replace(b"100 12 +  9000", b"100 12 +  9001")) == [(5, "src-size-conflict")]


def test_a_misspelt_src_is_outvoted_by_its_q_and_i_lines():
    assert found(MAF.replace(b"s bee.chr4   410", b"s bea.chr4   410")) == [(6, "stray-annotation")]


def test_every_fault_is_found_in_one_run():
    text = f"{HEADER}a\ns a.c 0 4 ? 90 ACGT\ns b.c 0 5 + 90 ACGT\ns c.c 88 4 + 90 ACGT\n"
    assert found(text) == [(3, "malformed-line"), (4, "size-mismatch"), (5, "out-of-range")]


def test_findings_past_the_limit_are_counted():
    text = HEADER + "a\ns a.c 0 5 + 90 ACGT\n\n" * 250
    result = result_of(text, batch_bytes=999)
    assert [d.line for d in result.diagnostics] == list(range(3, 303, 3))
    assert result.not_listed == 150
    assert len(result_of(text, max_per_rule=0).diagnostics) == 250


def test_overlaps_are_found_whatever_srcsize_is():
    rows = [(0, 10), (5, 3), (0, 100), (100, 1)]
    text = HEADER + "".join(f"a\ns a.c {at} {n} + {10**17} {'A' * n}\n\n" for at, n in rows)
    assert found(text, extend_select=["MAF401", "MAF402"]) == [
        (6, "base-used-twice"),
        (9, "base-used-twice"),
    ]


def test_megabytes_of_blank_lines_are_cut_into_batches():
    text = bytearray(f"a\n{ROW}".encode() + b"\n# c\n" * 300_000)
    assert FORMAT.cut(text, len(text), FORMAT.first_context(bytes(text[:99])))[0] == len(text)


def test_prose_under_a_maf_name_is_not_clean():
    assert found("Dear colleague,\nthe alignment follows.\n", "maf") == [(1, "wrong-kind")]


@pytest.mark.parametrize(
    "line", ["x b.c 0 4 + 90 ACGT", "b.c 0 4 + 90 I", "Q ant.c1 9999", "j ant.c1 N 0 C 0"]
)
def test_a_known_line_under_another_type_is_an_error(line):
    assert found(f"{HEADER}a\n{ROW}{line}\n") == [(4, "mistyped-line")]


def test_plain_dna_gets_no_excuse_as_codons():
    assert [d.rule for d in errors("a\ns a.c 0 2 + 90 ACGTAC\n")] == ["size-mismatch"]


def test_a_comment_about_a_version_is_no_misspelt_header():
    assert found(f"# mask version=2\n# maf version 2 soon\na\n{ROW}") == [(1, "missing-header")]


def test_a_q_line_settles_which_of_two_rows_is_ragged():
    assert found(f"{HEADER}a\ns b.c 0 3 + 9 ACG\nq b.c 99-9\n{ROW}") == [(3, "ragged-row")]


def test_a_header_after_a_megabyte_of_comments():
    assert found("# c\n" * 250_000 + f"{HEADER}a\n{ROW}") == []


def test_unknown_lines_stay_on_under_select_and_are_counted_if_ignored():
    text = f"{HEADER}a\n{ROW}x one\n\nz two\nz three\n\n"
    assert found(text, select=["size-mismatch"]) == [(4, "unknown-line"), (6, "unknown-line")]
    result = result_of(text, ignore=["unknown-line"])
    assert (result.diagnostics, result.unchecked_lines) == ([], 3)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("", [(1, "no-blocks")]),
        ("##eof maf\n", []),
        (f"a\n{ROW}\na score=1\n", [(6, "empty-block")]),
        (f"a\n{ROW}\na score=1\n\n", []),
    ],
)
def test_what_may_be_a_cut_cannot_be_suppressed(body, expected):
    assert found(f"{HEADER}# alnlint: ignore-file\n{body}") == expected


def test_ucsc_s_e_lines_are_silent_unless_a_config_gives_them_a_severity():
    write({"a.maf": f"{HEADER}a\n{ROW}e bee.c2 45 9 + 50 T\n\n"})
    assert rules_in("a.maf") == []
    write({"alnlint.toml": '[severity]\nMAF204 = "warning"\nunlisted-e-status = "error"\n'})
    assert rules_in("a.maf") == ["e-out-of-range", "unlisted-e-status"]


def test_a_size_that_only_leaves_out_dots_is_not_said_to_differ_from_itself():
    head = "# emf2maf.pl v1.0.1 from file a.emf\n# emf comment: Alignments: 2 ants EPO-Extended\n"
    text = f"##maf version=1\n{head}a\ns ant.c 0 4 + 9 ACGT\ns bee.c 0 3 + 9 AC.T\n\n"
    assert only(text, "maf").message.startswith("size 3 leaves out the 1 dot")


def test_long_names_are_quoted_where_they_differ():
    name = "drosophila_melanogaster_strain_one.unplaced_scaffold_1"
    text = f"##maf version=1\na\ns {name}7 0 4 + 9 ACGT\ni {name}8 N 0 N 0\n\n"
    message = only(text, "maf").message
    assert "scaffold_18', but" in message and message.endswith("scaffold_17'")


@pytest.mark.parametrize("batch_bytes", [None, 30])
def test_the_placeholders_of_biopython_are_one_error_that_hides_no_other(batch_bytes):
    block = "a\ns ant.c1 0 4 + 0 ACGT\ns bee.c2 0 4 + 0 ACGA\n\n"
    text = f"##maf version=1\n{block * 2}a\ns cat.c1 9 4 + 10 ACGT\n"
    placeholders, other = result_of(text, batch_bytes=batch_bytes).diagnostics
    assert placeholders.line == 3 and "4 such rows" in placeholders.message
    assert (other.line, other.rule) == (11, "out-of-range")
    assert len(found(text, select=["out-of-range"])) == 5


def test_a_name_with_blanks_is_not_two_lines_although_a_word_ends_in_s():
    error = only("##maf version=1\na\ns chrM Apis agilis mitochondrion 0 4 + 9 ACGT\n\n")
    assert "seems to hold blanks" in error.message
