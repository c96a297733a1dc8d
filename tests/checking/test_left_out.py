"""Whatever a run leaves out of its verdict is counted and said."""

import os

import pytest

from alnlint import check_text
from helpers import BAD_MAF, EMF_HEADER, FAULTY, MAF, cli, found, report, result_of, write
from scenarios import GNOMAP

ROWS = "##maf version=1\na\n# alnlint: {}\ns a.c 0 5 + 90 ACGT\ns b.c 0 5 + 90 ACGT\n"
SEQ = f"{EMF_HEADER}SEQ a 1 1 3 1\n"
TABLE = "# gnomap-version 1\nsource\tant\t2L\t1..9000\n"


@pytest.mark.parametrize(
    ("text", "rule", "lines"),
    [
        ("##maf version=1\na\ns a.c 0 5 ? 90 ACGT\ns b.c 0 7 + 9,0 ACGT\n", "malformed-line", 2),
        ("##maf version=1\na\ns a.c 0 1 + 9 A\nS b.c 0 7 + 90 A\n", "mistyped-line", 1),
        (f"{SEQ}DATA\nA\n?\nA\n//\n", "bad-cell", 1),
        (f"{SEQ}DATA\nAA\nAA\nAA\n//\n", "column-count", 4),
        (f"{SEQ}Seq b 1 1 3 1\nDATA\nAA\nAA\nAA\n//\n", "unknown-keyword", 4),
        (">c 1 1 90\nr F 20 1 0 0\n", "malformed-read", 1),
        (f"{TABLE}gene\tg\t-\t1...5\n", "malformed-location", 1),
        (f"{TABLE}gene\tg\t-\t1..5\n".replace("\t", " "), "tabs-became-blanks", 2),
    ],
)
def test_syntax_errors_stay_on_under_select_and_are_counted_if_ignored(text, rule, lines):
    format = "layout" if text.startswith(">") else None
    assert {name for _, name in found(text, format, select=["size-mismatch"])} == {rule}
    result = result_of(text, format, ignore=[rule])
    assert (result.diagnostics, result.unchecked_lines) == ([], lines)


@pytest.mark.parametrize("output_format", ["full", "concise", "sarif"])
def test_the_user_is_told_what_was_left_out(output_format):
    write({"a.maf": BAD_MAF + b"# alnlint: ignore-file=MAF2\n", "b.tsv": "x\ty\n"})
    options = ["a.maf", "b.tsv", "--skip-unknown", "--ignore=MAF110"]
    run = cli(*options, "--output-format", output_format)
    said = run.out if output_format == "full" else run.err
    assert run.status == 0
    assert "2 findings suppressed" in said and "1 line could not be checked" in said
    assert "Skipped 1 (not in a known format): b.tsv" in run.err
    summary = report(*options)["summary"]
    assert (summary["suppressed"], summary["unchecked_lines"]) == (2, 1)


@pytest.mark.parametrize(("comment", "count"), [("ignore=MAF201", 1), ("ignore-file", 2)])
def test_suppressions_can_be_ignored(comment, count):
    write({"a.maf": ROWS.format(comment)})
    assert report("a.maf")["summary"]["suppressed"] == count
    summary = report("a.maf", "--ignore-suppressions")["summary"]
    assert (summary["errors"], summary["suppressed"]) == (2, 0)
    assert len(check_text(ROWS.format(comment), ignore_suppressions=True)) == 2


@pytest.mark.parametrize("batch_bytes", [1, None])
@pytest.mark.parametrize(
    ("comment", "unused"),
    [
        ("ignore", []),
        ("ignore=MAF201,ragged-row", ["ragged-row"]),
        ("ignore=MAF202\n# alnlint: ignore=MAF2", ["MAF202"]),
        ("ignore=MAF2\n# alnlint: ignore=ALN001", ["ALN001"]),
        ("ignore-file=MAF201,MAF222,unlisted-file", ["MAF222"]),
    ],
)
def test_unused_suppressions(comment, unused, batch_bytes):
    result = result_of(ROWS.format(comment), None, batch_bytes, extend_select=["ALN014"])
    messages = [d.message for d in result.diagnostics if d.rule == "unused-suppression"]
    assert [message.split("'")[1] for message in messages] == unused


