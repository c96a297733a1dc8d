import gzip
from pathlib import Path

import pytest

from alnlint import check_file
from helpers import SAMPLES, cli, found, only, process, report, rules_in, write
from scenarios import GNOMAP, IDMAP, INDEX, RANGES

TABLE = "features-2L.tsv"
HEAD = "# gnomap-version 1\nsource\tant\t2L\t1..9000\n"


def rules_for(location):
    return [rule for _, rule in found(f"{HEAD}gene\tg\t-\t{location}\n")]


@pytest.mark.parametrize(
    "location",
    ["5", "5..5", "<1..>9", "7^8", "9000^1", "X1.2:99999..100000", "order(1,complement(3..4))"],
)
def test_current_locations(location):
    assert rules_for(location) == []


@pytest.mark.parametrize(
    "location",
    [
        *("complement(complement(1..2),5..6)", "complement(join(1..2),5..6)", "-30..5", "6..5"),
        *(
            "one-of(1,3)..9",
            "one-of(1..1,3..3)",
            "(1.3)..9",
            "1.3",
            "3^9",
            "X1:1..2",
            "1..<5",
            ">1..5",
        ),
        *("join(1..2,join(3..4,5))", "complement(complement(1..2))"),
    ],
)
def test_dialect_locations(location):
    assert rules_for(location) == ["non-insdc-location"]


@pytest.mark.parametrize(
    "location",
    ["1..", "join(1..2", "join()", "bond(1,2)", "?..5", "1-5", "order(1,join(2,3))", "1.. 5"],
)
def test_malformed_locations(location):
    assert rules_for(location) == ["malformed-location"]


def test_nesting_has_a_limit():
    assert rules_for("join(1," * 10_000 + "1" + ")" * 10_000) == ["non-insdc-location"]
    diagnostic = only(f"{HEAD}gene\tg\t-\t{'complement(' * 100_000}1{')' * 100_000}\n")
    assert "nesting goes past the limit" in diagnostic.message


def test_a_table_without_tabs_gets_one_message():
    for name in (TABLE, "named-columns.tsv"):
        assert only(SAMPLES[name][1].replace(b"\t", b"    ")).rule == "tabs-became-blanks"


def test_a_table_saved_as_csv_gets_one_message():
    assert "into semicolons" in only(HEAD.replace("\t", ";") + "gene;g;-;1..5\n").message


def test_merged_rows_with_no_header():
    assert found("X\t10\tsource\tant\tX\t1..90\nX\t10\tgene\tg\t-\t10..20\tG1\t-\tn=1\n") == [
        (1, "no-version")
    ]


def test_other_tables_and_indexes_are_left_alone():
    write({"a.maf": SAMPLES["insects.maf"][1], "counts.tsv": "gene\tn\nwing\t3\n"})
    write({"counts.tsv.idx": b"TIDX", "idmap.tsv": "old\tnew\n", "features-x.tsv": "a\tb\n"})
    assert [file["path"] for file in report(".")["files"]] == ["a.maf"]


@pytest.mark.parametrize("paths", [[TABLE], ["."], sorted(GNOMAP, reverse=True)])
def test_each_companion_is_checked_once(paths):
    write(GNOMAP)
    assert sorted(file["path"] for file in report(*paths)["files"]) == sorted(GNOMAP)


@pytest.mark.parametrize(
    "edit",
    [
        lambda t: t.replace(b"wing", b"wings", 1),
        lambda t: t.replace(b"\n", b"\r\n"),
        lambda t: b"#\n" + t,
    ],
)
def test_an_edit_makes_each_index_stale_once_and_a_fix_rebuilds_them(edit):
    write({**GNOMAP, TABLE: edit(GNOMAP[TABLE])})
    stale = [d for d in check_file(TABLE) if d.severity == "error"]
    assert [d.path for d in stale] == [INDEX, RANGES]
    assert all("index is stale" in d.message for d in stale)
    assert cli("check", "--fix", TABLE).status == 1
    assert cli("check", "--fix", "--unsafe-fixes", TABLE).status == 0
    assert rules_in(TABLE) == []


