import gzip
import random
import re
import tracemalloc
from pathlib import Path

import pytest
from alnlint.rules.paf.model import operations, tags
from hypothesis import given
from hypothesis import strategies as st

from helpers import SAMPLES, cli, errors, found, only, report, result_of, write
from paf_pairs import pair, text_of

SOUND = SAMPLES["reads.paf"][1]
COLUMNS = "q 90 10 50 + t 500 20 60 38 40 60"


def line(*tags, columns=COLUMNS):
    return "\t".join([*columns.split(" "), *tags]) + "\n"


def marked(text, diagnostic):
    return text.split("\n")[diagnostic.line - 1][diagnostic.column - 1 : diagnostic.end_column - 1]


@pytest.mark.parametrize(
    "text",
    [
        line(""),
        line("cg:Z:", "cs:Z:", "id:Z:"),
        line("zz:Z:a b é", "ML:B:C,1,2", "fl:B:f,1e-3", "hx:H:1AE3", "gi:f:1", "s2:i:-4"),
        line() + line("cg:Z:40M"),
        line("cs:Z:=ACGT*CA:35"),
        line("NM:i:-1", "cg:Z:*"),
        line("rl:i:0", columns="q 90 0 0 * * 0 0 0 0 0 0"),
        line(columns="q 90 10 10 + t 500 20 20 0 0 255"),
        line(columns="chr1 90 10 50 + chr1 500 20 60 38 40 60"),
        line(columns="[a]#1:5-9 90 10 50 + t 500 20 60 38 40 60").replace("\tt\t", "\tt of ant\t"),
        "# alnlint: ignore=mapq-above-255\n" + line(columns=COLUMNS + "0"),
    ],
)
def test_what_writers_do_on_purpose_is_silent(text):
    assert found(text, "paf") == []


@pytest.mark.parametrize(
    ("old", "new", "at", "words"),
    [
        ("\t40\t60", "", "", "expected at least 12 columns, found 10"),
        ("\t40\t60", "\t40\t", "", "expected at least 12 columns, found 11"),
        ("\t10\t", "\t\t", "\t", "qStart is empty"),
        ("q\t", " q\t", " ", "starts with a blank"),
        ("q\t", "\t", "\t", "qName is empty"),
        ("\t10\t", "\t-1\t", "-1", "qStart must be a non-negative integer, found '-1'"),
        ("\t10\t", "\t1e1\t", "1e1", "qStart must be a non-negative integer"),
        ("\t10\t", "\t18446744073709551613\t", "18446744073709551613", "-3, wrapped around in 64"),
        ("\t10\t", "\t4294967295\t", "4294967295", "-1, wrapped around in 32 bits"),
        ("\t20\t60", "\t60\t20", "60", "tStart is 60"),
        ("\t500\t", " 500\t", " ", "blanks stand in place of tabs"),
        ("+\tt\t500", "*\t*\t500", "10", "qStart must be 0 for a query without a hit"),
        ("\t60\n", "\t60r\t9\t0\t4\t-\tt\t500\t7\t11\t4\t4\t60\n", "60r", "a line end is missing"),
        (line(), "q\t90\t10\t5" + line(), "5q", "a line end is missing"),
        ("q\t", "#q\t", "#" + line()[:-1], "taken for a comment and not checked"),
    ],
)
def test_a_faulty_column(old, new, at, words):
    text = line().replace(old, new)
    diagnostic = only(text, "paf")
    assert marked(text, diagnostic) == at
    assert words in f"{diagnostic.message} {diagnostic.help}"


