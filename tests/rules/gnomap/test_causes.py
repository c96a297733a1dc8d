"""One mistake that spoils many lines is one finding, which names it."""

import re
from pathlib import Path

import numpy as np
import pytest

from helpers import SAMPLES, cli, found, only, report, rules_in, write
from scenarios import GNOMAP, IDMAP, INDEX, RANGES

TABLE = "features-2L.tsv"
FIXED = "# gnomap-version 1\nsource\tant\t2L\t1..9000\ngene\ta\t-\t1..5\n"
KEYED = "# gnomap-version 2a\nFeature\tlocation\tgene\nsource\t1..9000\tant\ngene\t1..5\ta\n"


def quoted(text, comments=False):
    lines = text.splitlines(keepends=True)
    return "".join(
        line if line.startswith("#") and not comments else re.sub(r"[^\t\n]+", r'"\g<0>"', line)
        for line in lines
    )


@pytest.mark.parametrize("comments", [False, True])
@pytest.mark.parametrize("text", [FIXED, KEYED, SAMPLES[TABLE][1].decode()])
def test_a_table_in_quotes(text, comments):
    write({TABLE: quoted(text, comments)})
    (error,) = report(".")["diagnostics"]
    assert error["rule"] == "quoted-fields" and "in quotes" in error["message"]


def test_a_table_in_quotes_and_commas():
    assert "into commas" in only(quoted(FIXED).replace("\t", ",")).message


@pytest.mark.parametrize("batch_bytes", [None, 1, 30])
def test_a_version_comment_after_the_key_line_hides_no_row(batch_bytes):
    version, keys, *rows = KEYED.splitlines(keepends=True)
    text = keys + version + "".join(rows)
    assert found(text, batch_bytes=batch_bytes) == []
    assert found(text.removesuffix("\n"), batch_bytes=batch_bytes) == [(4, "no-final-line-end")]
    assert found(version + keys + KEYED, batch_bytes=batch_bytes) == [(4, "second-key-line")]


@pytest.mark.parametrize("batch_bytes", [None, 1, 30])
def test_a_long_heading_that_is_cut(batch_bytes):
    text = "# gnomap-version 1\n" + "# a remark\n" * 9 + "# a rem"
    expected = [(1, "no-table-content"), (11, "no-final-line-end")]
    assert found(text, batch_bytes=batch_bytes) == expected


@pytest.mark.parametrize("batch_bytes", [None, 1, 30])
def test_concatenated_tables(batch_bytes):
    assert found(KEYED * 2, batch_bytes=batch_bytes) == [(6, "second-key-line")]
    assert found(FIXED * 2, batch_bytes=batch_bytes) == [(4, "misplaced-version")]


def test_two_versions_in_one_heading():
    assert found("# gnomap-version 1\n" + FIXED) == [(2, "misplaced-version")]


@pytest.mark.parametrize("name", ["GENE", " gene ", "Key", "range"])
def test_a_column_named_twice(name):
    assert found(KEYED.replace("\tgene\n", f"\tgene\t{name}\n")) == [(2, "repeated-column")]


def test_empty_names_in_a_key_line_are_not_repeats():
    assert found(KEYED.replace("\tgene\n", "\tgene\t\t\n")) == []


def test_a_little_endian_index():
    write(GNOMAP | {INDEX: np.frombuffer(GNOMAP[INDEX], ">u4").astype("<u4").tobytes()})
    (diagnostic,) = report(".")["diagnostics"]
    assert "little-endian" in diagnostic["message"]
    assert cli(".", "--fix", "--unsafe-fixes").status == 0
    assert Path(INDEX).read_bytes() == GNOMAP[INDEX]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (b"189\t", b"1501\t", [(4, "stale-ranges")]),
        (b"367\t", b"7001\t", [(6, "stale-ranges")]),
        (b"367\t", b"7000\t", []),
        (b"189\t", b"-5\t", [(4, "bases-go-backwards")]),
        (b"\n9000\t", b"\n90\t", [(7, "bases-go-backwards")]),
    ],
)
def test_the_bases_of_ranges(old, new, expected):
    write(GNOMAP | {RANGES: GNOMAP[RANGES].replace(old, new)})
    assert [(d["line"], d["rule"]) for d in report(".")["diagnostics"]] == expected


