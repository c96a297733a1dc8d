"""What Ensembl's file and folder names say about their content."""

import os
import re
from typing import NamedTuple

from alnlint.framework.neighbours import split_suffix

from ...emf.model.grammar import Subformat

_RELEASE = r"(?P<release>[0-9]+)"
_REGION = r"(?P<region>.+)"
_CHUNK = r"_(?P<chunk>[0-9]{1,9})"
_MULTIPLE_SET = r"(?P<set>[0-9]+_[\w-]+\.[A-Za-z][\w-]*)"
_PAIRWISE_SET = r"(?P<set>.+\.v\..+?\.(?i:\w*(lastz|blat|cactus)\w*))"
_GENE_DUMP = rf"Compara\.{_RELEASE}\..+\.(?P<kind>aln|nh|nhx)"
_PATTERNS = {
    rf"[A-Za-z]\w+\..+\.{_RELEASE}\.resequencing\.{_REGION}": Subformat.RESEQUENCING,
    _GENE_DUMP: Subformat.GENE,
    rf"Compara\.\w+_trees\.{_RELEASE}": Subformat.GENE,
    rf"Compara(\.{_RELEASE})?\.[\w-]*[A-Za-z][\w-]*\.{_REGION}": Subformat.COMPARA,
    rf"{_MULTIPLE_SET}\.{_REGION}": Subformat.COMPARA,
    rf"{_PAIRWISE_SET}\.{_REGION}": Subformat.COMPARA,
}
_METHODS = {"extended": "extended|low.coverage", "epo": "epo", "pecan": "pecan", "lastz": "lastz"}
_FORMAT_WORD = re.compile(r"(?<![a-z])(emf|maf)(?![a-z])", re.I)
# Such as `all`, `other` or `primary_assembly`, unlike `X`, `MT`, `chrUn` or `XVIII`.
_NO_ONE_SEQUENCE = re.compile(r"all|(?!chr[A-Z])[a-z][A-Za-z_]{4,}")


class Named(NamedTuple):
    subformat: Subformat
    release: int | None
    region: str | None  # it may end in a chunk's number
    chunk: int | None
    set_name: str | None  # such as `44_mammals.epo`; older names have none

    @property
    def is_pairwise(self) -> bool:
        """Ensembl's pairwise alignments are published as MAF only."""
        return ".v." in (self.set_name or "")

    @property
    def is_one_sequence(self) -> bool:
        names = _plain_spellings(self.region or "")
        return bool(names) and not any(map(_NO_ONE_SEQUENCE.fullmatch, names))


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
            release, region, set_name = map(match.groupdict().get, ("release", "region", "set"))
            number = chunk.number if (chunk := chunk_of(path)) else None
            return Named(subformat, int(release) if release else None, region, number, set_name)
    return None


def dump_kind(path: str) -> str | None:
    """`aln`, `nh` or `nhx`, if the file is named as a dump of gene trees."""
    match = re.fullmatch(_GENE_DUMP, stem_of(path))
    return match["kind"] if match and extension_of(path) == "emf" else None


def method_in(text: str) -> str | None:
    """The method that the name of a set gives, in a file's name or in a comment."""
    found = (m for m, words in _METHODS.items() if re.search(rf"(?i)(?<![a-z])({words})", text))
    return next(found, None)


def is_set_name(name: str) -> bool:
    """Whether a folder is named as Ensembl names that of a set, with nothing added."""
    is_known = re.search(rf"\.(epo_)?({'|'.join(_METHODS.values())})(_net)?$", name)
    return bool(is_known) and any(re.fullmatch(p, name) for p in (_MULTIPLE_SET, _PAIRWISE_SET))


def chunk_of(path: str) -> Chunk | None:
    match = re.fullmatch(rf"(?P<series>.+){_CHUNK}", stem_of(path))
    return Chunk(match["series"], int(match["chunk"])) if match else None


def _plain_spellings(region: str) -> list[str]:
    whole = [region, region.partition(".")[2]]
    unchunked = [re.sub(rf"{_CHUNK}$", "", name) for name in whole]
    return [name for name in (*whole, *unchunked) if name]


def region_spellings(region: str) -> list[str]:
    """The sequence names that a file name's region may stand for.

    `chromosome.chr4_2` may be `chr4_2`, `chr4`, `4_2` or `4`, or have all that as its name.
    """
    names = _plain_spellings(region)
    bare = [name.removeprefix("chr") for name in names]
    return list(dict.fromkeys([*names, *bare, *(f"chr{name}" for name in bare)]))


def folder_pair(folder: str) -> str:
    """A key that is equal for `release/emf/SET` and `release/maf/SET`."""
    return _FORMAT_WORD.sub("*", os.path.abspath(folder))


def set_of(path: str) -> tuple[str, str]:
    """A key that is equal for the files of one alignment set, in either format."""
    named, parts = read_name(path), stem_of(path).split(".")
    name = named.set_name if named and named.set_name else ".".join(parts[:-1][:2])
    return folder_pair(os.path.dirname(path)), name


def twin_key(path: str) -> tuple[str, str]:
    """A key that is equal for an EMF file and the MAF file that was made from it."""
    return folder_pair(os.path.dirname(path)), stem_of(path)