@pytest.mark.parametrize(
    ("tag", "at", "words"),
    [
        ("NM:i:", "NM:i:", "must be an integer, found nothing"),
        ("tp:A:PP", "PP", "one character"),
        ("de:f:0,1", "0,1", "a number"),
        ("hx:H:1A3", "1A3", "hexadecimal"),
        ("ML:B:C,1.5", "C,1.5", "numbers of that type"),
        ("id:Z:a\x01b", "\x01", "holds '\\x01'"),
        ("cg:i:40M", "40M", "an integer"),
        ("tp:A:P cg:Z:40M", " ", "blanks stand in place of tabs"),
        ("cg:Z:40", "40", "the length 40, which has no operation"),
        ("cg:Z:20MM", "M", "expected the length of an operation"),
        ("cg:Z:*40M", "*", "expected the length of an operation"),
        ("cg:Z:40m", "40m", "must be M, =, X, I, D or N, found 'm'"),
        (f"cg:Z:{'9' * 19}M", "9" * 19, "too large"),
        ("cg:Z:2[M::main] done", "[M::main] done\tyy:i:2", "log message breaks into this line"),
        ("cs:Z:40", "4", "expected one of"),
        (f"cs:Z::{'9' * 19}", "9", "too large"),
        ("cs:Z::20+:20", "+", "the inserted bases"),
        ("cs:Z::20~gt5:20", "~gt5", "the intron's length"),
        ("cg:Z:30M9I10N", "cg:Z:", "39 bases (30 M + 9 I) of the query, but qEnd - qStart is 50"),
        (
            "cs:Z::39*ag-c",
            "cs:Z:",
            "41 bases (39 matched + 1 substituted + 1 deleted) of the target",
        ),
        ("cg:Z:41M", "cg:Z:", "count from 0"),
        # These lengths add up to 2**64 + 40.
        (f"cg:Z:{'922337203685477580M' * 20}56M", "cg:Z:", f"at least {10**18} bases"),
    ],
)
def test_a_faulty_tag(tag, at, words):
    text = line("zz:i:1", tag, "yy:i:2")
    diagnostic = only(text, "paf")
    assert (diagnostic.severity, marked(text, diagnostic)) == ("error", at)
    assert words in f"{diagnostic.message} {diagnostic.help}"


@pytest.mark.parametrize("last", [(), ("NM:i:2",), ("tp:A:P",), ("cg:Z:40M",), ("cs:Z::40",)])
@pytest.mark.parametrize("blanks", [" ", "  ", "\t ", " \t"])
def test_trailing_blanks_are_silent_and_strict_deletes_them(last, blanks):
    text = line(*last, columns=COLUMNS.replace("38", "40"))
    write({"a.paf": text.replace("\n", f"{blanks}\n") + text})
    assert report("a.paf")["diagnostics"] == []
    assert cli("a.paf", "--profile=strict", "--fix").status == 0
    assert Path("a.paf").read_text() == text * 2


def test_trailing_blanks_hide_no_fault_and_belong_to_a_string():
    assert found(line("cg:Z:41M "), "paf") == [(1, "cigar-unlike-spans")]
    assert found(line("NM:i:2 ", "tp:A:P"), "paf") == [(1, "tag-unlike-type")]
    assert found(line("CO:Z:a "), "paf", profile=["strict"]) == []


def test_one_bad_tag_hides_no_other():
    rules = [rule for _, rule in found(line("NM:i:x", "cs:Z:?", "cg:Z:4M", "NM:i:1"), "paf")]
    assert rules == ["tag-unlike-type", "malformed-cs", "cigar-unlike-spans", "repeated-tag"]


def test_two_tags_that_agree_put_the_blame_on_the_columns():
    text = line("cg:Z:39M1D", "cs:Z::39-a")
    assert marked(text, only(text, "paf")) == "10\t50"


def test_insertions_for_deletions_are_named():
    text = line("cg:Z:40M2I", columns="q 90 10 50 + t 500 20 62 38 42 60")
    assert "insertions and deletions swapped" in only(text, "paf").help


def test_a_row_of_column_names():
    names = "qname qlen qstart qend strand tname tlen tstart tend nmatch alen mapq"
    assert "no header" in only(line(columns=names) + line(), "paf").message


