"""Finds the formats and their rules. The engine imports none of them by name."""

import pkgutil
from collections.abc import Iterable
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from threading import Lock
from types import ModuleType
from typing import Any

from alnlint.errors import ConfigError
from alnlint.framework.format import Format
from alnlint.framework.rule import GENERAL, Rule
from alnlint.wording import quote, suggestion

EVERY_RULE = "ALL"
_RULES = "alnlint.rules"
_IMPORTING = Lock()  # a second thread must not see a format with only some of its rules


def _import_modules_of(name: str) -> list[ModuleType]:
    modules = pkgutil.iter_modules(import_module(name).__path__, f"{name}.")
    return [import_module(module) for module in sorted(module.name for module in modules)]


@cache
def rule_packages() -> list[ModuleType]:
    """The folders of rules/. Importing the modules of their checks/ declares their rules."""
    with _IMPORTING:
        packages = _import_modules_of(_RULES)
        for package in packages:
            _import_modules_of(f"{package.__name__}.checks")
    return packages


@cache
def formats() -> list[Format[Any]]:
    return [format for package in rule_packages() for format in package.FORMATS]


def optional_modules(name: str, of: Format[Any] | None = None) -> list[ModuleType]:
    """The modules of this name in the rule packages, or just in that of one format."""
    packages = [package for package in rule_packages() if of in (None, *package.FORMATS)]
    names = [f"{package.__name__}.{name}" for package in packages]
    return [import_module(name) for name in names if find_spec(name)]


def format_names() -> list[str]:
    return sorted({format.name for format in formats()})


@cache
def rules() -> dict[str, Rule]:
    """Every rule, by code, in order."""
    found = [rule for owner in (*formats(), GENERAL) for rule in owner.rules]
    return {rule.code: rule for rule in sorted(found, key=lambda rule: rule.code)}


@cache
def _by_name_or_code() -> dict[str, Rule]:
    return {key.lower(): rule for rule in rules().values() for key in (rule.code, rule.name)}


def find_rule(key: str) -> Rule:
    rule = _by_name_or_code().get(key.lower())
    if rule is None:
        known = [*rules(), *(rule.name for rule in rules().values())]
        raise ConfigError(f"unknown rule {quote(key)}{suggestion(key, known)}")
    return rule


@cache
def matching(selector: str) -> tuple[frozenset[str], int]:
    """The codes that a code, prefix or name stands for, and how specific it is."""
    prefix = "" if selector.upper() == EVERY_RULE else selector.upper()
    codes = frozenset(code for code in rules() if code.startswith(prefix))
    if codes and selector:
        return codes, len(prefix)
    code = find_rule(selector).code
    return frozenset([code]), len(code)


def codes_of(selectors: Iterable[str]) -> frozenset[str]:
    return frozenset().union(*(matching(selector)[0] for selector in selectors))
