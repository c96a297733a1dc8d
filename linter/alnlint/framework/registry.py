"""Finds the formats and their rules, in rules/ and in plug-ins. The engine names none of them."""

import pkgutil
from collections.abc import Iterable
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from threading import RLock
from types import ModuleType
from typing import Any

from alnlint.errors import ConfigError
from alnlint.framework import plugins
from alnlint.framework.bugs import describe_exception
from alnlint.framework.format import Format
from alnlint.framework.plugin_checks import check_plugin, formats_of
from alnlint.framework.rule import GENERAL, Rule
from alnlint.wording import quote, suggestion

EVERY_RULE = "ALL"
_RULES = "alnlint.rules"
_IMPORTING = RLock()  # a second thread must not see a format with only some of its rules


def _import_modules_of(name: str) -> list[ModuleType]:
    modules = pkgutil.iter_modules(getattr(import_module(name), "__path__", []), f"{name}.")
    return [import_module(module) for module in sorted(module.name for module in modules)]


def _import_package(name: str) -> ModuleType:
    """Importing `checks`, and the modules in it, declares the package's rules."""
    package = import_module(name)
    if hasattr(package, "__path__") and find_spec(f"{name}.checks"):
        _import_modules_of(f"{name}.checks")
    return package


@cache
def _built_in_packages() -> list[ModuleType]:
    with _IMPORTING:
        return [_import_package(package.__name__) for package in _import_modules_of(_RULES)]


@cache
def rule_packages() -> list[ModuleType]:
    """The folders of rules/, and then the plug-ins. Raises ConfigError for a faulty plug-in."""
    with _IMPORTING:
        packages = list(_built_in_packages())
        for plugin in plugins.installed():
            try:
                packages.append(_import_package(plugin.module))
                check_plugin(plugin, packages)
            except Exception as error:
                reason = error if isinstance(error, ConfigError) else describe_exception(error)
                raise ConfigError(f"the plug-in {plugin} cannot be used: {reason}") from None
    return packages


@cache
def formats() -> list[Format[Any]]:
    return [format for package in rule_packages() for format in formats_of(package)]


def optional_modules(name: str, of: Format[Any] | None = None) -> list[ModuleType]:
    """The modules of this name in the folders of rules/, or just in that of one format."""
    packages = [package for package in _built_in_packages() if of in (None, *package.FORMATS)]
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
