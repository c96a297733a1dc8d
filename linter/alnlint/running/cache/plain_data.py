"""Turns values into plain data for JSON, and back.

JSON's own scalars stay as they are. Anything else becomes a list that starts with a tag:

    Place(3, 1, 5)  ->  ["alnlint.findings.Place", 3, 1, 5, null, null]

A named tuple, dataclass or enum is taken apart by its fields, so a new field needs nothing here.
Decoding looks a tag up in a fixed table and fills in fields. It imports nothing, and runs no
constructor of such a class.
"""

import io
import sys
from base64 import b64decode, b64encode
from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import fields, is_dataclass, replace
from enum import Enum
from pathlib import Path
from typing import Any

import numpy as np

from alnlint.diagnostics import Fix
from alnlint.reading import codecs

_SCALARS = (type(None), bool, int, float, str)
_COLLECTIONS = {kind.__name__: kind for kind in (list, tuple, set, frozenset)}
_CODECS = {each.name: each for each in vars(codecs).values() if isinstance(each, codecs.Codec)}


class NotPlainError(Exception):
    """A value is of a kind that cannot be written down."""


def _pairs(parts: list[Any]) -> dict[Any, Any]:
    return dict(zip(parts[::2], parts[1::2], strict=True))


def _array_bytes(array: Any) -> bytes:
    np.save(stream := io.BytesIO(), array, allow_pickle=False)
    return stream.getvalue()


def _array(parts: list[Any]) -> Any:
    return np.load(io.BytesIO(parts[0]), allow_pickle=False)


_BUILDERS: dict[str, Callable[[list[Any]], Any]] = {
    **_COLLECTIONS,
    "dict": _pairs,
    "Counter": lambda parts: Counter(_pairs(parts)),
    "bytes": lambda parts: b64decode(parts[0]),
    "path": lambda parts: Path(parts[0]),
    "codec": lambda parts: _CODECS[parts[0]],
    "array": _array,
    "number": lambda parts: _array(parts)[()],
}


def _is_record(kind: type) -> bool:
    is_named_tuple = issubclass(kind, tuple) and hasattr(kind, "_fields")
    return is_named_tuple or is_dataclass(kind) or issubclass(kind, Enum)


class PlainData:
    def __init__(self, packages: Collection[str]) -> None:
        """It knows the records of those modules in the packages that have been imported by now."""
        self._classes: dict[str, Any] = {
            f"{name}.{kind.__qualname__}": kind
            for name, module in list(sys.modules.items())
            if name.partition(".")[0] in packages
            for kind in list(vars(module).values())
            if isinstance(kind, type) and kind.__module__ == name and _is_record(kind)
        }
        self._tags = {kind: tag for tag, kind in self._classes.items()}

    def encode(self, value: Any) -> Any:
        """The same in every process. Raises NotPlainError."""
        if type(value) in _SCALARS:
            return value
        tag, parts = self._take_apart(value)
        encoded = map(self.encode, parts)
        return [tag, *(sorted(encoded, key=repr) if tag in ("set", "frozenset") else encoded)]

    def decode(self, data: Any) -> Any:
        """Data that `encode` did not make may raise any exception."""
        if type(data) in _SCALARS:
            return data
        tag, parts = data[0], [self.decode(part) for part in data[1:]]
        if tag in _BUILDERS:
            return _BUILDERS[tag](parts)
        kind = self._classes[tag]
        if issubclass(kind, Enum):
            return kind.__members__[parts[0]]
        if issubclass(kind, tuple):
            return tuple.__new__(kind, parts)
        record = object.__new__(kind)
        for field, part in zip(fields(kind), parts, strict=True):
            object.__setattr__(record, field.name, part)
        return record

    def _take_apart(self, value: Any) -> tuple[str, Iterable[Any]]:
        kind = type(value)
        if kind is codecs.Codec:
            return "codec", [value.name]
        if kind is Fix:  # only --fix calls its functions, and that uses no cache
            value = replace(value, rebuild=None, sort_keys=None)
        if tag := self._tags.get(kind):
            if isinstance(value, Enum):
                return tag, [value.name]
            is_tuple = isinstance(value, tuple)
            return tag, value if is_tuple else [getattr(value, each.name) for each in fields(kind)]
        if kind in _COLLECTIONS.values():
            return kind.__name__, value
        if kind in (dict, Counter):
            return kind.__name__, [part for pair in value.items() for part in pair]
        if kind is bytes:
            return "bytes", [b64encode(value).decode()]
        if isinstance(value, Path):
            return "path", [str(value)]
        if isinstance(value, np.ndarray | np.generic) and not value.dtype.hasobject:
            return "array" if isinstance(value, np.ndarray) else "number", [_array_bytes(value)]
        raise NotPlainError(f"a {kind.__module__}.{kind.__qualname__} is not plain data")