@pytest.mark.parametrize("glue", ["\t", "\tid:Z:a", "\tcg:Z:40M", "\tNM:i:2\t"])
def test_records_that_run_together_are_one_error(glue):
    text = line()[:-1] + glue + line("cg:Z:40M", "NM:i:1")[:-1] + "\t" + line()
    assert found(text, "paf") == [(1, "records-run-together")]


@pytest.mark.parametrize("batch_bytes", [None, 30])
def test_blanks_and_stray_text_are_reported_once(batch_bytes):
    text = line("lane=1") + line().replace("\t", " ") * 3 + line("1:N:0:ACGT")
    stray, blanks = result_of(text, "paf", batch_bytes).diagnostics
    assert (stray.line, stray.rule, blanks.line) == (1, "text-after-columns", 2)
    assert "2 later lines" in blanks.message


def test_lines_with_blanks_count_as_unchecked_if_their_rule_is_off():
    text = line().replace("\t", " ") * 3
    assert result_of(text, "paf", ignore=["blanks-for-tabs"]).unchecked_lines == 3


@pytest.mark.parametrize(("matches", "length"), [(37, 40), (35, 38)])
def test_ambiguous_bases_may_be_left_out_of_the_counts(matches, length):
    text = line("nn:i:2", "cg:Z:37=3X", columns=f"q 90 10 50 + t 500 20 60 {matches} {length} 60")
    assert found(text, "paf", profile=["strict"]) == []


def test_wrong_counts_are_off_until_selected_and_show_the_sum():
    text = line("cg:Z:30M10I10D", "cs:Z::30+aaaaaaaaaa-cccccccccc")
    assert found(text, "paf") == []
    assert [d.message for d in errors(text, "paf", profile=["strict"])] == [
        "matches is 38, but cs gives 30 bases (30 matched)",
        "blockLen is 40, but cs gives 50 bases (30 matched + 10 inserted + 10 deleted)",
    ]


@pytest.mark.parametrize("operation", ["=ACgT", "=acgt", "+acr", "-A", "~GT9AG"])
def test_strict_holds_cs_to_the_listed_letters(operation):
    text = line(f"cs:Z::1{operation}:1")
    assert marked(text, only(text, "paf", select=["unusual-cs-base"])) == operation


def test_recognition():
    write(
        {
            "hits.txt": SOUND,
            "logged.out": b"[M::mm_idx_gen::0.1*1.0] sorted minimizers\n" + SOUND,
            "hits.paf.gz": gzip.compress(SOUND),
            "graph.gaf": line(columns="q 90 10 50 + >s1<s2 500 20 60 38 40 60"),
            "blast.tsv": "q\tt\t98.5\t40\t1\t0\t1\t40\t1\t40\t1e-9\t70\n",
        }
    )
    for name, status in {"hits.txt": 0, "logged.out": 1, "hits.paf.gz": 0}.items():
        assert cli(name).status == status
        assert [file["format"] for file in report(name)["files"]] == ["paf"]
    for name in ("graph.gaf", "blast.tsv"):
        assert "not recognised" in cli(name).out


def test_the_output_of_nohup_is_recognised_and_its_message_named():
    write({"nohup.out": b"nohup: ignoring input\n[M::main] Version: 2.24\n" + SOUND})
    assert [d["rule"] for d in report("nohup.out")["diagnostics"]] == ["log-line"] * 2


def test_a_blank_line_after_a_log_line():
    write({"a.txt": b"[M::main] Version: 2.24\n\n" + SOUND})
    rules = [d["rule"] for d in report("a.txt")["diagnostics"]]
    assert rules == ["log-line", "comment-or-blank-line"]


def test_sam_under_the_name_of_paf():
    write({"a.paf": "@SQ\tSN:t\tLN:500\nq\t0\tt\t21\t60\t4M\t*\t0\t0\tACGT\t*\n"})
    assert "this file is SAM" in cli("a.paf").out


