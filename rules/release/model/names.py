"""What Ensembl's file and folder names say about their content."""

import os
import re
from typing import NamedTuple

from alnlint.framework.neighbours import split_suffix

from ...emf.model.grammar import Subformat

_RELEASE = r"(?P<release>[0-9]+)"
_REGION = r"(?P<region>.+)"
_CHUNK = r"_(?P<chunk>[0-9]{1,9})"
_PATTERNS = {
    rf"[A-Za-z]\w+\..+\.{_RELEASE}\.resequencing\.{_REGION}": Subformat.RESEQUENCING,
    rf"Compara\.{_RELEASE}\..+\.(aln|nh|nhx)": Subformat.GENE,
    rf"Compara\.\w+_trees\.{_RELEASE}": Subformat.GENE,
    rf"Compara(\.{_RELEASE})?\.[\w-]*[A-Za-z][\w-]*\.{_REGION}": Subformat.COMPARA,
    rf"[0-9]+_[\w-]+\.[A-Za-z][\w-]*\.{_REGION}_[0-9]+": Subformat.COMPARA,
}
# Ensembl's pairwise alignments are published as MAF only.
_PAIRWISE = rf".+\.v\..+\.[A-Za-z][\w-]*\..+{_CHUNK}"
_FORMAT_WORD = re.compile(r"(?<![a-z])(emf|maf)(?![a-z])", re.I)
# Such as `other` or `primary_assembly`, unlike `X`, `MT`, `chrUn` or `XVIII`.
_NO_ONE_SEQUENCE = re.compile(r"(?!chr[A-Z])[a-z][A-Za-z_]{4,}")


class Named(NamedTuple):
    subformat: Subformat
    release: int | None
    region: str | None  # it may end in a chunk's number


class Chunk(NamedTuple):
    series: str  # the name without the number
    number: int


def _stem_and_extension(path: str) -> tuple[str, str]:
    return os.path.splitext(split_suffix(os.path.basename(path))[0])


def stem_of(path: str) -> str:
    """`a/44_mammals.epo.1_1.emf.gz` gives `44_mammals.epo.1_1`."""
    return _stem_and_extension(path)[0]


def extension_of(path: str) -> str:
    """`emf` for `a.emf` and for `a.emf.gz`."""
    return _stem_and_extension(path)[1][1:].lower()


def read_name(path: str) -> Named | None:
    """None if the name follows none of the patterns for EMF files and their MAF twins."""
    stem = stem_of(path)
    for pattern, subformat in _PATTERNS.items():
        if (match := re.fullmatch(pattern, stem)) and extension_of(path) in ("emf", "maf"):
            release, region = map(match.groupdict().get, ("release", "region"))
            return Named(subformat, int(release) if release else None, region)
    return None


def is_alignment_dump(path: str) -> bool:
    """Whether the file is named as part of a multiple or pairwise genome alignment."""
    if named := read_name(path):
        return named.subformat is Subformat.COMPARA
    return bool(re.fullmatch(_PAIRWISE, stem_of(path)))


def chunk_of(path: str) -> Chunk | None:
    match = re.fullmatch(rf"(?P<series>.+){_CHUNK}", stem_of(path))
    return Chunk(match["series"], int(match["chunk"])) if match else None


def region_spellings(region: str) -> list[str]:
    """The sequence names that a file name's region may stand for; none if it is a group of them.

    `chromosome.chr4_2` may be `chr4_2`, `chr4`, `4_2` or `4`, or have all that as its name.
    """
    whole = [region, region.partition(".")[2]]
    unchunked = [re.sub(rf"{_CHUNK}$", "", name) for name in whole]
    if any(_NO_ONE_SEQUENCE.fullmatch(name) for name in unchunked):
        return []
    names = [name for name in (*whole, *unchunked) if name]
    bare = [name.removeprefix("chr") for name in names]
    return list(dict.fromkeys([*names, *bare, *(f"chr{name}" for name in bare)]))


def folder_pair(folder: str) -> str:
    """A key that is equal for `release/emf/SET` and `release/maf/SET`."""
    return _FORMAT_WORD.sub("*", os.path.abspath(folder))


def set_of(path: str) -> tuple[str, str]:
    """A key that is equal for the files of one alignment set, in either format."""
    parts = stem_of(path).split(".")
    return folder_pair(os.path.dirname(path)), ".".join(parts[:-1][:2])


def twin_key(path: str) -> tuple[str, str]:
    """A key that is equal for an EMF file and the MAF file that was made from it."""
    return folder_pair(os.path.dirname(path)), stem_of(path)
