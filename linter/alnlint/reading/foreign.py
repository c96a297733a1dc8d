"""Kinds of file that end up under an alignment's name by mistake."""

import re
from typing import NamedTuple

from alnlint.reading.codecs import sniff


class Foreign(NamedTuple):
    kind: str
    help: str | None = None
    is_data: bool = False  # text in another format, which somebody may have meant to put there


_UNPACK = "unpack it first"
_BY_SIGNATURE = {
    rb"\x01\0\0\0.{36} EMF": Foreign("a Windows metafile (a picture)"),
    rb"PK\x03\x04": Foreign("a zip archive or an office document", _UNPACK),
    rb".{257}ustar[\0 ]": Foreign("a tar archive", _UNPACK),
    rb"\x89HDF": Foreign("an HDF5 file"),
    rb"\x89PNG": Foreign("a PNG picture"),
    rb"%PDF-": Foreign("a PDF document"),
    rb"BAM\x01": Foreign("a BAM file"),
    rb"\xeb\xf2\x89\x87": Foreign("a bigBed or bigMaf file"),
    rb"\xd0\xcf\x11\xe0": Foreign("an office document"),
}
_BY_TEXT = {
    rb"(?i)\s*<(!doctype html|html|head|body|title|h1)": Foreign(
        "an HTML page", "the download probably failed, and the server's error page was saved"
    ),
    rb"\s*<(\?xml|Error>)": Foreign("an XML document", "it may be a server's error message"),
    rb"(?i)(([45]\d\d:? [a-z :]+|not found|forbidden|unauthorized|access denied)\.?\s*\Z"
    rb'|\{\s*"(error|message|detail)")': Foreign("a server's error message", "the download failed"),
    rb"version https://git-lfs": Foreign("a Git LFS pointer", "run `git lfs pull`"),
    rb"(/|[./]*git/)annex/objects/": Foreign("a git-annex pointer", "run `git annex get`"),
    rb"\s*>[^\n]*\n[A-Za-z*.-]+[ \t]*(\n|$)": Foreign("FASTA", is_data=True),
    rb"@[^\n]*\n[A-Za-z]+\n\+": Foreign("FASTQ", is_data=True),
    rb"##fileformat=VCF": Foreign("VCF", is_data=True),
    rb"##gff-version": Foreign("GFF", is_data=True),
}


def _first_match(patterns: dict[bytes, Foreign], data: bytes) -> Foreign | None:
    return next((kind for start, kind in patterns.items() if re.match(start, data, re.S)), None)


def foreign_binary(signature: bytes) -> Foreign | None:
    """What the first unpacked bytes show a file to be."""
    if sniff(signature):
        return Foreign("compressed twice", "unpack it once")
    return _first_match(_BY_SIGNATURE, signature)


def foreign_text(head: bytes) -> Foreign | None:
    return _first_match(_BY_TEXT, head)


def is_dead(signature: bytes, head: bytes) -> bool:
    """Whether a file is empty, an error page or the like, and so holds no data of any kind."""
    foreign = foreign_binary(signature) or foreign_text(head)
    return not foreign.is_data if foreign else not head.strip()
