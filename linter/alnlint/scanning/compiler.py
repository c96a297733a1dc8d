"""Turns a Lark grammar into `Tables`. Slow to import and to run, so cache.py keeps the result."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import compress
from typing import Any

import numpy as np
from lark.grammar import Rule
from lark.parsers.lalr_analysis import Shift

from alnlint.scanning import conventions
from alnlint.scanning.automata import Lexers
from alnlint.scanning.fixed_fields import fixed_fields, value_kind
from alnlint.scanning.grammar_files import GrammarFiles, traces_of
from alnlint.scanning.lark_grammar import plain_name, read_grammar
from alnlint.scanning.patterns import TerminalError, byte_pattern
from alnlint.scanning.shortcuts import Shortcuts
from alnlint.scanning.tables import END, SEPARATOR, Tables
from alnlint.scanning.words import with_word_limits

# NAME: pattern  //: label | what is expected
_WORDING = re.compile(
    r"^(?:(_?[A-Z][A-Z_0-9]*)(?:\.-?\d+)?[ \t]*:.*|%import .*\b([A-Z_][A-Z_0-9]*)[ \t]*)"
    r"//: ([^|\n]+?)(?: \| (.+))?$",
    re.M,
)
_ALWAYS_LOSES = (
    "is never read, since another terminal matches there first; narrow that one, or give this one"
    " a priority, as in `COMMENT.2: /#.*/`"
)


def _node_name(rule: Rule) -> str | None:
    if rule.alias:
        return plain_name(rule.alias)
    hidden = rule.origin.name.startswith("_") or rule.options.expand1
    return None if hidden else plain_name(rule.origin.name)


def compile_grammar(files: GrammarFiles, starts: Sequence[str], guesses: bool = False) -> Tables:
    try:
        return _compile(files, starts, guesses)
    except TerminalError as error:
        name = plain_name(error.terminal.name)
        raw = error.terminal.pattern.raw or error.terminal.pattern.value
        shown = raw if name.startswith("__") else name
        raise files.error(f"{shown} {error}", *traces_of(name), re.escape(raw)) from None
    except OverflowError:
        raise files.error("this grammar needs more states than the scanner has") from None


def _compile(files: GrammarFiles, starts: Sequence[str], guesses: bool) -> Tables:
    lark = read_grammar(files, starts)
    patterns = {terminal.name: byte_pattern(terminal, files) for terminal in lark.terminals}
    separator = conventions.separator(lark, patterns) if guesses else SEPARATOR
    node_names = (
        conventions.kinds(lark.rules, starts[0])
        if guesses
        else {rule: name for rule in lark.rules if (name := _node_name(rule))}
    )
    parse_table = lark.parser.parser._parse_table
    terminals = {terminal.name: terminal for terminal in lark.terminals}
    rule_names = [name for rule in lark.rules for name in (rule.origin.name, rule.alias) if name]
    names = list(dict.fromkeys([END, *terminals, *rule_names]))
    ids = {name: number for number, name in enumerate(names)}
    symbols = [SEPARATOR if name == separator else plain_name(name) for name in names]

    def node_id(name: str | None) -> int:
        return symbols.index(name) if name else 0

    production_numbers = {rule: number for number, rule in enumerate(lark.rules, 1)}
    productions = [(0, 0, 0)] + [
        (len(rule.expansion), ids[rule.origin.name], node_id(node_names.get(rule)))
        for rule in lark.rules
    ]
    lexers = Lexers(ids, patterns)
    first_lexers = np.zeros(len(parse_table.states) + 1, np.int16)
    actions = np.zeros((len(first_lexers), len(names)), np.int16)
    for state, choices in parse_table.states.items():
        first_lexers[state + 1] = lexers.first_state(
            [terminals[name] for name in choices if name in terminals]
        )
        for name, (action, target) in choices.items():
            is_token = action is Shift and name in terminals
            if is_token and not lexers.can_give(int(first_lexers[state + 1]), name):
                raise TerminalError(terminals[name], _ALWAYS_LOSES)
            step = target + 1 if action is Shift else -production_numbers[target]
            actions[state + 1, ids[name]] = step

    unnamed = {s.name for r in lark.rules for s in r.expansion if getattr(s, "filter_out", False)}
    is_node = [name in terminals and name not in (*unnamed, separator) for name in names]
    hints = {start: _kind_hints(lark.rules, node_names, start) for start in starts}
    wording = {
        plain_name(name): (f"'{terminal.pattern.value}'", "")
        for name, terminal in terminals.items()
        if terminal.pattern.type == "str"
    }
    if guesses:
        wording = {
            symbols[ids[name]]: conventions.wording(terminal, patterns[name])
            for name, terminal in terminals.items()
        }
    # Counting separators says nothing if they may stand between quotes.
    has_quotes = guesses and any('"' in pattern for pattern in patterns.values())
    layouts = {} if has_quotes else _layouts(node_names, dict(zip(names, symbols, strict=True)))
    fixed = fixed_fields(lark.rules, node_names, set(compress(names, is_node)))
    value_kinds = np.zeros((len(names), max(map(len, fixed.values()), default=0) + 1), np.int16)
    for kind, fields in fixed.items():
        for place, terminal in enumerate(terminals[name] for name in fields):
            value_kinds[node_id(kind), place] = value_kind(terminal, lexers.bytes_in(terminal))
    arrays: dict[str, Any] = {
        **lexers.arrays(),
        "lexers": first_lexers,
        "actions": actions.ravel(),
        "productions": np.array(productions, np.int16).ravel(),
        "is_node": np.array(is_node, np.int16),
        "value_kinds": value_kinds.ravel(),
    }
    shortcuts, entries = Shortcuts(arrays), {}
    for start in starts:
        first, final = parse_table.start_states[start] + 1, parse_table.end_states[start] + 1
        entries[start] = (first, final, shortcuts.add(first, final))
    arrays |= shortcuts.arrays()
    arrays["shortcuts"] = with_word_limits(arrays["shortcuts"])
    return Tables(
        symbols=symbols,
        arrays=arrays,
        starts=entries,
        kind_hints={start: [node_id(hints[start].get(name)) for name in names] for start in starts},
        fixed_fields=fixed,
        wording=wording | _wording(files),
        layouts=layouts,
        separator=patterns.get(separator or SEPARATOR),
    )


def _wording(files: GrammarFiles) -> dict[str, tuple[str, str]]:
    comments = (
        found for text in reversed(files.texts.values()) for found in _WORDING.findall(text)
    )
    return {name or imported: (label, rest) for name, imported, label, rest in comments}


def _kind_hints(
    rules: Sequence[Rule], node_names: Mapping[Rule, str], start: str
) -> dict[str, str]:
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
                pending += [
                    (symbol.name, kind or node_names.get(rule)) for symbol in rule.expansion
                ]
    return {
        name: kind for name, found in kinds.items() if len(found) == 1 for kind in found if kind
    }


def _layouts(
    node_names: Mapping[Rule, str], symbols: Mapping[str, str]
) -> dict[str, list[list[str]]]:
    """The possible lists of fields, for each kind that is just terminals between separators."""
    layouts: dict[str, list[list[str]]] = defaultdict(list)
    irregular = set()
    for rule, kind in node_names.items():
        names = [symbols[symbol.name] for symbol in rule.expansion]
        if not all(s.is_term for s in rule.expansion) or set(names[1::2]) != {SEPARATOR}:
            irregular.add(kind)
        elif names[::2] not in layouts[kind]:
            layouts[kind].append(names[::2])
    return {
        kind: sorted(forms, key=len) for kind, forms in layouts.items() if kind not in irregular
    }
