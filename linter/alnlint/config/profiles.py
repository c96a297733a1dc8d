"""Profiles: TOML files in the `profiles` folder of a rule package. Those of one name add up."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from alnlint.config.layer import Layer
from alnlint.errors import ConfigError
from alnlint.framework import registry
from alnlint.wording import quote, suggestion


@cache
def _files() -> list[Path]:
    return [
        file
        for package in registry.rule_packages()
        for file in sorted(Path(package.__path__[0], "profiles").glob("*.toml"))
    ]


def names() -> list[str]:
    return sorted({file.stem for file in _files()})


def _tables(name: str) -> list[dict[str, Any]]:
    """A profile's own files, after those of the profiles that it `extends`."""
    own = [tomllib.loads(file.read_text("utf-8")) for file in _files() if file.stem == name]
    bases = [base for table in own for base in table.get("extends", ())]
    return [table for base in bases for table in _tables(base)] + own


@cache
def load(name: str) -> Layer:
    """`errors` and `consequences` name rules that become errors; `warnings` are just turned on."""
    tables = _tables(name)
    if not tables:
        hint = suggestion(name, names()) or f"; there are {', '.join(names())}"
        raise ConfigError(f"unknown profile {quote(name)}{hint}")
    consequences = {
        registry.find_rule(rule).code: text
        for table in tables
        for rule, text in table.get("consequences", {}).items()
    }
    errors = [*consequences, *(rule for table in tables for rule in table.get("errors", ()))]
    warnings = [rule for table in tables for rule in table.get("warnings", ())]
    return Layer(
        extend_select=errors + warnings,
        severity=dict.fromkeys(errors, "error"),
        consequences=consequences,
    )
