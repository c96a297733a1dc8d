"""The values that the scanner works out are those of the fields' text."""

import random
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from alnlint.rules.maf.format import GRAMMAR as MAF

from alnlint.framework import registry
from alnlint.scanning.grammar import Grammar
from alnlint.scanning.scan_result import FixedField
from alnlint.scanning.spans import Spans
from helpers import SAMPLES

COLUMNS = ("line_index", "start", "end", "present", "hashes", "first_byte")


def searched(lines, name):
    """The field as plain spans, from each line's list of nodes."""
    firsts = (
        next((node[1:] for node in lines.nodes(index) if node.name == name), (-1, -1))
        for index in range(len(lines))
    )
    return Spans(lines.source, lines.line_index, *np.array([*firsts]).T.copy())


def assert_as_searched(parsed, *kinds):
    for lines in (parsed.of(*kinds), parsed.take(parsed.is_a(*kinds))):
        for name in {node.name for index in range(len(lines)) for node in lines.nodes(index)}:
            field, plain = lines[name], searched(lines, name)
            numbers = ["ints"] if all(map(bytes.isdigit, plain.raws())) else []
            for which, column in product((slice(None), slice(1, None, 2)), (*COLUMNS, *numbers)):
                values = (getattr(spans.take(which), column) for spans in (field, plain))
                assert np.array_equal(*values)


def grammar_of(text):
    Path("g.lark").write_text(text)
    return Grammar(Path("g.lark"))


@pytest.mark.parametrize("name", SAMPLES)
def test_on_the_examples(name):
    format, data = SAMPLES[name]
    grammar = next(each.grammar for each in registry.formats() if each.name == format)
    parsed = grammar.parse_lines(data, grammar.starts[0])
    for kind in {parsed.kind(index) for index in range(len(parsed))} - {None}:
        assert_as_searched(parsed, kind)


def test_on_more_lines_than_the_first_arrays_hold():
    draw = random.Random(1)

    def line():
        src = b"n" * draw.randrange(60) + b"%d" % draw.randrange(99)
        start, size = (draw.randrange(10 ** draw.randrange(20)) for _ in range(2))
        shape = draw.choice([b"s %s %d %d + 90 ACGT", b"e %s %d %d - 07 I", b"i %s C %d N %d"])
        return shape % (src, start, size)

    parsed = MAF.parse(Spans.from_texts(line() for _ in range(3200)), "line")
    assert len(parsed.scan.symbols) > 1 << 14
    assert isinstance(parsed.of("s", "e")["START"], FixedField)
    for kinds in (["s"], ["i"], ["s", "e"], ["s", "i"]):
        assert_as_searched(parsed, *kinds)


def test_integers_of_every_length_at_the_start_of_a_text():
    grammar = grammar_of('line: N "," N\nN: /[0-9]+/\n')
    for length in range(1, 25):
        digits = (b"9876543210" * 3)[:length]
        values = grammar.parse(Spans.from_texts([digits + b",1"] * 20), "line").of("line")["N"].ints
        assert set(values.tolist()) == {min(int(digits), 10**18)}


@pytest.mark.parametrize(
    "rules",
    [
        '?line: W? pair\npair: N "," W',
        '?line: _both\n_both: word? pair\nword: W\npair: N "," W',
        '?line: pair\npair: W? N "," W',
        '?line: pair\npair: word? N "," W\nword: W',
        '?line: N "," W -> pair\n | W N "," W -> pair',
    ],
)
def test_a_field_that_may_follow_another(rules):
    grammar = grammar_of(rules + "\nN: /[0-9]+/\nW: /[a-z]+/\n")
    pairs = grammar.parse_lines(b"12,ab\ncd34,ef\n", "line").of("pair")
    assert pairs["N"].ints.tolist() == [12, 34]
