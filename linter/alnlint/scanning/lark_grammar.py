"""Has Lark read a grammar, and says where and why if the scanner cannot take it."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import Any

from lark import Lark, Token
from lark.exceptions import LarkError, VisitError
from lark.grammar import Symbol
from lark.lexer import Lexer

from alnlint.errors import ConfigError
from alnlint.scanning.grammar_files import GrammarFiles, traces_of

_IMPORT_PREFIX = re.compile(r"^(_?)(?:[A-Za-z][A-Za-z0-9_]*?__)+")
_PLACE = re.compile(r",? at line (\d+),? column (\d+)\.?")
# How Lark's other messages name the symbol or the text that is at fault.
_CULPRIT = re.compile(r"(?:[Rr]ule|[Tt]erminal|defined:|name) '?(\w+)|- <(\w+) :|'(.+?)'|\((.+?)\)")


class _NoLexer(Lexer):
    """Stands in for Lark's lexer, which is slow to build and not needed for the tables."""

    def __init__(self, _configuration: object) -> None:
        pass

    def lex(self, lexer_state: Any, parser_state: Any) -> Iterator[Token]:
        return iter(())


def plain_name(name: str) -> str:
    """A symbol's name without the prefix that Lark gives to imported ones."""
    return _IMPORT_PREFIX.sub(r"\1", str(name))


def read_grammar(files: GrammarFiles, starts: Sequence[str]) -> Lark:
    """Raises ConfigError."""
    try:
        lark = Lark(
            files.texts[files.path],
            source_path=str(files.path),
            parser="lalr",
            lexer=_NoLexer,
            start=list(starts),
        )
    except FileNotFoundError:
        raise _missing_import(files) from None
    except (LarkError, ValueError, TypeError, AssertionError, RecursionError, re.error) as error:
        raise _located(files, error, starts) from None
    if lark.ignore_tokens:
        reason = (
            "%ignore is not supported, since it lets fields run together; remove it, and write"
            " the separator between the fields, as in `line: NAME _SP SIZE` with `_SP: /[ \\t]+/`"
        )
        raise files.error(reason, "%ignore")
    defined = {terminal.name for terminal in lark.terminals}
    for symbol in (symbol for rule in lark.rules for symbol in rule.expansion):
        if symbol.is_term and symbol.name not in defined:
            raise files.error(f"{symbol.name} needs a pattern in place of %declare", "%declare")
    if name := _endless_rule(lark):
        reason = (
            f"`{name}` can be just itself, which with priorities never ends; remove that choice"
        )
        raise files.error(reason, *traces_of(name))
    return lark


def _endless_rule(lark: Lark) -> str | None:
    """Without priorities, Lark refuses such a rule or never takes that choice."""
    if all(rule.options.priority is None for rule in lark.rules):
        return None
    empty: set[Symbol] = set()
    while more := {rule.origin for rule in lark.rules if empty >= {*rule.expansion}} - empty:
        empty |= more
    can_be: dict[str, list[str]] = defaultdict(list)
    for rule in lark.rules:
        needed = [symbol for symbol in rule.expansion if symbol not in empty]
        if len(needed) < 2:
            can_be[rule.origin.name] += [symbol.name for symbol in needed or rule.expansion]
    try:
        TopologicalSorter(can_be).prepare()
    except CycleError as error:
        return plain_name(error.args[1][0])
    return None


def _missing_import(files: GrammarFiles) -> ConfigError:
    known = "|".join(re.escape(file.stem) for file in files.texts)
    reason = "there is no such grammar; `.NAME` is a file beside this one, and `common` is Lark's"
    return files.error(reason, rf"%import[ \t]+(?![ \t]|common\b|\.({known})\b)", "%import")


def _located(files: GrammarFiles, error: BaseException, starts: Sequence[str]) -> ConfigError:
    message = str(error.orig_exc if isinstance(error, VisitError) else error).strip()
    for start in starts:
        if f"undefined rule: NonTerminal('{start}')" in message:
            reason = f"there is no rule `{start}`; add one that describes a line, without its end"
            return files.error(reason, *traces_of("start"))
    if place := _PLACE.search(message):
        # Lark goes on with the faulty line, which tells the file if there are several.
        reason, _, shown = message.partition("\n")
        shown = shown.strip().partition("\n")[0]
        file = next((file for file, text in files.texts.items() if shown in text), files.path)
        reason = _PLACE.sub("", reason).partition(" in ")[0].rstrip(": ")
        reason = re.sub(r"Unexpected token Token\('\w*', (.*)\)", r"Unexpected \1", reason)
        return ConfigError(f"{file}:{place[1]}:{place[2]}: {reason}")
    culprit = next(filter(None, found.groups())) if (found := _CULPRIT.search(message)) else ""
    if collision := sorted(set(re.findall(r"- <(\w+) :", message))):
        culprit, names = collision[0], " and ".join(collision)
        message = f"the same text can be read as {names} in two ways; make them one, or distinct"
    traces = (*traces_of(plain_name(culprit)), re.escape(culprit)) if culprit else ()
    return files.error(" ".join(message.split()) or "Lark cannot read this grammar", *traces)
