"""Finds and reads config files."""

import os
from pathlib import Path
from typing import Any

from alnlint.config.layer import Layer
from alnlint.errors import ConfigError, describe_os_error
from alnlint.reading.normalise import SavedForm, note_encoding
from alnlint.wording import escape

_SHARED_NAME = "pyproject.toml"
NAMES = ("alnlint.toml", ".alnlint.toml", _SHARED_NAME)  # the first one found counts


def config_in(folder: Path) -> Layer | None:
    """A config that cannot be read is an error: passing over it would lose its `fail-on`."""
    for file in filter(os.path.lexists, (folder / name for name in NAMES)):
        if not os.path.isfile(file):
            kind = "not a regular file" if os.path.exists(file) else "a link that leads nowhere"
            raise ConfigError(f"{escape(str(file))}: this is {kind}")
        # Another tool's broken pyproject.toml is no business of ours.
        is_ours = file.name != _SHARED_NAME or b"alnlint" in _content(file).replace(b"\0", b"")
        if is_ours and (table := _table(file)) is not None:
            return _layer(file, table)
    return None


def read_config(file: Path) -> Layer:
    table = _table(file)
    if table is None:
        raise ConfigError(f"{escape(str(file))}: there is no [tool.alnlint] table")
    return _layer(file, table)


def _content(file: Path) -> bytes:
    try:
        return file.read_bytes()
    except OSError as error:
        raise ConfigError(f"{escape(str(file))}: {describe_os_error(error)}") from None


def _text(file: Path) -> str:
    content, saved = _content(file), SavedForm()
    note_encoding(content, saved)
    try:
        return content[len(saved.mark) :].decode(saved.wide_encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        message = f"line {line} is not {error.encoding.upper()} text; save the file as UTF-8"
        raise ConfigError(f"{escape(str(file))}: {message}") from None


def _table(file: Path) -> Any:
    import tomllib

    text = _text(file)
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise ConfigError(f"{escape(str(file))}: not valid TOML: {escape(str(error))}") from None
    tools = document.get("tool")
    if isinstance(tools, dict) and "alnlint" in tools:
        return tools["alnlint"]
    return None if file.name == _SHARED_NAME else document


def _layer(file: Path, table: Any) -> Layer:
    from alnlint.config.model import validate

    try:
        if not isinstance(table, dict):
            raise ConfigError("tool.alnlint must be a table")
        return Layer(root=file.absolute().parent, file=file, **validate(table))
    except ConfigError as error:
        raise ConfigError(f"{escape(str(file))}: {error}") from None
