"""Profiles: TOML files in the `profiles` folder of a rule package. Those of one name add up."""

from functools import cache
from pathlib import Path
from typing import Any

from alnlint.config.layer import Layer
from alnlint.errors import ConfigError
from alnlint.framework import registry
from alnlint.wording import quote, suggestion

_KEYS = {"extends": list, "errors": list, "warnings": list, "consequences": dict}


@cache
def _files() -> list[Path]:
    return [
        file
        for package in registry.rule_packages()
        for folder in getattr(package, "__path__", ())
        for file in sorted(Path(folder, "profiles").glob("*.toml"))
    ]


def names() -> list[str]:
    return sorted({file.stem for file in _files()})


def _table(file: Path) -> dict[str, Any]:
    """A plug-in's profile may be faulty, and the path then shows whose it is."""
    import tomllib

    try:
        table = tomllib.loads(file.read_text("utf-8"))
        for key, values in table.items():
            if key not in _KEYS or not isinstance(values, _KEYS[key]):
                raise ConfigError(f"{quote(key)} is not a list or table that a profile has")
            if key != "extends":
                registry.codes_of(values)
            elif unknown := set(values) - set(names()):
                raise ConfigError(f"unknown profile {quote(min(unknown))}")
    except ValueError as error:
        raise ConfigError(f"{file}: {error}") from None
    return table


def _tables(name: str, extending: tuple[str, ...] = ()) -> list[dict[str, Any]]:
    """A profile's own files, after those of the profiles that it `extends`."""
    own = [_table(file) for file in _files() if file.stem == name and name not in extending]
    bases = [base for table in own for base in table.get("extends", ())]
    return [table for base in bases for table in _tables(base, (*extending, name))] + own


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
