"""The names by which tables and companions find each other."""

import re
from pathlib import Path

from alnlint.framework.neighbours import SUFFIXES, split_suffix

IDMAP_NAME = "idmap.tsv"
_TABLE_NAME = re.compile(r"features?-(.+)\.tsv", re.I)


def plain_name(file: Path) -> str:
    return split_suffix(file.name)[0]


def paths_for(file: Path, name: str) -> list[Path]:
    """Where a file of this name in the same folder may be, compressed or not."""
    return [file.parent / (name + suffix) for suffix in ("", *SUFFIXES)]


def beside(file: Path, name: str) -> Path | None:
    return next((path for path in paths_for(file, name) if path.is_file()), None)


def companion_names(file: Path) -> list[str]:
    """The files that belong with a table or an ID map."""
    name = plain_name(file)
    if name.lower() == IDMAP_NAME:
        return [f"{name}.idx"]
    shared = [IDMAP_NAME, f"{IDMAP_NAME}.idx"] if chromosome_of(name) else []
    return [f"{name}.idx", f"{name}.ranges", *shared]


def companions_of(file: Path) -> list[Path]:
    return [found for name in companion_names(file) if (found := beside(file, name))]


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


def neighbours_of(file: Path) -> list[Path]:
    """All that a rule may look at for this file, whichever of the four kinds it is."""
    name, names = plain_name(file).lower(), companion_names(file)
    if name.endswith((".idx", ".ranges")):
        names.append(indexed_name(file))
    tables = tables_beside(file).values() if name.startswith(IDMAP_NAME) else ()
    return [*(path for each in names for path in paths_for(file, each)), *tables]
