"""What a plug-in's declarations must be like, so that a mistake shows when it is loaded."""

import re
from collections.abc import Iterator, Sequence
from types import ModuleType
from typing import Any

from alnlint.errors import ConfigError
from alnlint.framework import plugins
from alnlint.framework.format import DECLARED, Format
from alnlint.framework.rule import GENERAL, Rule

_CODE = re.compile(r"(?!ALL)[A-Z]{2,}[0-9]{3}")
_NAME = re.compile(r"[a-z][a-z0-9]*(-[a-z0-9]+)*")


def formats_of(package: ModuleType) -> Sequence[Format[Any]]:
    return getattr(package, "FORMATS", ())


def check_plugin(plugin: plugins.Plugin, packages: Sequence[ModuleType]) -> None:
    """Raises ConfigError. The last of the packages is the plug-in's."""
    for fault in (*_format_faults(plugin, packages), *_rule_faults(plugin, packages)):
        raise ConfigError(fault)


def _is_within(module: str, plugin: plugins.Plugin) -> bool:
    return f"{module}.".startswith(f"{plugin.module}.")


def _author(module: str) -> str:
    return next((str(each) for each in plugins.installed() if _is_within(module, each)), "alnlint")


def _format_faults(plugin: plugins.Plugin, packages: Sequence[ModuleType]) -> Iterator[str]:
    own = formats_of(packages[-1])
    if not (isinstance(own, tuple | list) and all(isinstance(each, Format) for each in own)):
        raise ConfigError("FORMATS must be a tuple of instances of Format")
    for (kind, name), format in DECLARED.items():
        if _is_within(kind.__module__, plugin) and format not in own:
            yield f"the format {name} is not in {plugin.module}.FORMATS"
    for package in packages[:-1]:
        for name in {each.name for each in formats_of(package)} & {each.name for each in own}:
            yield f"{_author(package.__name__)} has a format {name} already"


def _rule_faults(plugin: plugins.Plugin, packages: Sequence[ModuleType]) -> Iterator[str]:
    owners = [GENERAL, *(format for package in packages for format in formats_of(package))]
    rules = dict.fromkeys(rule for owner in owners for rule in owner.rules)
    own = [rule for rule in rules if _is_within(rule.check.__module__, plugin)]
    by_key: dict[str, Rule] = {}
    for rule in sorted(rules, key=own.__contains__):
        for key in (rule.code, rule.name):
            if (first := by_key.setdefault(key.lower(), rule)) is not rule:
                authors = [_author(each.check.__module__) for each in (first, rule)]
                yield f"{key} is declared twice: by {authors[0]} and by {authors[1]}"
    for rule in own:
        if not (_CODE.fullmatch(rule.code) and _NAME.fullmatch(rule.name)):
            yield f"{rule.code} {rule.name} must have the form of `ABC101 some-name`"
        for name in rule.yields_to:
            if name.lower() not in by_key:
                yield f"{rule.code} yields to '{name}', which is no rule; give a tuple of names"
