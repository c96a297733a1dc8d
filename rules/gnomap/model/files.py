"""The names by which tables and companions find each other."""

import re
from pathlib import Path

from alnlint.framework.neighbours import SUFFIXES, split_suffix

IDMAP_NAME = "idmap.tsv"
_TABLE_NAME = re.compile(r"features?-(.+)\.tsv", re.I)


def plain_name(file: Path) -> str:
    return split_suffix(file.name)[0]


def beside(file: Path, name: str) -> Path | None:
    """The file of this name in the same folder, compressed or not."""
    candidates = (file.parent / (name + suffix) for suffix in ("", *SUFFIXES))
    return next((candidate for candidate in candidates if candidate.is_file()), None)


def indexed_name(companion: Path) -> str:
    return plain_name(companion).rpartition(".")[0]


def chromosome_of(name: str) -> str | None:
    match = _TABLE_NAME.fullmatch(name)
    return match[1] if match else None


def tables_beside(file: Path) -> dict[str, Path]:
    """By chromosome."""
    siblings = sorted(file.parent.glob("[fF][eE][aA]*-*"), reverse=True)
    named = ((chromosome_of(plain_name(sibling)), sibling) for sibling in siblings)
    return {chromosome: table for chromosome, table in named if chromosome and table.is_file()}