def test_the_closing_base_of_a_table_without_a_source_is_0():
    write({TABLE: "# gnomap-version 1\ngene\ta\t-\t70..90\n", RANGES: "70\t19\n0\t35\n"})
    assert rules_in(".") == ["no-source-row"]


@pytest.mark.parametrize(
    "text",
    [
        KEYED.replace("Feature", "Key"),
        "# gnomap-version 2b\nFeature\tlocation\tnotes\nsource\t1..9\n",
        "# flatfeat-version 2\nKey\tLocation\tQualifiers\nsource\t1..9\t/organism=ant\n",
        "# gnomap-version 1\nX\t1\tsource\tant\tX\t1..90\nX\t1\tgene\ta\t-\t1..9\n",
    ],
)
def test_dialects_are_errors_only_under_strict(text):
    assert found(text) == []
    diagnostic = only(text, profile=["strict"])
    assert (diagnostic.rule, diagnostic.severity) == ("writer-dialect", "error")


@pytest.mark.parametrize("name", [RANGES, IDMAP])
@pytest.mark.parametrize(
    ("tab", "cause"), [(b" | ", "by '|'"), (b" ", "into blanks"), (b"\t\t", "lines are malformed")]
)
def test_a_companion_with_the_wrong_separator(name, tab, cause):
    write(GNOMAP | {name: GNOMAP[name].replace(b"\t", tab)})
    Path(f"{IDMAP}.idx").unlink(missing_ok=True)
    (diagnostic,) = report(".", "--extend-select=chromosome-not-mapped")["diagnostics"]
    assert cause in diagnostic["message"]


@pytest.mark.parametrize("name", ["5'UTR", "-10_signal"])
def test_a_class_may_start_with_a_number(name):
    table = f"{FIXED}{name}\ta\t-\t7..9\n"
    write({TABLE: table, RANGES: f"{name}\t{len(FIXED)}\t7..9\n9000\t{len(table)}\n"})
    assert rules_in(".") == []


@pytest.mark.parametrize("batch_bytes", [None, 1, 30])
def test_concatenated_tables_of_two_versions(batch_bytes):
    assert found(FIXED + KEYED * 2, batch_bytes=batch_bytes) == [(4, "second-version")]
    assert found(KEYED + FIXED * 3, batch_bytes=batch_bytes) == [(5, "second-version")]


@pytest.mark.parametrize("batch_bytes", [None, 1, 30])
@pytest.mark.parametrize("rest", ["", "# more\ngene\t7..9\n"])
def test_a_late_version_with_no_key_line_after_it(rest, batch_bytes):
    text = f"{KEYED}# gnomap-version 2a\n{rest}"
    assert found(text, batch_bytes=batch_bytes) == [(5, "misplaced-version")]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("# Gnomap-Version 1", "do not take this for the version"),
        ("# gnomap version 1", "do not take this for the version"),
        ("# gnomap-version: 1", "version comment is malformed"),
        ("# gnomap-version", "version comment is malformed"),
        (" # gnomap-version 1", "first character"),
        ("gnomap-version 1", "no tabs and no location"),
    ],
)
def test_a_misspelt_version_comment(line, cause):
    diagnostic = only(FIXED.replace("# gnomap-version 1", f"# ants\n{line}"), "gnomap")
    assert (diagnostic.line, cause in diagnostic.message) == (2, True)


@pytest.mark.parametrize(("row", "column"), [("gene\t1..5\ta", 2), ("7\tgene\ta\t-\t1..5", 5)])
def test_every_row_has_its_location_in_another_column(row, column):
    message = only("# gnomap-version 1\n" + f"{row}\n" * 5).message
    assert message == f"gnomap 1 has locations in column 4, the rows in {column}"


