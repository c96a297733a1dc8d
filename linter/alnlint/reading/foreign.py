"""Kinds of file that end up under an alignment's name by mistake."""

import re
from typing import NamedTuple

from alnlint.reading.codecs import sniff, split_suffix
from alnlint.reading.reader import DATA_LINE, HEAD_BYTES


class Foreign(NamedTuple):
    kind: str
    help: str | None = None
    is_data: bool = False  # text in another format, which somebody may have meant to put there


_UNPACK = "unpack it first"
_MAYBE_A_MESSAGE = "it may be a server's error message"
_LONGEST_MESSAGE = 1000
TAR = Foreign("a tar archive", "give it a name that ends in .tar or .tar.gz")
_ARCHIVE_NAME = re.compile(r"\.(tar|tgz|tbz2?|txz|tzst)\Z", re.I)
_BY_SIGNATURE = {
    rb"\x01\0\0\0.{36} EMF": Foreign("a Windows metafile (a picture)"),
    rb"PK\x03\x04": Foreign("a zip archive or an office document", _UNPACK),
    rb".{257}ustar[\0 ]": TAR,
    rb"\x89HDF": Foreign("an HDF5 file"),
    rb"\x89PNG": Foreign("a PNG picture"),
    rb"%PDF-": Foreign("a PDF document"),
    rb"BAM\x01": Foreign("a BAM file"),
    rb"\xeb\xf2\x89\x87": Foreign("a bigBed or bigMaf file"),
    rb"\xd0\xcf\x11\xe0": Foreign("an office document"),
}
_SERVER_ERROR = Foreign("a server's error message", "the download failed")
_JOB_ERROR = Foreign("a program's error message", "the job that wrote it failed")
# These match only a few short lines with no tab, so that no table is taken for a message.
_IN_SHORT_TEXT = rb"(?i)(?=[^\t]{0,600}\Z)(?!\s*[#>])([^\n]*\n){0,2}"
_SERVER_PHRASES = (
    rb"not found|forbidden|unauthori[sz]ed|access denied|bad (gateway|request)|server error"
    rb"|too many requests|rate limit|unavailable|gateway time-?out|timed out|connect error"
    rb"|error code"
)
_PROGRAM_PHRASES = rb"no such file|permission denied|segmentation fault|out of memory|no space left"
_BY_TEXT = {
    rb"(?i)\s*(<!--.*?-->\s*)?<(!doctype html|html|head|body|title|h1|meta|script|div|p>)": Foreign(
        "an HTML page", "the download probably failed, and the server's error page was saved"
    ),
    rb"\s*<(\?xml|[A-Za-z][\w:.-]*( [^<>\t]*)?>[^\t]*</)": Foreign(
        "an XML document", _MAYBE_A_MESSAGE
    ),
    rb'\s*(\[\s*)?\{\s*("[^"\n]*"\s*:|\}\s*\Z)': Foreign("a JSON document", _MAYBE_A_MESSAGE),
    rb"HTTP/[\d.]+ \d{3}": _SERVER_ERROR,
    rb"(?i)\s*[45]\d\d(:? [a-z :-]+)?\.?\s*\Z": _SERVER_ERROR,
    _IN_SHORT_TEXT + rb"[^\n]*\b(%s)\b" % _SERVER_PHRASES: _SERVER_ERROR,
    _IN_SHORT_TEXT + rb"[^\n]*\b(%s)\b" % _PROGRAM_PHRASES: _JOB_ERROR,
    _IN_SHORT_TEXT + rb"(error|fatal|curl|wget):": _JOB_ERROR,
    rb"Traceback \(most recent call last\)": _JOB_ERROR,
    rb"version https://git-lfs": Foreign("a Git LFS pointer", "run `git lfs pull`"),
    rb"(/|[./]*git/)annex/objects/": Foreign("a git-annex pointer", "run `git annex get`"),
    rb"\s*>[^\n]*\n[A-Za-z*.-]+[ \t]*(\n|$)": Foreign("FASTA", is_data=True),
    rb"@[^\n]*\n[A-Za-z]+\n\+": Foreign("FASTQ", is_data=True),
    rb"##fileformat=VCF": Foreign("VCF", is_data=True),
    rb"##gff-version": Foreign("GFF", is_data=True),
}
_NEVER_IN_TEXT = re.compile(rb"[\x00-\x08\x0e-\x1f\x7f\xff]")
_JUNK_SAMPLE_BYTES = 4096
_SIGNATURE_BYTES = 512  # a shorter signature is the whole file


def _first_match(patterns: dict[bytes, Foreign], data: bytes) -> Foreign | None:
    return next((kind for start, kind in patterns.items() if re.match(start, data, re.S)), None)


def has_archive_name(path: str) -> bool:
    return _ARCHIVE_NAME.search(split_suffix(path)[0]) is not None


def foreign_binary(signature: bytes) -> Foreign | None:
    """What the first unpacked bytes show a file to be."""
    if sniff(signature):
        return Foreign("compressed twice", "unpack it once")
    return _first_match(_BY_SIGNATURE, signature)


def foreign_text(head: bytes) -> Foreign | None:
    return _first_match(_BY_TEXT, head)


def binary_junk(head: bytes) -> Foreign | None:
    """Bytes of no known kind that are not text. In random bytes, one in nine is such a byte."""
    sample = head[:_JUNK_SAMPLE_BYTES]
    is_junk = len(_NEVER_IN_TEXT.findall(sample)) > 3 + len(sample) // 20
    return Foreign("binary data", "write or copy the file again") if is_junk else None


def is_dead(signature: bytes, head: bytes) -> bool:
    """Whether a file holds no data of any kind.

    It is an error page, a pointer or junk, one line with no tab, or it ends before it has one
    whole line of data.
    """
    if foreign := foreign_binary(signature) or foreign_text(head) or binary_junk(head):
        return not foreign.is_data
    # The reader adds a missing last line end to the head, so only the signature shows the lack.
    if len(signature) < _SIGNATURE_BYTES and not signature.rstrip(b"\0").endswith((b"\n", b"\r")):
        head = head.removesuffix(b"\n")
    whole_lines = head if len(head) >= HEAD_BYTES else head[: head.rfind(b"\n") + 1]
    is_one_phrase = b"\t" not in head and b"\n" not in head.strip()
    return is_one_phrase or not DATA_LINE.search(whole_lines)


def is_failed_transfer(signature: bytes, head: bytes) -> bool:
    """Whether a file is empty, compressed twice, an error message or a pointer.

    Unlike `is_dead`, it takes binary content and a long JSON or XML document for somebody's data.
    """
    # The head stops at a run of NUL bytes, with which binary data may start.
    if sniff(signature) or not DATA_LINE.search(head or signature.strip(b"\0")):
        return True
    foreign = foreign_text(head)
    if foreign and foreign.help == _MAYBE_A_MESSAGE:
        return len(head) <= _LONGEST_MESSAGE
    return bool(foreign and not foreign.is_data)
