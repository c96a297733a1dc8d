"""Decides a file's format: by its content, then by its name."""

from pathlib import PurePath
from typing import Any, NamedTuple

from alnlint.checking import registry
from alnlint.checking.format import Format, Likeness
from alnlint.reading.codecs import split_suffix
from alnlint.reading.foreign import Foreign, foreign_binary, foreign_text


class Identity(NamedTuple):
    """What a file is meant to be, and what it is instead if it does not fit."""

    format: Format[Any] | None
    fits: bool
    instead: Foreign | None = None


def expected_format(path: str, forced: str | None) -> Format[Any] | None:
    name = split_suffix(PurePath(path).name)[0].lower()
    candidates = [format for format in registry.formats() if forced in (None, format.name)]
    fallback = candidates[0] if forced else None
    return next((format for format in candidates if format.claims(name)), fallback)


def identify(path: str, forced: str | None, signature: bytes, head: bytes) -> Identity:
    expected = expected_format(path, forced)
    if foreign := foreign_binary(signature):
        return Identity(expected, False, foreign)
    if not head.strip():
        return Identity(expected, expected is not None)
    likeness = expected.recognise(head) if expected else Likeness.NO
    if likeness is not Likeness.SURE and not (expected and expected.is_companion):
        for format in registry.formats():
            if format.recognise(head) is Likeness.SURE:
                if forced in (None, format.name):
                    return Identity(format, True)
                return Identity(expected, False, Foreign(format.title, "check --format"))
    if likeness is not Likeness.SURE:
        foreign = foreign_text(head) or (expected.impostor(head) if expected else None)
    return Identity(expected, likeness is not Likeness.NO and not foreign, foreign)
