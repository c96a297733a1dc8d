"""Files that cannot be read whole, are something else, or are saved in an awkward form."""

from collections.abc import Iterator

from alnlint.framework import (
    ERROR,
    WARNING,
    WHOLE_FILE,
    Finding,
    Place,
    Stage,
    StoredFile,
    plural,
    safe_fix,
    series,
)
from alnlint.framework.neighbours import split_suffix
from alnlint.framework.rule import GENERAL
from alnlint.framework.stored_file import TAR, Cause, has_archive_name

STORED = Stage.STORED


def _damage(stored: StoredFile, cause: Cause) -> Iterator[Finding]:
    damage = stored.damage
    if damage and damage.cause is cause and not stored.identity.instead:
        message = f"{damage.message}; reading stopped after {plural(stored.lines, 'line')}"
        yield Finding(Place(stored.lines + 1), message, damage.help)


@GENERAL.rule("ALN001", "damaged-stream", ERROR, STORED, always=True)
def damaged_stream(stored: StoredFile) -> Iterator[Finding]:
    """The file unpacks and decodes to its end.

    Reported for a truncated or corrupt stream, a bad checksum, bytes after the stream, and bgzip
    without its end block. The place is the first line that could not be read. A tar archive also
    has all its headers sound, and the blocks of zeros that end it.
    """
    yield from _damage(stored, Cause.STREAM)
    if stored.damage and stored.damage.cause is Cause.ARCHIVE:
        yield Finding(WHOLE_FILE, stored.damage.message, stored.damage.help)


@GENERAL.rule("ALN002", "nul-bytes", ERROR, STORED, always=True)
def nul_bytes(stored: StoredFile) -> Iterator[Finding]:
    """The text holds no run of four or more NUL bytes.

    They mark a part of the file that was never written. Reading stops there.
    """
    return _damage(stored, Cause.NUL_RUN)


@GENERAL.rule("ALN003", "line-too-long", ERROR, STORED, always=True)
def line_too_long(stored: StoredFile) -> Iterator[Finding]:
    """No line is longer than `max-line-bytes` (2 GiB by default).

    A line is held in memory whole, so reading stops at one that passes the limit.
    """
    return _damage(stored, Cause.LONG_LINE)


@GENERAL.rule("ALN004", "empty-file", ERROR, STORED, always=True)
def empty_file(stored: StoredFile) -> Iterator[Finding]:
    """The file holds more than white space.

    An empty file is what a failed job leaves behind, and readers take it for "no results".
    """
    format = stored.identity.format
    if (
        stored.is_blank
        and not stored.damage
        and not (format and format.may_be_empty(stored.source.file))
    ):
        yield Finding(WHOLE_FILE, "the file is empty")


@GENERAL.rule("ALN005", "wrong-kind", ERROR, STORED, always=True)
def wrong_kind(stored: StoredFile) -> Iterator[Finding]:
    """The file is in one of the formats.

    An error page, a Git LFS pointer, FASTA or another format with the same extension gets this one
    diagnostic, which says what the file is.
    """
    format, fits, instead = stored.identity
    if instead:
        expected = f", not {format.title}" if format else ""
        yield Finding(WHOLE_FILE, f"this file is {instead.kind}{expected}", instead.help)
    elif not fits and not stored.is_blank and not stored.damage:
        if format or has_archive_name(stored.source.path):
            title = format.title if format else TAR.kind
            yield Finding(WHOLE_FILE, f"this file does not look like {title}")
        else:
            message = "the format of this file is not recognised by its content or its name"
            yield Finding(WHOLE_FILE, message, "name the format with --format")


@GENERAL.rule("ALN010", "unportable-form", WARNING, STORED, fix="safe")
def unportable_form(stored: StoredFile) -> Iterator[Finding]:
    """The file is saved in a form that other readers can take.

    alnlint reads CRLF and CR line ends, a byte-order mark and UTF-16, and knows compression by
    content. Most other readers do not. There is one warning for a file.
    """
    saved = stored.saved
    oddities = []
    if saved.wide_encoding:
        oddities.append(f"is in {saved.wide_encoding[:6].upper()}")
    elif saved.mark:
        oddities.append("starts with a byte-order mark")
    if saved.line_end != b"\n":
        oddities.append("has CR line ends" if saved.line_end == b"\r" else "has CRLF line ends")
    advice = "save it as UTF-8 with LF line ends and no byte-order mark"
    fix = safe_fix(advice) if oddities else None
    suffix = split_suffix(stored.source.path)[1]
    if (
        stored.source.has_own_name
        and suffix
        and not (saved.codec and suffix in saved.codec.suffixes)
    ):
        unpacked = "plain text" if stored.identity.format else "an unpacked archive"
        content = f"{saved.codec.name} data" if saved.codec else unpacked
        oddities.append(f"is {content} named {suffix}")
    if oddities and stored.identity.fits and not stored.is_blank:
        message = f"the file {series(oddities, 'and')}, which breaks other readers"
        yield Finding(WHOLE_FILE, message, advice if fix else "rename or compress it", fix=fix)


@GENERAL.rule("ALN013", "no-final-line-end", WARNING, STORED)
def no_final_line_end(stored: StoredFile) -> Iterator[Finding]:
    """The last line has a line end, unless its content shows that it is whole.

    A line that is cut short often still parses: `4000..4071` becomes `4000..40`. A MAF row and
    EMF's `//` cannot be cut unnoticed, so they need no line end.
    """
    if stored.possible_cut:
        message = "the last line has no line end, so the file may be cut short"
        help = "if the file is whole, add a line end"
        yield Finding(stored.possible_cut, message, help, is_truncation=True)


@GENERAL.rule("ALN015", "padded-stream", WARNING, STORED)
def padded_stream(stored: StoredFile) -> Iterator[Finding]:
    """No zero bytes follow the compressed stream.

    Tapes and `dd` pad a file in this way, and gzip accepts it. An unfinished transfer of a stream
    with several members can look the same.
    """
    saved = stored.saved
    if saved.codec and saved.padding and not stored.damage:
        message = (
            f"the {saved.codec.name} stream is followed by {plural(saved.padding, 'zero byte')}"
        )
        yield Finding(WHOLE_FILE, message, "a checksum from its source shows if the file is whole")
