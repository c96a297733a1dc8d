"""The scanner, compiled and interpreted, against Lark's own parser."""

import re
from copy import copy
from functools import cache
from itertools import compress
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.lark import LarkStrategy
from lark import Lark, Token, UnexpectedInput

from alnlint.framework import registry
from alnlint.genomes.library import SIZES_GRAMMAR
from alnlint.reading import manifest
from alnlint.scanning import grammar as grammar_module
from alnlint.scanning import kernels, scanner
from alnlint.scanning.compiler import plain_name
from alnlint.scanning.grammar import LoadedGrammar
from alnlint.scanning.spans import Spans
from damage import damaged
from helpers import SAMPLES, SOUND, interpreted, result_of

GRAMMARS = {
    g.name: g for g in (*(f.grammar for f in registry.formats()), manifest.GRAMMAR, SIZES_GRAMMAR)
}
STARTS = [(name, start) for name, grammar in GRAMMARS.items() for start in grammar.starts]
_TEXTS = [data for _, data in SAMPLES.values()] + [
    *(file.read_bytes() for file in (SOUND / "gnomap").glob("*[sv]")),
    b"track name=\"a b\" x='c'\n#maf version=1\na# id: 3\nr txupstream 9 g\nc 1 2e3\np #!\n##eof\n",
    b"0123456789abcdef0123456789abcdef *a b\nMD5 (a) b) = 0123456789abcdef0123456789abcdef\n",
    b"one-of(1,5)..(7.9)\nSEQ a P1    0 G L\n### a b is: c\n('a''b':1[x],(c,d)e[2]:1);\nAA-5+1\n",
]
PADDING = b"1 x " * 16
FRAGMENTS = sorted(
    {
        fragment
        for text in _TEXTS
        for line in text.split(b"\n")
        for fragment in (line, *line.split(b"\t"), *line.split())
    }
)


@cache
def reference(name):
    grammar = GRAMMARS[name]
    return Lark.open(
        str(grammar.path), parser="lalr", start=list(grammar.starts), maybe_placeholders=False
    )


def by_lark(name, start, line):
    """The kind and the nodes: tokens with their spans, and inner rules by name."""

    def nodes(tree):
        for child in tree.children:
            if isinstance(child, Token):
                yield plain_name(child.type), child.start_pos, child.end_pos
            else:
                yield from nodes(child)
                yield plain_name(child.data)

    try:
        tree = reference(name).parse(line.decode("latin-1"), start)
    except UnexpectedInput:
        return None
    return plain_name(tree.data), list(nodes(tree))


@cache
def staying_with(name, start):
    """The grammar, or the same tables without the change of section after some kinds of line."""
    grammar = GRAMMARS[name]
    return LoadedGrammar(grammar.tables, start) if grammar.sections[start].after else grammar


def scanned(name, start, lines):
    # Whole words are taken only where enough text follows.
    padded = Spans.from_texts(line + PADDING for line in lines)
    spans = padded.part(padded.start, padded.end - len(PADDING))
    return staying_with(name, start).parse(spans, start)


def by_scanner(name, start, lines):
    parsed = scanned(name, start, lines)

    def outcome(index, offset):
        if not parsed.sound[index]:
            assert offset <= parsed.stops[index] <= parsed.end[index]
            return None
        return parsed.kind(index), [
            (symbol, first - offset, end - offset) if symbol.isupper() else symbol
            for symbol, first, end in parsed.nodes(index)
        ]

    return {line: outcome(index, int(parsed.start[index])) for index, line in enumerate(lines)}


def assert_agreement(name, start, *lines):
    lines = [line.replace(b"\n", b"") for line in lines]
    expected = {line: by_lark(name, start, line) for line in lines}
    assert by_scanner(name, start, lines) == expected
    with mock.patch.object(grammar_module, "scanner", interpreted(scanner)):
        assert by_scanner(name, start, lines) == expected


@cache
def generator(name):
    """`from_lark` would compile the grammar and all its patterns again for each start rule."""
    return LarkStrategy(reference(name), None, {}, st.characters(codec="latin-1"))


def generated_lines(name, start):
    strategy = copy(generator(name))
    assert strategy.start is not None  # Hypothesis does not promise this attribute
    strategy.start = st.just(strategy.names_to_symbols[start])
    return strategy


@pytest.mark.parametrize(("name", "start"), STARTS)
def test_agreement_on_the_examples(name, start):
    assert_agreement(name, start, *FRAGMENTS)


@pytest.mark.parametrize(("name", "start"), STARTS)
def test_agreement_on_damaged_lines(name, start):
    fitting = list(compress(FRAGMENTS, scanned(name, start, FRAGMENTS).sound))

    @given(st.sampled_from(fitting or FRAGMENTS).flatmap(damaged))
    def agrees(line):
        assert_agreement(name, start, line)

    agrees()


@pytest.mark.parametrize(("name", "start"), STARTS)
def test_agreement_on_generated_lines(name, start):
    @settings(max_examples=settings.default.max_examples // 4)
    @given(generated_lines(name, start))
    def agrees(line):
        assert_agreement(name, start, line.encode("latin-1"))

    agrees()


@given(st.data())
def test_interpreted_kernels_give_the_same_diagnostics(data):
    format, text = SAMPLES[data.draw(st.sampled_from(sorted(SAMPLES)))]
    text = data.draw(damaged(text))
    expected = result_of(text, format, select=["ALL"]).diagnostics
    plain = {name: value for name, value in vars(interpreted(kernels)).items() if callable(value)}
    with (
        mock.patch.multiple(kernels, **{k: v for k, v in plain.items() if not k.startswith("_")}),
        mock.patch.object(grammar_module, "scanner", interpreted(scanner)),
    ):
        assert result_of(text, format, select=["ALL"]).diagnostics == expected


@given(
    st.lists(
        st.binary(max_size=80) | st.from_regex(rb"[ACGTn-]{0,300}[#x]?A{0,40}", fullmatch=True)
    )
)
def test_span_helpers_agree_with_bytes_methods(lines):
    lines = [line.replace(b"\n", b"") for line in lines]
    spans = SIZES_GRAMMAR.parse_lines(b"".join(line + b"\n" for line in lines), "line")
    assert spans.raws() == lines
    assert spans.count(b"-").tolist() == [line.count(b"-") for line in lines]
    firsts = [re.search(rb"[#x\xff]", line) for line in lines]
    assert spans.find(b"#x\xff").tolist() == [match.start() if match else -1 for match in firsts]
    assert len(set(spans.hashes.tolist())) == len(set(lines))
