"""Guesses what a grammar for --grammar leaves unsaid, and alnlint's own grammars state.

That is the separator, the kinds of line, and the words for terminals. No guess changes a verdict.
"""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from lark import Lark
from lark.grammar import Rule
from lark.lexer import TerminalDef

from alnlint.scanning.lark_grammar import plain_name
from alnlint.scanning.tables import SEPARATOR

_SEPARATORS = {"\t": "a tab", " ": "a blank", ",": "','", ";": "';'", "|": "'|'"}
_LONGEST_SHOWN_PATTERN = 40
_LARKS_OWN = {
    "WORD": "letters",
    "CNAME": "letters, digits and _, with no digit first",
    "INT": "a non-negative integer",
    "SIGNED_INT": "an integer",
    "NUMBER": "a non-negative number",
    "SIGNED_NUMBER": "a number",
    "ESCAPED_STRING": "in double quotes",
}


def separator(lark: Lark, patterns: Mapping[str, str]) -> str | None:
    """`_SP`, or else the most used of the terminals that match a separator and no word."""
    uses = Counter(s.name for rule in lark.rules for s in rule.expansion if s.name in patterns)
    fitting = (name for name, _ in uses.most_common() if _as_separator(patterns[name]))
    return SEPARATOR if SEPARATOR in patterns else next(fitting, None)


def _as_separator(pattern: str) -> str | None:
    if any(re.fullmatch(pattern, character) for character in "aA0.+"):
        return None
    return next((words for text, words in _SEPARATORS.items() if re.fullmatch(pattern, text)), None)


def kinds(rules: Sequence[Rule], start: str) -> dict[Rule, str]:
    """The name for each outermost rule. Inner ones get none, which lets the scanner go faster."""
    found, outermost = {}, [start]
    for name in outermost:
        for rule in (rule for rule in rules if rule.origin.name == name):
            inner = [symbol.name for symbol in rule.expansion if not symbol.is_term]
            if len(rule.expansion) != 1 or not inner or inner[0].startswith("__"):
                found[rule] = plain_name(rule.alias or name)
            elif inner[0] not in outermost:
                outermost.append(inner[0])
    return found


def wording(terminal: TerminalDef, pattern: str) -> tuple[str, str]:
    """A label and an expectation, as a `//:` comment would give them."""
    name, source = plain_name(terminal.name), terminal.pattern
    if words := _as_separator(pattern):
        return words, ""
    if source.type == "str":
        return f"'{source.value}'", ""
    shown = source.raw or f"/{source.value}/"
    if choice := re.fullmatch(r"\(\?:((?:\\?[^\\()\[\]|*+?.{]|\\[+*?.|]|\|)+)\)", source.value):
        expectation = " or ".join(re.sub(r"\\(.)", r"\1", word) for word in choice[1].split("|"))
    elif len(shown) <= _LONGEST_SHOWN_PATTERN:
        expectation = f"a match for {shown}"
    else:
        expectation = "text that fits its pattern"
    if name.startswith("__"):  # Lark's name for a pattern that stands in a rule
        return expectation, ""
    return name.strip("_"), expectation if source.raw else _LARKS_OWN.get(name, expectation)
