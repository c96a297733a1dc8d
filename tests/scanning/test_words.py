"""Taking whole words gives what reading every byte gives."""

import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from alnlint.rules.maf.format import GRAMMAR as MAF

from alnlint.scanning.cache import load_tables
from alnlint.scanning.grammar import LoadedGrammar
from alnlint.scanning.shortcuts import LONGEST_WORD, ROW
from alnlint.scanning.spans import Spans

WORDS = [b"a", b"ab", b"x", b"7", b"42", b"123", b"1234", b"7a", b"a7", b"+", b"1.5", b"w" * 70]
WORDS += ["é".encode(), b"a\x01", b"a\x7f", b"is:"]
GAPS = [b" "] * 6 + [b"\t"] * 3 + [b"  ", b" \t", b"\t\t", b" " * 61, b" " * 70, b""]
GRAMMARS = {
    "blanks": "line: _S? (W _S)~3 W _S?\n_S: /[ \\t]+/\nW: /[^ \\t\\n]+/",
    "one tab": "line: (W _S)~3 W\n_S: /\\t/\nW: /[^\\t\\n]+/",
    "spaces": "line: (W _S)~3 W\n_S: / +/\nW: /[!-~]+/",
    "counted blanks": "line: (W _S)~3 W\n_S: /[ \\t]{1,2}/\nW: /[!-~]+/",
    "named gap": "line: W _S W S W _S W\nS: /[ \\t]+/\n_S: /[ \\t]/\nW: /[!-~]+/",
    "counted words": "line: N _S W _S N _S W\n_S: /[ \\t]+/\nN: /[0-9]{2,3}|a/\nW: /[!-~]{1,3}/",
    "gap goes on": "line: W (_S | _IS) W _S W _S W\n_IS.2: / +is:/\n_S: /[ \\t]+/\nW: /[!-~]+/",
    "two tokens a word": "line: (N L? _S)~3 N\n_S: /[ \\t]+/\nN: /[0-9+]+/\nL: /[a-z]+/",
    "keywords": 'line: (("a" | "7" | W) _S)~3 W\n_S: /[ \\t]+/\nW: /[!-~]+/',
}


def byte_by_byte(tables):
    rows = tables.arrays["shortcuts"].reshape(-1, ROW).copy()
    rows[:, LONGEST_WORD:] = 0
    return replace(tables, arrays=tables.arrays | {"shortcuts": rows.ravel()})


def assert_same_scan(tables, spans):
    quick, slow = (
        LoadedGrammar(each, "line").parse(spans, "line") for each in (tables, byte_by_byte(tables))
    )
    assert quick.sound.any()
    assert np.array_equal(quick.stops[~quick.sound], slow.stops[~slow.sound])
    for name in ("kinds", "verdicts", "first_nodes", "symbols", "starts", "ends"):
        assert np.array_equal(getattr(quick.scan, name), getattr(slow.scan, name))


@pytest.mark.parametrize("name", GRAMMARS)
def test_on_other_grammars(name):
    Path("g.lark").write_text(GRAMMARS[name] + "\n")
    tables, pick = load_tables(Path("g.lark"), ["line"]), random.Random(name).choice
    lines = Spans.from_texts(
        pick([b""] * 9 + [b" "]) + b"".join(pick(WORDS) + pick(GAPS) for _ in range(4))
        for _ in range(5000)
    )
    assert_same_scan(tables, lines.part(lines.start, lines.end - 1))  # as a field is scanned


def test_on_maf_rows_around_the_limits():
    names = [b"n" * length for length in (1, 30, 59, 60, 61, 62, 63, 64)]
    numbers = [b"9" * 18, b"9" * 19, b"0", b"1x", b"x1", b"-1"]
    assert_same_scan(
        MAF.tables,
        Spans.from_texts(
            b"s %s%s%s 4 + 90 ACGT" % (name, gap, number)
            for name in names
            for gap in GAPS
            for number in numbers
        ),
    )