def changed(field, chance):
    """Ways to spoil a column or a tag, each of which makes the record faulty."""
    if field.startswith(("cg", "cs")):
        number = chance.choice(list(re.finditer(r"\d+", field)))
        news = (int(number[0]) + 1, 0, "?", "9" * 20, "9" * 18)
        return [f"{field[: number.start()]}{new}{field[number.end() :]}" for new in news]
    return ["", f"{field}?x", "-1", "1.5", f"{field} {field}", "9" * 20]


@pytest.mark.parametrize("seed", range(4))
def test_a_change_to_one_field_is_located_with_at_most_two_errors(seed):
    chance = random.Random(seed)
    rows = [pair(seed).columns for _ in range(3)]
    assert found(text_of(rows), "paf", profile=["strict"]) == []
    for column, field in enumerate(rows[1]):
        news = [""] if column in (0, 5) else ["tp:A:"] if column == 12 else changed(field, chance)
        if column in (1, 2, 3, 6, 7, 8):
            news += [str(int(field) + by) for by in (-1, 1, 1000)] + ["0"]
        variants = [[new] for new in news] + ([[]] if column < 12 else [])
        variants += [[field, field]] if column < 8 else []  # later, only numbers would move up
        for fields in variants:
            row = rows[1][:column] + fields + rows[1][column + 1 :]
            lines = [d.line for d in errors(text_of([rows[0], row, rows[2]]), "paf")]
            assert lines in ([2], [2, 2]), row


@given(st.integers(0, 99), st.integers(3, 40), st.data())
def test_the_size_of_pieces_never_changes_a_result(seed, piece_bytes, data):
    text = text_of([pair(seed, 3, is_long=seed % 3 == 0).columns] * 2)
    at = data.draw(st.integers(text.index("cg:Z:"), len(text) - 1))
    text = text[:at] + data.draw(st.sampled_from(["", "7", "M", "*", ":", "?"])) + text[at + 1 :]
    whole = result_of(text, "paf", select=["ALL"]).diagnostics
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(operations, "PIECE_BYTES", piece_bytes)
        assert result_of(text, "paf", select=["ALL"]).diagnostics == whole


@given(
    st.lists(
        st.sampled_from(["x", "7", "", "NM:i:1", "zz:i:x", "cg:Z:4M", line()[:-1]]), max_size=30
    ),
    st.integers(1, 20),
)
def test_sifting_the_cells_of_a_crowded_line_never_changes_a_result(cells, most_cells):
    text = line("NM:i:1") + line(*cells) + line() + line(*cells[::-1])
    whole = result_of(text, "paf", select=["ALL"]).diagnostics
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tags, "MOST_CELLS", most_cells)
        assert result_of(text, "paf", select=["ALL"]).diagnostics == whole


def test_a_line_of_half_a_million_stray_cells_takes_little_memory():
    count = 500_000
    text = line(*"x" * count, "NM:i:x").encode()
    only(line("x"), "paf")  # so that the rules and the grammar are loaded
    tracemalloc.start()
    rules = [rule for _, rule in found(text, "paf")]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert rules == ["text-after-columns", "tag-unlike-type"]
    assert peak < 70 * count


def test_a_cigar_of_a_million_operations_takes_little_memory():
    count = 500_000
    columns = f"q {2 * count} 0 {2 * count} + t {count} 0 {count - 1} 1 1 60"
    text = line("cg:Z:" + "1M1I" * count, columns=columns).encode()
    only(line("cg:Z:1M"), "paf")  # so that the rules and the grammar are loaded
    tracemalloc.start()
    message = only(text, "paf").message
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "500000 bases (500000 M) of the target" in message
    assert peak < 3 * len(text) + 12_000_000


def test_text_after_columns_is_reported_on_the_first_line_that_does_not_suppress_it():
    text = "# alnlint: ignore=text-after-columns\n" + 3 * line("lane=3")
    assert found(text, "paf") == [(3, "text-after-columns")]
