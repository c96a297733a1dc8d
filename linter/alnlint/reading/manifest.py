"""Reads checksum manifests: a folder's MD5SUM or SHA256SUMS, or X.md5 beside a file X."""

import os
import re
from collections.abc import Callable
from typing import IO, NamedTuple

from alnlint.findings import WHOLE_FILE, Finding, Place
from alnlint.reading.damage import DamageError
from alnlint.reading.foreign import foreign_text
from alnlint.reading.reader import Reader
from alnlint.reading.unchanged import open_unchanged
from alnlint.scanning.explain import explain
from alnlint.scanning.grammar import Grammar, Section
from alnlint.scanning.parsed import Parsed

_SECTIONS = {
    "line": Section("line", {"signature_start": "signature"}),
    "signature": Section("signature", {"signature_end": "line"}),
}
GRAMMAR = Grammar("checksums", ["line", "signature"], _SECTIONS)
# By their names in hashlib.
_DIGITS = {"md5": 32, "sha1": 40, "sha224": 56, "sha256": 64, "sha384": 96, "sha512": 128}
_ALGORITHM = f"(?P<algorithm>{'|'.join(_DIGITS)})"
_FOLDER_MANIFEST = re.compile(rf"{_ALGORITHM}sums?(\.txt)?", re.I)
_FILE_MANIFEST = re.compile(rf"(?P<subject>.+)\.{_ALGORITHM}(sums?)?(\.txt)?", re.I | re.S)
_LONGEST_LINE = 1 << 16
_ESCAPES = {b"n": b"\n", b"r": b"\r"}


class Entry(NamedTuple):
    name: str
    key: str  # see `file_key`
    algorithm: str
    checksum: str
    name_place: Place
    checksum_place: Place


class Manifest(NamedTuple):
    path: str
    entries: list[Entry]
    faults: list[Finding]
    covers_folder: bool  # it is meant to list every file, and not just the one it is named after
    subject_key: str | None  # the `file_key` of the file that it is named after


def file_key(path: str | os.PathLike[str]) -> str:
    """The same for every spelling of a path. A link keeps its own name."""
    folder, name = os.path.split(os.path.abspath(path))
    return os.path.join(os.path.realpath(folder), name)


def _match_name(path: str) -> re.Match[str] | None:
    name = os.path.basename(path)
    return _FOLDER_MANIFEST.fullmatch(name) or _FILE_MANIFEST.fullmatch(name)


def is_manifest(path: str) -> bool:
    return _match_name(path) is not None


def algorithm_of(path: str) -> str:
    """The one that a manifest's name gives. Its lines may name others."""
    named = _match_name(path)
    assert named is not None
    return named["algorithm"].lower()


def read_text(stream: IO[bytes]) -> tuple[bytes, DamageError | None]:
    reader = Reader(stream)
    return b"".join(reader.text(_LONGEST_LINE)[1]), reader.damage


def read_manifest(path: str) -> Manifest | None:
    with open_unchanged(path) as stream:
        text, damage = read_text(stream)
    return parse_manifest(path, text, damage, os.path.lexists)


def parse_manifest(
    path: str, text: bytes, damage: DamageError | None, exists: Callable[[str], bool]
) -> Manifest | None:
    """None for a file X.md5 that is something else: it lists nothing, and X is not there."""
    named = _match_name(path)
    assert named is not None
    folder, subject = os.path.dirname(path), named.groupdict().get("subject")
    lines = GRAMMAR.parse_lines(text, "line")
    faults = [explain(lines, index) for index in (~lines.sound).nonzero()[0].tolist()]
    entries, listed = [], lines.of("entry", "tagged_entry")
    has_subject = bool(subject and exists(os.path.join(folder, subject)))
    for index in range(len(listed)):
        names = _possible_names(listed, index)
        # A sum that was taken in another folder, or of a pipe, is still that of the file beside it.
        if subject and len(listed) == 1 and (has_subject or not names):
            is_same = any(os.path.basename(name) == subject for name in names)
            names = [subject] if is_same else [*names, subject]
        names.sort(key=lambda name: not exists(os.path.join(folder, name)))
        entry = _entry(listed, index, algorithm_of(path), folder, names)
        if isinstance(entry, Entry):
            entries.append(entry)
        else:
            faults.append(entry)

    if subject and not has_subject and not entries:
        return None
    if damage:
        faults.append(Finding(WHOLE_FILE, damage.message))
    elif foreign := foreign_text(text):
        faults = [Finding(WHOLE_FILE, f"this file is {foreign.kind}, not a manifest", foreign.help)]
    elif not entries and not faults:
        faults = [Finding(WHOLE_FILE, "the manifest lists no file")]
    # `md5sum * > MD5SUM` lists the manifest itself, with a sum that cannot be right.
    entries = [entry for entry in entries if entry.key != file_key(path)]
    return Manifest(
        path,
        entries,
        faults,
        covers_folder=not subject or len(entries) > 1,
        subject_key=file_key(os.path.join(folder, subject)) if subject else None,
    )


def _possible_names(lines: Parsed, index: int) -> list[str]:
    """The name as `md5sum -c` reads it, and then as other writers may have meant it."""
    if lines.kind(index) == "tagged_entry":
        names = [lines["TAGGED_NAME"].raw(index).removesuffix(b")")]
    else:
        mode, name = lines["MODE"].raw(index), lines["NAME"].raw(index)
        # If the first line has no mode, a later line's blank or star is part of its name.
        names = [name, mode + name] if lines["MODE"].present[0] else [mode + name, name]
        names.append(name.strip(b" \t").removeprefix(b"*"))
    if lines["ESCAPED"].present[index]:
        names = [re.sub(rb"\\(.)", lambda m: _ESCAPES.get(m[1], m[1]), name) for name in names]
    return [os.fsdecode(name) for name in names if name.strip()]


def _entry(
    lines: Parsed, index: int, algorithm: str, folder: str, names: list[str]
) -> Entry | Finding:
    checksum, is_tagged = lines["CHECKSUM"], lines.kind(index) == "tagged_entry"
    if is_tagged:
        algorithm = lines["ALGORITHM"].text(index).lower().replace("2-", "")
    if checksum.length[index] != _DIGITS[algorithm]:
        message = f"a checksum must be {_DIGITS[algorithm]} hexadecimal digits"
        return Finding(checksum.place(index), f"{message}, found {checksum.length[index]}")
    if not names:
        return Finding(lines.place(index), "a file name must follow the checksum")
    name = names[0]
    field = lines["TAGGED_NAME" if is_tagged else "NAME"]
    return Entry(
        name=name,
        key=file_key(os.path.join(folder, name)),
        algorithm=algorithm,
        checksum=checksum.text(index).lower(),
        name_place=(field if field.present[index] else lines).place(index),
        checksum_place=checksum.place(index),
    )
