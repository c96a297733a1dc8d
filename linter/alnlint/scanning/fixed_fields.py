"""Finds the fields that stand at the same place in every sound line of a kind.

Such a field needs no search among the line's nodes. The scanner also works out its value while the
line is in the processor's cache, into a table with a row for each place and a column for each line.
"""

from collections import defaultdict
from collections.abc import Container, Mapping, Sequence
from itertools import takewhile

from lark.grammar import Rule
from lark.lexer import TerminalDef

from alnlint.scanning.tables import ValueKind


def fixed_fields(
    rules: Sequence[Rule], node_names: Mapping[Rule, str], named_tokens: Container[str]
) -> dict[str, list[str]]:
    """By kind: the tokens with which the nodes of all its forms begin."""
    forms: dict[str, list[list[str]]] = defaultdict(list)
    shifted = _may_follow_nodes(rules, node_names, named_tokens)
    for rule, kind in node_names.items():
        tokens = takewhile(lambda symbol: symbol.is_term, rule.expansion)
        fields = [str(token.name) for token in tokens if token.name in named_tokens]
        forms[kind].append([] if rule.origin.name in shifted else fields)
    shared = {kind: _shared_beginning(lists) for kind, lists in forms.items()}
    # One field is as quickly read on demand, and then only if a rule needs it.
    return {kind: fields for kind, fields in shared.items() if len(fields) > 1}


def value_kind(terminal: TerminalDef, members: set[int]) -> int:
    """`members` are the bytes that it may hold."""
    if members <= set(b"0123456789"):
        return ValueKind.INTEGER
    if members >= set("aé".encode()) and ord("\t") not in members:
        return ValueKind.HASH
    return ValueKind.BYTE if terminal.pattern.max_width == 1 else ValueKind.BOUNDS


def _shared_beginning(lists: list[list[str]]) -> list[str]:
    places = zip(*lists, strict=False)
    return [names[0] for names in takewhile(lambda names: len(set(names)) == 1, places)]


def _may_follow_nodes(
    rules: Sequence[Rule], node_names: Mapping[Rule, str], named_tokens: Container[str]
) -> set[str]:
    """The rules that can give a line its kind though they do not begin it: b in `?line: A b`."""
    hidden, found = [rule for rule in rules if rule not in node_names], set[str]()
    while True:
        before = len(found)
        for rule in hidden:
            may_follow = rule.origin.name in found
            for symbol in rule.expansion:
                if may_follow:
                    found.add(symbol.name)
                may_follow |= not symbol.is_term or symbol.name in named_tokens
        if len(found) == before:
            return found
