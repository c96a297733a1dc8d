"""The one place that reads input: stored bytes in, normalised text out."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import IO

from alnlint.reading import codecs, normalise
from alnlint.reading.batches import Ending
from alnlint.reading.damage import DamageError
from alnlint.reading.unpack import CHUNK_BYTES, unpack

HEAD_BYTES = 1 << 18
_LONGEST_HEAD = 16 << 20
DATA_LINE = re.compile(rb"^[ \t]*[^#\s]", re.M)  # neither blank nor a comment
_SIGNATURE_BYTES = 512


def _peek(chunks: Iterator[bytes], size: int) -> tuple[bytes, Iterator[bytes]]:
    """At least `size` bytes if there are that many, and all chunks again. Damage is deferred."""

    def raising(error: DamageError) -> Iterator[bytes]:
        yield from ()
        raise error

    parts, count = [], 0
    try:
        while count < size and (chunk := next(chunks, None)) is not None:
            parts.append(chunk)
            count += len(chunk)
    except DamageError as error:
        chunks = raising(error)
    start = b"".join(parts)
    return start, chain([start], chunks)


class Reader:
    """Reads a stream once. `observers` see every stored byte, for checksums and progress."""

    def __init__(self, stream: IO[bytes], observers: Iterable[Callable[[bytes], None]] = ()):
        self.saved = normalise.SavedForm()
        self.damage: DamageError | None = None
        self.stored_bytes = 0
        self.signature = b""  # the first unpacked bytes
        self.is_all_in_head = False
        self._stream = stream
        self._unpacked: Iterator[bytes] | None = None
        self._observers = tuple(observers)

    def stored(self) -> Iterator[bytes]:
        while chunk := self._stream.read(CHUNK_BYTES):
            self.stored_bytes += len(chunk)
            for observe in self._observers:
                observe(chunk)
            yield chunk

    def skip_rest(self) -> None:
        for _ in self.stored():
            pass

    def note_read_by_others(self, stored_bytes: int, saved_at_end: normalise.SavedForm) -> None:
        """Others have read the rest of the file, and found no damage."""
        self.stored_bytes = stored_bytes
        self.saved.padding = saved_at_end.padding
        self.saved.has_final_newline = saved_at_end.has_final_newline

    def unpacked(self) -> Iterator[bytes]:
        """The content as it was before compression. Raises DamageError.

        The first call finds the signature, and later calls give the same iterator.
        """
        if self._unpacked is None:
            start, chunks = _peek(self.stored(), _SIGNATURE_BYTES)
            codec = self.saved.codec = codecs.sniff(start)
            if codec:
                start, chunks = _peek(unpack(chunks, codec, self.saved), _SIGNATURE_BYTES)
            self.signature, self._unpacked = start[:_SIGNATURE_BYTES], chunks
        return self._unpacked

    def narrowed(self) -> Iterator[bytes]:
        """The text in a narrow encoding, with its own line ends. Raises DamageError."""
        chunks = self.unpacked()
        normalise.note_encoding(self.signature, self.saved)
        return normalise.narrow(chunks, self.saved)

    def content(self) -> bytes:
        """All of a binary file."""
        try:
            return b"".join(self.unpacked())
        except DamageError as damage:
            self.damage = damage
            return b""

    def text(self, max_line_bytes: int) -> tuple[bytes, Iterator[bytes]]:
        """The head of the text, and all of it in chunks. Damage ends them and is noted."""
        chunks = normalise.unify_line_ends(self.narrowed(), self.saved)
        chunks = normalise.stop_at_long_line(normalise.stop_at_nul_run(chunks), max_line_bytes)
        chunks, size = self._until_damage(chunks), HEAD_BYTES
        while True:  # the head has to reach past the leading comments
            start, chunks = _peek(chunks, size)
            data = DATA_LINE.search(start, 0, size - HEAD_BYTES // 2)
            if data or len(start) < size or size >= _LONGEST_HEAD:
                self.is_all_in_head = len(start) < size
                return start[:size], chunks
            size *= 4

    def ending(self) -> Ending:
        if self.damage:
            return Ending.DAMAGE
        return Ending.END if self.saved.has_final_newline else Ending.END_WITHOUT_NEWLINE

    def _until_damage(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        try:
            for chunk in chunks:
                if chunk:
                    self.saved.has_final_newline = chunk.endswith(b"\n")
                    yield chunk
        except DamageError as damage:
            self.damage = damage.with_traceback(None)
            return
        if not self.saved.has_final_newline:
            yield b"\n"
