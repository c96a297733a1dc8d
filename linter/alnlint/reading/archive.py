"""Reads a tar archive as a stream, member by member, without unpacking it to disk.

`tarfile` reads the headers. By itself it takes any header that it cannot read for the end of the
archive, and passes a cut or damaged one.
"""

import io
import posixpath
import tarfile
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import IO, Any, Self

from alnlint.reading.checksums import Checksums
from alnlint.reading.damage import COPY_AGAIN, Cause, DamageError
from alnlint.reading.source import Source
from alnlint.reading.unpack import CHUNK_BYTES
from alnlint.wording import escape

_LONGEST_READ = 16 << 20  # tarfile reads an extended header whole, however long it claims to be


def starts_with_header(signature: bytes) -> bool:
    """The oldest archives have no magic word, so only a header's checksum shows them."""
    try:
        tarfile.TarInfo.frombuf(signature, "utf-8", "surrogateescape")
    except tarfile.HeaderError:
        return False
    return True


def _damage(message: str) -> DamageError:
    return DamageError(Cause.STREAM, message, COPY_AGAIN)


class _Tape:
    """The archive's bytes as a file that only goes forward. To read past its end is damage."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks, self._held, self._position = chunks, memoryview(b""), 0
        self._damage: DamageError | None = None

    def tell(self) -> int:
        return self._position

    def seek(self, position: int) -> None:
        if position < self._position:
            raise tarfile.ReadError
        while self._position < position:
            self._take(position - self._position)

    def read(self, size: int) -> bytes:
        if not 0 <= size <= _LONGEST_READ:
            raise tarfile.ReadError
        end, parts = self._position + size, []
        while self._position < end:
            parts.append(self._take(end - self._position))
        return b"".join(parts)

    def is_rest_blank(self) -> bool:
        return _is_blank(bytes(self._held)) and all(map(_is_blank, self._chunks))

    def _take(self, most: int) -> memoryview:
        while not self._held:
            if self._damage:
                raise self._damage
            try:
                self._held = memoryview(next(self._chunks))
            except StopIteration:
                self._damage = _damage("the tar archive is truncated")
            except DamageError as damage:
                self._damage = damage
        part, self._held = self._held[:most], self._held[most:]
        self._position += len(part)
        return part


def _is_blank(chunk: bytes) -> bool:
    return chunk.count(0) == len(chunk)


class _StrictHeader(tarfile.TarInfo):
    @classmethod
    def fromtarfile(cls, archive: tarfile.TarFile) -> Self:
        try:
            return super().fromtarfile(archive)
        except tarfile.EOFHeaderError:  # type: ignore[attr-defined]  # a block of zeros
            raise
        except (tarfile.HeaderError, ValueError, IndexError, OverflowError, RecursionError):
            raise tarfile.ReadError from None


class Member(io.BytesIO):
    """One entry of an archive, and its content, which is gone once the next entry is asked for."""

    def __init__(self, header: tarfile.TarInfo, content: IO[bytes] | None, sums: Checksums) -> None:
        self.name = _inside(header.name)
        self.size = header.size
        self.is_file, self.is_folder = content is not None, header.isdir()
        self.link_target: str | None = None  # as a member's name
        if header.issym() or header.islnk():
            start = posixpath.dirname(self.name) if header.issym() else ""
            self.link_target = _inside(posixpath.join(start, header.linkname))
        self._content, self._sums, self._is_sparse = content, sums, header.issparse()

    def read(self, size: int | None = -1) -> bytes:
        try:
            chunk = self._content.read(size or 0) if self._content else b""
        except (DamageError, tarfile.TarError):
            self._content = None
            raise DamageError(Cause.ARCHIVE_AROUND, "its archive is damaged") from None
        self._sums.update(chunk)
        return chunk

    def checksums(self) -> dict[str, str]:
        """Reads what is left. A sparse file has none, since its holes may be of any length."""
        if self._is_sparse:
            return {}
        try:
            while self.read(CHUNK_BYTES):
                pass
        except DamageError:
            return {}
        return self._sums.by_algorithm() if self._content else {}


def _inside(name: str) -> str:
    """As tar unpacks it: with no `./`, and never above the archive."""
    return posixpath.normpath("/" + name).lstrip("/")


@dataclass(frozen=True, eq=False, repr=False)
class MemberSource(Source):
    """It has no `file`, since its neighbours cannot be opened."""

    member: Member | None

    def open(self) -> AbstractContextManager[IO[bytes]]:
        assert self.member
        return nullcontext(self.member)

    @property
    def has_own_name(self) -> bool:
        return True

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker that checks one of its batches needs only its path."""
        return MemberSource, (self.path, None, None)


def members(chunks: Iterator[bytes], algorithms: Iterable[str]) -> Iterator[Member]:
    """All entries. Raises DamageError, whose cause is the archive.

    `algorithms` are those of the members' checksums. It may grow between two members.
    """
    tape, last, end = _Tape(chunks), None, 0
    try:
        with tarfile.TarFile(
            fileobj=tape,  # type: ignore[arg-type]
            tarinfo=_StrictHeader,
            encoding="utf-8",
        ) as archive:
            while header := archive.next():
                archive.members.clear()  # type: ignore[attr-defined]
                last, end = header.name, archive.offset
                content = archive.extractfile(header) if header.isreg() else None
                yield Member(header, content, Checksums(algorithms))
        # Two blocks of zeros end an archive, and tarfile has read the first.
        if not (_is_blank(tape.read(tarfile.BLOCKSIZE)) and tape.is_rest_blank()):
            raise _damage("the tar archive has a block of zeros, which ends it, but more follows")
    except (DamageError, tarfile.TarError) as error:
        damage = error if isinstance(error, DamageError) else _damage("a tar header is corrupt")
        message = f"{damage.message}; reading stopped {_whereabouts(last, tape.tell() < end)}"
        raise DamageError(Cause.ARCHIVE, message, damage.help) from None


def _whereabouts(last_member: str | None, is_within: bool) -> str:
    if last_member is None:
        return "before the first member"
    return f"{'in' if is_within else 'after'} the member '{escape(last_member)}'"
