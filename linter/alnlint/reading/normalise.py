"""Brings text to one form, UTF-8 or a legacy code page with LF ends, and notes how it was."""

import codecs
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from alnlint.reading.codecs import Codec
from alnlint.reading.damage import Cause, DamageError
from alnlint.scanning.text import find_newlines

NUL_RUN = bytes(4)
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: None,
}


@dataclass
class SavedForm:
    """How a file is stored, as far as it has been read."""

    codec: Codec | None = None
    padding: int = 0  # zero bytes after the compressed stream
    mark: bytes = b""
    wide_encoding: str | None = None
    line_end: bytes = b"\n"
    has_lf_after_cr: bool = False  # the first line ends with a lone CR, and a later one with LF
    has_final_newline: bool = True

    @property
    def is_unconverted(self) -> bool:
        """Whether the text is the same as what unpacking gives."""
        return not (self.mark or self.wide_encoding) and self.line_end == b"\n"

    @property
    def is_verbatim(self) -> bool:
        return self.is_unconverted and not self.codec


def note_encoding(start: bytes, saved: SavedForm) -> None:
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            saved.mark, saved.wide_encoding = mark, encoding
            return
    even, odd = start[0:32:2], start[1:32:2]
    if odd and 0 not in even and not any(odd):
        saved.wide_encoding = "utf-16-le"
    elif odd and 0 not in odd and not any(even):
        saved.wide_encoding = "utf-16-be"


def narrow(chunks: Iterable[bytes], saved: SavedForm) -> Iterator[bytes]:
    """Without the byte-order mark, and in UTF-8 if it was UTF-16. The first chunk has the mark."""
    decoder = codecs.getincrementaldecoder(saved.wide_encoding or "utf-8")()
    skip = len(saved.mark)
    try:
        for chunk in chunks:
            yield decoder.decode(chunk[skip:]).encode() if saved.wide_encoding else chunk[skip:]
            skip = 0
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        yield error.object[: error.start].decode(error.encoding, "ignore").encode()
        message = f"the {error.encoding.upper()} text is corrupt or truncated: {error.reason}"
        raise DamageError(Cause.STREAM, message) from None


def unify_line_ends(chunks: Iterable[bytes], saved: SavedForm) -> Iterator[bytes]:
    """A lone CR ends a line only if the first line ends that way. Otherwise it is data."""
    held = b""
    is_first_line = True
    for chunk in chunks:
        chunk, held = held + chunk, b""
        if chunk.endswith(b"\r"):
            chunk, held = chunk[:-1], b"\r"
        has_lf = b"\n" in chunk
        if b"\r" in chunk:
            first = chunk.find(b"\r")
            is_lone = chunk[first + 1 : first + 2] not in (b"\n", b"\r") or not has_lf
            if is_first_line and is_lone and b"\n" not in chunk[:first]:
                saved.line_end = b"\r"
            elif saved.line_end == b"\n" and b"\r\n" in chunk:
                saved.line_end = b"\r\n"
            chunk = chunk.replace(b"\r\n", b"\n")
            if saved.line_end == b"\r":
                chunk = chunk.replace(b"\r", b"\n")
        saved.has_lf_after_cr |= has_lf and saved.line_end == b"\r"
        is_first_line = is_first_line and b"\n" not in chunk
        yield chunk
    if held:
        saved.line_end = b"\r" if is_first_line else saved.line_end
        yield b"\n"


def stop_at_nul_run(chunks: Iterable[bytes]) -> Iterator[bytes]:
    held = b""
    for chunk in chunks:
        chunk, held = held + chunk, b""
        if b"\0" in chunk:
            before, run, _ = chunk.partition(NUL_RUN)
            if run:
                yield before
                raise DamageError(
                    Cause.NUL_RUN,
                    "the file holds a run of NUL bytes",
                    "a crash or an unfinished transfer leaves these; write or copy the file again",
                )
            text = chunk.rstrip(b"\0")
            chunk, held = text, chunk[len(text) :]
        yield chunk
    yield held


def stop_at_long_line(chunks: Iterable[bytes], limit: int) -> Iterator[bytes]:
    open_length = 0
    for chunk in chunks:
        if open_length + len(chunk) > limit:
            bounds = np.concatenate(([-1 - open_length], find_newlines(chunk), [len(chunk)]))
            too_long = np.flatnonzero(np.diff(bounds) - 1 > limit)
            if len(too_long):
                yield chunk[: max(0, bounds[too_long[0]] + 1)]
                raise DamageError(
                    Cause.LONG_LINE,
                    f"this line is longer than the limit of {limit} bytes",
                    "if the line is real, raise max-line-bytes",
                )
        last = chunk.rfind(b"\n")
        open_length = open_length + len(chunk) if last < 0 else len(chunk) - last - 1
        yield chunk