@pytest.mark.parametrize(
    "text",
    [
        "##maf version=1\n# alnlint: ignore-file\na\ns a.c 0 5 + 90 ACG",
        "##maf version=1\na\n# alnlint: ignore\ns a.c 0 5 + 9",
        "##maf version=1\n# alnlint: ignore-file\na score=1",
        f"# alnlint: ignore-file\n{SEQ}DATA\nA\nA\n",
        f"{SEQ}DATA\nA\n# alnlint: ignore\nA\n",
        f"# alnlint: ignore-file\n{SEQ}",
        "# alnlint: ignore-file\n>c 2 1 90\nr + 20 1 0 0\n",
        f"{TABLE}# alnlint: ignore\ngene\tg\t-\t700..8",
    ],
)
def test_a_truncation_cannot_be_suppressed(text):
    (diagnostic,) = result_of(text).diagnostics
    assert diagnostic.severity == "error"
    assert "truncated" in f"{diagnostic.message} {diagnostic.help}"


def test_ignoring_a_rule_that_is_always_on_is_said_to_do_nothing():
    write({"a.maf": MAF})
    assert "ignoring ALN001 has no effect" in cli("a.maf", "--ignore=ALN001").err
    assert cli("a.maf", "--ignore=ALN") == (0, "", "")
    write({"alnlint.toml": '[severity]\nempty-file = "warning"'})
    assert "severity of empty-file has no effect" in cli("a.maf").err


def test_fixable_findings_are_counted_whether_listed_or_not():
    fits, past_end = "s a.c 0 5 + 90 ACGT\n", "s a.c 87 3 + 90 ACGT\n"
    write({"a.maf": "##maf version=1\n" + f"a 1\n{fits}\na 1 2\n{past_end}\n" * 150})
    assert "150 fixable with --fix; 150 fixable with --fix --unsafe-fixes" in cli("a.maf").out


def test_diff_says_why_it_fails():
    run = cli("--diff", FAULTY / "insects.maf")
    assert (run.status, run.out) == (1, "")
    assert "found 3 errors and 0 warnings; 1 fixable with --fix --unsafe-fixes" in run.err


POINTER = b"version https://git-lfs.github.com/spec/v1\noid sha256:0\n"
DEAD = [
    ("empty-file", b""),
    ("nul-bytes", bytes(4096)),
    ("damaged-stream", b"\x1f\x8b\x08\0"),
    ("wrong-kind", b"<!DOCTYPE html>\n<title>404</title>\n"),
    ("wrong-kind", POINTER),
    ("wrong-kind", b"404: Not Found"),
]
OUR_NAMES = ["features-2L.tsv", "features-2L.tsv.gz", "x.fff", "idmap.tsv", "x.lyt", "x.emf"]


@pytest.mark.parametrize("name", OUR_NAMES)
@pytest.mark.parametrize(("rule", "content"), DEAD, ids=range(len(DEAD)))
def test_one_of_our_names_with_dead_content_is_an_error(name, rule, content):
    write({name: content, "counts.tsv": content})
    for arguments in (["."], ["--skip-unknown", name, "counts.tsv"]):
        result = report(*arguments)
        assert rule in [diagnostic["rule"] for diagnostic in result["diagnostics"]]
        assert [file["path"] for file in result["skipped"]] == ["counts.tsv"]


@pytest.mark.parametrize("name", GNOMAP)
def test_a_pointer_among_companions_is_one_error_and_is_not_rebuilt(name):
    write(GNOMAP | {name: POINTER})
    assert [(d["path"], d["rule"]) for d in report(".")["diagnostics"]] == [(name, "wrong-kind")]
    assert cli(".", "--fix", "--unsafe-fixes").status == 1


@pytest.mark.parametrize("content", ["a\tb\n1\t2\n", "##gff-version 3\nc\t.\tgene\t1\t9\n"])
def test_somebody_else_s_table_is_passed_over(content):
    write({"a.maf": MAF, "features-2L.tsv": content})
    assert [file["path"] for file in report(".")["skipped"]] == ["features-2L.tsv"]


@pytest.mark.parametrize("name", ["features-2L.tsv", "SHA256SUMS"])
def test_a_dangling_link_with_one_of_our_names_fails_the_run(name):
    write({"a.maf": MAF})
    os.symlink("gone", name)
    assert cli(".").status == 2


def test_a_dangling_link_may_have_been_a_folder():
    write({"a.maf": MAF})
    os.symlink("gone", "set")
    assert cli(".")[::2] == (2, "alnlint: error: set: No such file or directory\n")
    assert cli(".", "--exclude=set/").status == 0


def test_a_folder_that_can_be_listed_but_not_entered(monkeypatch):
    def refusing(real):  # permissions would not stop root
        def call(path, *arguments, **options):
            if "shut/" in str(path):
                raise PermissionError(13, "Permission denied")
            return real(path, *arguments, **options)

        return call

    write({"a.maf": MAF, "shut/set/b.maf": MAF})
    monkeypatch.setattr(os, "stat", refusing(os.stat))
    monkeypatch.setattr("builtins.open", refusing(open))
    run = cli(".", "--isolated")
    assert run.status == 2 and "shut/set: Permission denied" in run.err
