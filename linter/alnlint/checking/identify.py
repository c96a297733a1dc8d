"""Decides a file's format, by its content and then by its name, or that it is to be skipped."""

import os
import re
from typing import Any, NamedTuple

from alnlint.framework import registry
from alnlint.framework.format import Format, Identity, Likeness
from alnlint.reading.codecs import split_suffix
from alnlint.reading.foreign import (
    Foreign,
    binary_junk,
    foreign_binary,
    foreign_text,
    has_archive_name,
)
from alnlint.reading.source import Source

_README = re.compile(r"0*_?readme(?![a-z])")


class FormatChoice(NamedTuple):
    """What the user has said about a file's format."""

    name: str | None = None  # from --format
    # The file was found in a folder, or named with --skip-unknown. `name` then selects which
    # files to check, and does not force a format on this one.
    may_skip: bool = False
    from_grammar: Format[Any] | None = None  # from --grammar; any text is then in this format

    @property
    def forced(self) -> str | None:
        return None if self.may_skip else self.name

    def expected(self, path: str) -> Format[Any] | None:
        return self.from_grammar or expected_format(path, self.forced)

    def identify(self, path: str, signature: bytes, head: bytes) -> Identity:
        if not self.from_grammar:
            return identify(path, self.forced, signature, head)
        foreign = foreign_binary(signature) or binary_junk(head)
        return Identity(self.from_grammar, not foreign, foreign)

    def reason_to_skip(self, source: Source, format: Format[Any] | None, head: bytes) -> str | None:
        """`format` is what the file has turned out to be."""
        # README.maf is among the files of `*.maf`, so it is passed over even if it is named.
        is_named = self.forced or self.from_grammar
        if not is_named and _is_readme(source.path, format, head):
            return "not in a known format"
        # What is named as an archive and is in no format is a failed download.
        if not self.may_skip or (not format and has_archive_name(source.path)):
            return None
        if format and self.name in (None, format.name):
            file = source.file
            if not (file and file.is_file()) or format.is_ours(file):
                return None
        return f"not {self.name or 'in a known format'}"


def _plain_name(path: str) -> str:
    return split_suffix(os.path.basename(path))[0].lower()


def _is_readme(path: str, format: Format[Any] | None, head: bytes) -> bool:
    """Its text may well quote lines of the format, so only a sure start makes it data."""
    if not _README.match(_plain_name(path)):
        return False
    format = format or format_sharing_name(path)
    return format is not None and format.recognise(head) is not Likeness.SURE


def expected_format(path: str, forced: str | None) -> Format[Any] | None:
    name = _plain_name(path)
    if not forced:
        return next((each for each in registry.formats_to_try(name) if each.claims(name)), None)
    candidates = [format for format in registry.formats() if format.name == forced]
    return next((format for format in candidates if format.claims(name)), candidates[0])


def format_sharing_name(path: str) -> Format[Any] | None:
    name = _plain_name(path)
    return next((format for format in registry.formats() if format.shares_name(name)), None)


def identify(path: str, forced: str | None, signature: bytes, head: bytes) -> Identity:
    expected = expected_format(path, forced)
    sharing = None if expected else format_sharing_name(path)
    if sharing and sharing.takes_shared_name(signature, head):
        expected = sharing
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
        foreign = foreign_text(head)
        if expected:
            foreign = foreign or expected.impostor(head) or binary_junk(head)
    return Identity(expected, likeness is not Likeness.NO and not foreign, foreign)
