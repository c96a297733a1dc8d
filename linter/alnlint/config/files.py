"""Finds and reads config files."""

import tomllib
from pathlib import Path
from typing import Any

from alnlint.config.layer import Layer
from alnlint.errors import ConfigError, describe_os_error
from alnlint.wording import escape

NAMES = ("alnlint.toml", "pyproject.toml")


def config_in(folder: Path) -> Layer | None:
    for file in (folder / name for name in NAMES):
        try:
            # Another tool's broken pyproject.toml is no business of ours.
            is_ours = file.is_file() and (file.name == NAMES[0] or b"alnlint" in file.read_bytes())
        except OSError:
            continue
        if is_ours and (table := _table(file)) is not None:
            return _layer(file, table)
    return None


def read_config(file: Path) -> Layer:
    table = _table(file)
    if table is None:
        raise ConfigError(f"{escape(str(file))}: there is no [tool.alnlint] table")
    return _layer(file, table)


def _table(file: Path) -> Any:
    try:
        document = tomllib.loads(file.read_text("utf-8-sig"))
    except OSError as error:
        raise ConfigError(f"{escape(str(file))}: {describe_os_error(error)}") from None
    except (ValueError, RecursionError) as error:
        raise ConfigError(f"{escape(str(file))}: not valid TOML: {escape(str(error))}") from None
    tools = document.get("tool")
    if isinstance(tools, dict) and "alnlint" in tools:
        return tools["alnlint"]
    return None if file.name == NAMES[1] else document


def _layer(file: Path, table: Any) -> Layer:
    from alnlint.config.model import validate

    try:
        if not isinstance(table, dict):
            raise ConfigError("tool.alnlint must be a table")
        return Layer(root=file.absolute().parent, **validate(table))
    except ConfigError as error:
        raise ConfigError(f"{escape(str(file))}: {error}") from None
