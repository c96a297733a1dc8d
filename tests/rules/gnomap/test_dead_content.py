"""A file with a table's name and no data in it is an error, in a folder and in the hook."""

import gzip
import os
import random

import pytest

from helpers import MAF, cli, report, write
from scenarios import GNOMAP, IDMAP, INDEX, RANGES, TABLES

TABLE = "features-2L.tsv"
DEAD = {
    "blanks": b" \t\n\n  ",
    "a byte-order mark": b"\xef\xbb\xbf",
    "a UTF-16 mark": b"\xff\xfe",
    "packed nothing": gzip.compress(b""),
    "XML": b'<?xml version="1.0"?>\n<Error><Code>NoSuchKey</Code></Error>\n',
    "bare XML": b'<Fault xmlns="x">\n<Reason>gone</Reason>\n</Fault>\n',
    "HTML after a comment": b"<!-- proxy -->\n<html>\n\t<body>Sign in</body>\n</html>\n",
    "JSON": b'{\n\t"status": 404,\n\t"title": "gone"\n}\n',
    "a JSON list": b'[{"code": 7}]\n',
    "a status line": b"404 Not Found\n",
    "a response": b"HTTP/1.1 503 Service Unavailable\r\nRetry-After: 9\r\n\r\n",
    "a proxy's words": b"Bad Gateway\nPlease try again.\n",
    "one sentence": b"Please sign in to continue.\n",
    "a program's words": b"dump: started\ndump: 2L.gff: No such file or directory\n",
    "a traceback": b'Traceback (most recent call last):\n  File "x", line 1\nKeyError: 2\n',
    "junk": random.Random(1).randbytes(3000),
    "an erased disk": b"\xff" * 3000,
    "cut in the first field": b"sou",
    "cut in the first row": b"source\tant\t2",
    "cut in the first comment": b"# Features for a",
    "cut after the version": b"# gnomap-version 1",
    "cut after a comment": b"# Features for ant\nsource\tan",
    "only a comment": b"# Features for ant\n",
    "NULs after a few bytes": b"source\ta" + bytes(4096),
    "NULs after a comment": b"# Features\n#" + bytes(4096),
    "a cut stream": gzip.compress(b"source\tant\t2L\t1..9000\n")[:18],
}
SOMEBODY_ELSE_S = {
    "a table": b"gene\tcount\nwing\t3\n",
    "a table with no last line end": b"gene\tcount\nwing\t3",
    "a heading": b"gene\tcount\n",
    "a table of errors": b"code\ttext\n404\tNot Found\n",
    "a list": b"wing\nleg\n",
    "commas": b"gene,upstream\nwing,3\n",
    "quotes": b'"gene"\t"count"\n"wing"\t3\n',
    "UTF-16": "gene\tcount\r\nwing\t3\r\n".encode("utf-16"),
    "GBrowse's features": b"[general]\nheight = 12\n\nEST e1 100-200\n",
}


@pytest.mark.parametrize("name", [TABLE, IDMAP, "2L.fff"])
@pytest.mark.parametrize("kind", DEAD)
def test_dead_content_is_an_error(name, kind):
    write({name: DEAD[kind]})
    for arguments in (["."], ["--skip-unknown", name]):
        found = report(*arguments)["diagnostics"]
        assert any(d["severity"] == "error" and d["rule"] != "table-missing" for d in found)


@pytest.mark.parametrize("name", [IDMAP, RANGES])
@pytest.mark.parametrize("kind", DEAD)
def test_a_dead_companion_beside_its_table_is_an_error(name, kind):
    write(TABLES | {name: DEAD[kind]})
    assert {d["path"] for d in report(TABLE)["diagnostics"] if d["severity"] == "error"} == {name}


@pytest.mark.parametrize("name", [TABLE, IDMAP, "2L.fff"])
@pytest.mark.parametrize("kind", SOMEBODY_ELSE_S)
def test_somebody_else_s_data_is_passed_over(name, kind):
    write({"a.maf": MAF, name: SOMEBODY_ELSE_S[kind]})
    assert [file["path"] for file in report(".")["skipped"]] == [name]


@pytest.mark.parametrize("name", [INDEX, f"{IDMAP}.idx"])
@pytest.mark.parametrize("content", [b"", bytes(104)])
def test_an_index_with_no_slot_filled_is_a_warning_and_can_be_rebuilt(name, content):
    write(GNOMAP | {name: content})
    assert [(d["path"], d["rule"]) for d in report(TABLE)["diagnostics"]] == [(name, "empty-index")]
    assert cli(".", "--fix", "--unsafe-fixes", "--fail-on=warning").status == 0
    with open(name, "rb") as rebuilt:
        assert rebuilt.read() == GNOMAP[name]


def test_a_table_without_ids_may_have_an_empty_index():
    write({TABLE: "# gnomap-version 1\nsource\tant\t2L\t1..90\t2L\ngene\ta\t-\t1..9\n", INDEX: b""})
    assert report(".")["diagnostics"] == []


@pytest.mark.parametrize("name", [INDEX, RANGES, IDMAP, f"{IDMAP}.idx", f"{RANGES}.gz"])
def test_a_companion_that_is_a_dangling_link_is_an_error(name):
    write({file: data for file, data in GNOMAP.items() if not file.startswith(name.rstrip(".gz"))})
    os.symlink("gone", name)
    (diagnostic,) = report(TABLE)["diagnostics"]
    assert (diagnostic["rule"], diagnostic["severity"]) == ("companion-not-a-file", "error")
    assert name in diagnostic["message"]


@pytest.mark.parametrize(
    ("name", "content", "rule"),
    [
        (TABLE, b"# Features for ant\n", "no-table-content"),
        (TABLE, b"# gnomap-version 1\n", "no-source-row"),
        (RANGES, b"# base, offset\n", "companion-without-entries"),
        (RANGES, b"".join(GNOMAP[RANGES].splitlines(keepends=True)[:4]), "ranges-not-closed"),
    ],
)
def test_no_comment_hides_the_only_sign_of_a_cut(name, content, rule):
    write(TABLES | {name: b"# alnlint: ignore-file\n" + content})
    assert [diagnostic["rule"] for diagnostic in report(name)["diagnostics"]] == [rule]
