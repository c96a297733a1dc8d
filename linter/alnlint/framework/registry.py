"""Finds the formats and their rules, in rules/ and in plug-ins. The engine names none of them.

Importing all rules takes longer than checking a small file. So a run that chooses no rules imports
only those that its files need: see `DefaultRules`, `formats_to_try` and `import_default_rules`.
"""

import pkgutil
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from threading import RLock
from types import ModuleType
from typing import Any

from alnlint.diagnostics import Severity
from alnlint.errors import ConfigError
from alnlint.framework import plugins
from alnlint.framework.bugs import describe_exception
from alnlint.framework.format import Format
from alnlint.framework.plugin_checks import check_plugin, formats_of
from alnlint.framework.rule import DECLARED_RULES, GENERAL, Rule
from alnlint.wording import quote, suggestion

EVERY_RULE = "ALL"
_RULES = "alnlint.rules"
_IMPORTING = RLock()  # a second thread must not see a format with only some of its rules


def _modules_of(package: str) -> list[str]:
    modules = pkgutil.iter_modules(getattr(import_module(package), "__path__", []), f"{package}.")
    return sorted(module.name for module in modules)


@cache
def _import_package(name: str) -> ModuleType:
    """Importing `checks`, and the modules in it, declares the package's rules."""
    with _IMPORTING:
        package = import_module(name)
        if hasattr(package, "__path__") and find_spec(f"{name}.checks"):
            for module in _modules_of(f"{name}.checks"):
                import_module(module)
    return package


@cache
def _folders() -> list[str]:
    """Those of rules/, by their names as packages."""
    return _modules_of(_RULES)


@cache
def rule_packages() -> list[ModuleType]:
    """The folders of rules/, and then the plug-ins. Raises ConfigError for a faulty plug-in."""
    with _IMPORTING:
        packages = list(map(_import_package, _folders()))
        for plugin in plugins.installed():
            try:
                packages.append(_import_package(plugin.module))
                check_plugin(plugin, packages)
            except (Exception, SystemExit) as error:
                reason = error if isinstance(error, ConfigError) else describe_exception(error)
                raise ConfigError(f"the plug-in {plugin} cannot be used: {reason}") from None
    return packages


@cache
def formats() -> list[Format[Any]]:
    """Their rules may not have been imported yet. A plug-in is checked against all rules first."""
    packages = rule_packages() if plugins.installed() else map(import_module, _folders())
    return [format for package in packages for format in formats_of(package)]


def formats_to_try(file_name: str) -> Iterator[Format[Any]]:
    """All formats. Those of the folder that is named like the file's extension come first."""
    folder = f"{_RULES}.{file_name.rpartition('.')[2]}"
    if folder in _folders():
        yield from formats_of(import_module(folder))
    yield from formats()


def _folder_of(format: Format[Any]) -> str:
    return ".".join(type(format).__module__.split(".")[:3])


def import_default_rules(format: Format[Any] | None) -> None:
    """The general ones and the format's own. Other folders add only rules that are off."""
    _import_package(f"{_RULES}.{GENERAL.name}")
    if plugins.installed():
        rule_packages()
    elif format and _folder_of(format) in _folders():
        _import_package(_folder_of(format))


def optional_modules(name: str, of: Format[Any] | None = None) -> list[ModuleType]:
    """The modules of this name in the folders of rules/, or just in that of one format."""
    names = [f"{folder}.{name}" for folder in _folders() if not of or folder == _folder_of(of)]
    return [import_module(name) for name in names if find_spec(name)]


def format_names() -> list[str]:
    return sorted({format.name for format in formats()})


@cache
def rules() -> dict[str, Rule]:
    """Every rule, by code, in order."""
    rule_packages()
    found = [rule for owner in (*formats(), GENERAL) for rule in owner.rules]
    return {rule.code: rule for rule in sorted(found, key=lambda rule: rule.code)}


def find_rule(key: str) -> Rule:
    """By its code or its name."""
    if key.lower() not in DECLARED_RULES:
        rule_packages()  # it may be in a folder that has not been imported yet
    if key.lower() not in DECLARED_RULES:
        known = [*rules(), *(rule.name for rule in rules().values())]
        raise ConfigError(f"unknown rule {quote(key)}{suggestion(key, known)}")
    return DECLARED_RULES[key.lower()]


@cache
def _default_severity(code: str) -> Severity | None:
    rule = find_rule(code)
    return rule.severity if rule.default or rule.always else None


class DefaultRules(Mapping[str, Severity]):
    """The severity of each rule that is on by default. Asking for one imports no others."""

    def __contains__(self, code: object) -> bool:
        return _default_severity(code) is not None

    def __getitem__(self, code: str) -> Severity:
        if (severity := _default_severity(code)) is None:
            raise KeyError(code)
        return severity

    def __iter__(self) -> Iterator[str]:
        return (code for code in rules() if code in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)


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
