"""Reads MD5SUM manifests."""

import os
import re
from typing import NamedTuple

from alnlint.findings import WHOLE_FILE, Finding, Place
from alnlint.reading.reader import Reader
from alnlint.reading.unchanged import open_unchanged
from alnlint.scanning.explain import explain
from alnlint.scanning.grammar import Grammar
from alnlint.scanning.parsed import Parsed

GRAMMAR = Grammar("md5sum", ["line"])
_NAMES = ("md5sum", "md5sums", "md5sum.txt", "md5sums.txt")
_LONGEST_LINE = 1 << 16
_ESCAPES = {b"n": b"\n", b"r": b"\r"}


class Entry(NamedTuple):
    name: str
    key: str
    md5: str
    name_place: Place
    md5_place: Place


class Manifest(NamedTuple):
    path: str
    entries: list[Entry]
    faults: list[Finding]


def file_key(path: str | os.PathLike[str]) -> str:
    """The same for every spelling of a path. A link keeps its own name."""
    folder, name = os.path.split(os.path.abspath(path))
    return os.path.join(os.path.realpath(folder), name)


def is_manifest(path: str) -> bool:
    return os.path.basename(path).lower() in _NAMES


def read_manifest(path: str) -> Manifest:
    with open_unchanged(path) as stream:
        reader = Reader(stream)
        lines = GRAMMAR.parse_lines(b"".join(reader.text(_LONGEST_LINE)[1]), "line")
    faults = [explain(lines, index) for index in (~lines.sound).nonzero()[0].tolist()]
    if reader.damage:
        faults.append(Finding(WHOLE_FILE, reader.damage.message))
    sound = lines.of("entry")
    entries = [_entry(sound, index, os.path.dirname(path)) for index in range(len(sound))]
    # `md5sum * > MD5SUM` lists the manifest itself, with a sum that cannot be right.
    return Manifest(path, [entry for entry in entries if entry.key != file_key(path)], faults)


def _entry(lines: Parsed, index: int, folder: str) -> Entry:
    if lines["NAME"].present[index]:
        raw, place = lines["NAME"].raw(index).rstrip(b" \t"), lines["NAME"].place(index)
    else:
        raw, place = (
            lines["BSD_NAME"].raw(index).rpartition(b")")[0],
            lines["BSD_NAME"].place(index),
        )
    if lines["ESCAPED"].present[index]:
        raw = re.sub(rb"\\(.)", lambda match: _ESCAPES.get(match[1], match[1]), raw)
    name, md5 = os.fsdecode(raw), lines["CHECKSUM"]
    key = file_key(os.path.join(folder, name))
    return Entry(name, key, md5.text(index).lower(), place, md5.place(index))