def test_qualifiers_are_checked_under_a_misspelt_key():
    text = "# gnomap-version 2b\nFeature\tlocation\tqualifers\nsource\t1..9\t/a=b\n"
    assert found(f"{text}gene\t1..5\t/a=b ; c\n") == [(4, "malformed-qualifiers")]
    assert found(text, profile=["strict"]) == [(2, "writer-dialect")]


def test_a_null_qualifier_is_no_id_and_no_reference():
    text = "# gnomap-version 2b\nFeature\tlocation\tqualifiers\nsource\t1..9\n"
    assert found(text + "gene\t1..5\t/id=- ; /db_xref=-\n" * 2) == []


@pytest.mark.parametrize(
    ("row", "advice"),
    [
        ("gene\ta\t-\t1,000..2,000", "'1000..2000'"),
        ("gene\ta\t-\t1..50,100..200", "'join(1..50,100..200)'"),
        ("gene\ta\t-\t100-900", "'100..900'"),
        ("gene\ta\t-\t100\u2026900", "'100..900'"),
        ("gene\ta\t-\tjoin(1..5, 9..12)", "'join(1..5,9..12)'"),
        ("gene\ta\t-\tComplement(1..5)", "'complement(1..5)'"),
        ("gene\ta\t-\t1..1e+03", "no exponent"),
        ('gene\ta\t-\t"join(1..5,9..12)"', "spreadsheet"),
        ('gene\ta\t-\t1..5\tG\t"A:1,B:2"', "spreadsheet"),
        ("gene\ta\t1..5\tG1", "field 3, so there is a tab too few"),
        ("gene\ta\t1..5", "field 3, so there is a tab too few"),
        ("\tgene\ta\t-\t1..5", "field 5, so there is a tab too many"),
    ],
)
def test_the_help_names_the_cause(row, advice):
    assert advice in only(f"{FIXED}{row}\n").help


def test_strict_wants_ascii_in_qualifiers():
    text = '# gnomap-version 2b\nFeature\tlocation\tqualifiers\nsource\t1..9\t/note="n\u00e9e"\n'
    assert found(text) == []
    assert found(text, profile=["strict"]) == [(3, "qualifier-text")]


@pytest.mark.parametrize("rest", ["", "\tG1", "\tG1\tDb:1", "\tG1\tDb:1\t-"])
def test_tables_concatenated_without_a_line_end(rest):
    assert found(FIXED.removesuffix("\n") + rest + FIXED) == [(3, "version-in-row")]


@pytest.mark.parametrize("rest", ["", "\tG1"])
def test_a_tab_too_many_before_a_map_that_is_a_number(rest):
    assert "a tab too many" in only(f"{FIXED}gene\ta\tb\t21\t7..9{rest}\n").help


def test_a_blank_after_source_is_shown():
    assert "'source '" in only(FIXED.replace("source", "source ")).message


@pytest.mark.parametrize("keys", ["Feature\tlocation\tqualifiers\tgene", "Feature\tlocation\t"])
@pytest.mark.parametrize("version", ["2a", "2b"])
def test_the_columns_under_strict(version, keys):
    text = f"# gnomap-version {version}\n{keys}\nsource\t1..9\n"
    is_right = version == "2a" and keys.endswith("gene")
    lacks_qualifiers = version == "2b" and "qualifiers" not in keys
    assert found(text) == [(2, "no-qualifiers-column")] * lacks_qualifiers
    assert found(text, select=["writer-dialect"]) == ([] if is_right else [(2, "writer-dialect")])


def test_a_well_formed_row_under_a_bad_key_line_is_not_two_rows():
    write({TABLE: "# gnomap-version 2a\nlocation\ta\tb\tc\td\n8569..276\tant\tbee\tcat\tdog\n"})
    assert not any("joined" in found["message"] for found in report(TABLE)["diagnostics"])
