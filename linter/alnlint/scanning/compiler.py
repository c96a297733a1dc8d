"""Turns a Lark grammar into `Tables`. Slow to import and to run, so cache.py keeps the result."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from lark import Lark, Token
from lark.grammar import Rule
from lark.lexer import Lexer
from lark.parsers.lalr_analysis import Shift

from alnlint.scanning.automata import Lexers
from alnlint.scanning.shortcuts import Shortcuts
from alnlint.scanning.tables import END, SEPARATOR, Tables

# NAME: pattern  //: label | what is expected
_WORDING = re.compile(r"^(_?[A-Z][A-Z_0-9]*)(?:\.-?\d+)?:.*//: ([^|\n]+?)(?: \| (.+))?$", re.M)
_IMPORT = re.compile(r"^%import \.(\w+)", re.M)
_IMPORT_PREFIX = re.compile(r"^(_?)[A-Za-z]+__")


class _NoLexer(Lexer):
    """Stands in for Lark's lexer, which is slow to build and not needed for the tables."""

    def __init__(self, _configuration: object) -> None:
        pass

    def lex(self, lexer_state: Any, parser_state: Any) -> Iterator[Token]:
        return iter(())


def plain_name(name: str) -> str:
    """A symbol's name without the prefix that Lark gives to imported ones."""
    return _IMPORT_PREFIX.sub(r"\1", str(name))


def _node_name(rule: Rule) -> str | None:
    if rule.alias:
        return plain_name(rule.alias)
    hidden = rule.origin.name.startswith("_") or rule.options.expand1
    return None if hidden else plain_name(rule.origin.name)


def compile_grammar(path: Path, starts: Sequence[str]) -> Tables:
    lark = Lark.open(str(path), parser="lalr", lexer=_NoLexer, start=list(starts))
    parse_table = lark.parser.parser._parse_table
    terminals = {terminal.name: terminal for terminal in lark.terminals}
    rule_names = [name for rule in lark.rules for name in (rule.origin.name, rule.alias) if name]
    names = list(dict.fromkeys([END, *terminals, *rule_names]))
    ids = {name: number for number, name in enumerate(names)}
    symbols = [plain_name(name) for name in names]

    def node_id(name: str | None) -> int:
        return symbols.index(name) if name else 0

    production_numbers = {rule: number for number, rule in enumerate(lark.rules, 1)}
    productions = [(0, 0, 0)] + [
        (len(rule.expansion), ids[rule.origin.name], node_id(_node_name(rule)))
        for rule in lark.rules
    ]
    lexers = Lexers(ids)
    first_lexers = np.zeros(len(parse_table.states) + 1, np.int16)
    actions = np.zeros((len(first_lexers), len(names)), np.int16)
    for state, choices in parse_table.states.items():
        first_lexers[state + 1] = lexers.first_state(
            [terminals[name] for name in choices if name in terminals]
        )
        for name, (action, target) in choices.items():
            step = target + 1 if action is Shift else -production_numbers[target]
            actions[state + 1, ids[name]] = step

    unnamed = {s.name for r in lark.rules for s in r.expansion if getattr(s, "filter_out", False)}
    is_node = [name in terminals and name not in unnamed for name in names]
    hints = {start: _kind_hints(lark.rules, start) for start in starts}
    wording = {
        plain_name(name): (f"'{terminal.pattern.value}'", "")
        for name, terminal in terminals.items()
        if terminal.pattern.type == "str"
    }
    arrays: dict[str, Any] = {
        **lexers.arrays(),
        "lexers": first_lexers,
        "actions": actions.ravel(),
        "productions": np.array(productions, np.int16).ravel(),
        "is_node": np.array(is_node, np.int16),
    }
    shortcuts, entries = Shortcuts(arrays), {}
    for start in starts:
        first, final = parse_table.start_states[start] + 1, parse_table.end_states[start] + 1
        entries[start] = (first, final, shortcuts.add(first, final))
    return Tables(
        symbols=symbols,
        arrays=arrays | shortcuts.arrays(),
        starts=entries,
        kind_hints={start: [node_id(hints[start].get(name)) for name in names] for start in starts},
        wording=wording | _wording(path),
        layouts=_layouts(lark.rules),
        separator=terminals[SEPARATOR].pattern.to_regexp() if SEPARATOR in terminals else None,
    )


def _wording(path: Path) -> dict[str, tuple[str, str]]:
    source = path.read_text(encoding="utf-8")
    wording: dict[str, tuple[str, str]] = {}
    for imported in _IMPORT.findall(source):
        wording |= _wording(path.with_name(f"{imported}.lark"))
    return wording | {name: (label, rest) for name, label, rest in _WORDING.findall(source)}


def _kind_hints(rules: Sequence[Rule], start: str) -> dict[str, str]:
    """The terminals that occur in just one kind of line: they give a broken line its kind."""
    by_origin = defaultdict(list)
    for rule in rules:
        by_origin[rule.origin.name].append(rule)
    kinds: dict[str, set[str | None]] = defaultdict(set)
    pending: list[tuple[str, str | None]] = [(start, None)]
    for name, kind in pending:
        if kind not in kinds[name]:
            kinds[name].add(kind)
            for rule in by_origin[name]:
                pending += [(symbol.name, kind or _node_name(rule)) for symbol in rule.expansion]
    return {
        name: kind for name, found in kinds.items() if len(found) == 1 for kind in found if kind
    }


def _layouts(rules: Sequence[Rule]) -> dict[str, list[list[str]]]:
    """The possible lists of fields, for each kind that is just terminals between separators."""
    layouts: dict[str, list[list[str]]] = defaultdict(list)
    irregular = set()
    for rule in rules:
        if kind := _node_name(rule):
            names = [plain_name(symbol.name) for symbol in rule.expansion]
            if not all(s.is_term for s in rule.expansion) or set(names[1::2]) != {SEPARATOR}:
                irregular.add(kind)
            elif names[::2] not in layouts[kind]:
                layouts[kind].append(names[::2])
    return {
        kind: sorted(forms, key=len) for kind, forms in layouts.items() if kind not in irregular
    }