def test_a_bad_slot_is_given_with_its_byte_offset():
    index = bytearray(GNOMAP[INDEX])
    index[24:32] = index[40:48]
    write({**GNOMAP, INDEX: bytes(index)})
    (diagnostic,) = report(INDEX)["diagnostics"]
    assert diagnostic["byte_offset"] == 24
    assert diagnostic["message"].startswith("slot 3 (byte 24) points to line 7, which has no id")


def test_a_row_added_at_the_end_shows_in_the_ranges():
    write({**GNOMAP, TABLE: GNOMAP[TABLE] + b"gene\tz\t-\t8900..8950\n"})
    assert rules_in(TABLE) == ["stale-ranges"]


def test_offsets_are_those_of_the_unpacked_table():
    write({**GNOMAP, f"{TABLE}.gz": gzip.compress(GNOMAP[TABLE])})
    Path(TABLE).unlink()
    result = report(f"{TABLE}.gz")
    assert (len(result["files"]), result["diagnostics"]) == (5, [])


def test_an_idmap_needs_a_table():
    write({IDMAP: GNOMAP[IDMAP]})
    assert rules_in(IDMAP) == ["table-missing"]


def test_a_column_comment_that_lost_its_mark_is_one_error():
    rows = "".join(f"X\t{n}\tgene\tg\t-\t{n}..90\n" for n in range(1, 9))
    text = f"# gnomap-version 1\nFeature\tgene\tmap\trange\nX\t0\tsource\ta\tX\t1..90\n{rows}"
    assert found(text) == [(2, "bad-key-line")]


def test_a_named_buffer_is_held_against_the_files_beside_it():
    write(GNOMAP)
    edited = GNOMAP[IDMAP].replace(b"..900", b"..901")
    assert "stale-idmap" in process("-", "--stdin-filename", IDMAP, input=edited).out


@pytest.mark.parametrize("batch_bytes", [None, 1, 70])
def test_each_chromosome_of_a_merged_table_has_its_own_source(batch_bytes):
    rows = [("X", "source", 900), ("Y", "source", 50), ("X", "gene", 800), ("Y", "gene", 60)]
    rows += [("Z", "gene", 5000), ("Y", "source", 70), ("Y", "gene", 60), ("X", "gene", 901)]
    text = "".join(f"{name}\t1\t{kind}\ta\t-\t1..{end}\n" for name, kind, end in rows)
    faults = found("# gnomap-version 1\n" + text, batch_bytes=batch_bytes)
    assert faults == [(5, "outside-source"), (9, "outside-source")]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("Db:G1\t2L\t500..200", []),
        ("G1\t2L\t100..900", []),
        ("Db:G1\t2L\t100..200", ["stale-idmap"]),
        ("Db:G2\t2L\t100..900", ["stale-idmap"]),
    ],
)
def test_the_forms_of_an_idmap_line(line, expected):
    row = "gene\ta\t-\tjoin(complement(500..900),complement(100..200))\tDb:G1"
    table = f"# gnomap-version 1\nsource\tant\t2L\t1..9000\n{row}\n"
    write({"features-2L.tsv": table, IDMAP: line + "\n"})
    assert rules_in(".") == expected


def test_an_index_may_lack_its_last_genes_or_end_in_spare_slots():
    for content in (GNOMAP[INDEX][:80], GNOMAP[INDEX][:-8] + bytes(8), GNOMAP[INDEX] + bytes(80)):
        write(GNOMAP | {INDEX: content})
        assert rules_in(".") == []


@pytest.mark.parametrize(
    "start",
    [
        "# gnomap-version 2b\nFeature\tlocation\tqualifiers\nsource\t1..90\t/note=",
        "# gnomap-version 1\nX\t0\tsource\tant\tX\t1..90\t-\t-\t",
    ],
)
def test_a_first_row_that_is_longer_than_the_head(start):
    assert found(start + "a" * 600_000 + "\n") == []


def test_a_column_comment_of_six_names_that_lost_its_mark_is_one_error():
    names, row = "Feature\tgene\tmap\trange\tid\tdb_xref\n", "source\ta\tX\t1..90\t-\t-\t-\n"
    assert found(f"# gnomap-version 1\n{names}{row}") == [(2, "bad-key-line")]
