"""Streams the content of a compressed file in bounded chunks, and says what is wrong with it."""

from collections.abc import Iterable, Iterator

from alnlint.reading.codecs import (
    BGZIP,
    BGZIP_END,
    BGZIP_HEADER_BYTES,
    XZ,
    ZSTD,
    Codec,
    Decompressor,
    bgzip_block_size,
)
from alnlint.reading.damage import COPY_AGAIN, Cause, DamageError
from alnlint.reading.normalise import SavedForm
from alnlint.wording import plural

CHUNK_BYTES = 1 << 20
_TRAILER_BYTES = 48


def unpack(stored: Iterable[bytes], codec: Codec, saved: SavedForm) -> Iterator[bytes]:
    """Notes in `saved` how many zero bytes follow the stream."""
    member: Decompressor | None = None
    consumed = start = end = 0  # the last two are offsets: of the member, and past the one before
    header, tail, has_end_block = b"", b"", False
    for data in _portions(stored):
        consumed += len(data)
        tail = tail[-len(BGZIP_END) :] + data
        while data or (member and not member.needs_input):
            if member is None:
                if not (data := _skip_to_member(data, codec, saved)):
                    break
                member, header, start = codec.new_decompressor(), b"", consumed - len(data)
                _check_padding(codec, start - end)
            header += data[: BGZIP_HEADER_BYTES - len(header)]
            try:
                output = member.decompress(data, CHUNK_BYTES)
            except MemoryError:
                raise
            except Exception as error:  # each library has several unrelated types
                raise _corrupt(codec, error, consumed) from None
            data = b""
            if output:
                yield output
            if member.eof:
                data, member = member.unused_data, None
                end = consumed - len(data)
                has_end_block = tail.endswith(BGZIP_END, 0, len(tail) - len(data))
                if codec is BGZIP:
                    _check_bgzip_block(header, start, end)
    # A decompressor may ask for input while it still holds output.
    while member and not member.eof and (output := member.decompress(b"", CHUNK_BYTES)):
        yield output
    if member and not member.eof:
        message = f"the {codec.name} stream is truncated: it ends after {plural(consumed, 'byte')}"
        raise DamageError(Cause.STREAM, message, COPY_AGAIN)
    if codec is BGZIP and not has_end_block:
        message = "the bgzip stream has no end-of-file block, so it is probably truncated"
        raise DamageError(Cause.STREAM, message, COPY_AGAIN)
    if not member:
        _check_padding(codec, consumed - end)


def _skip_to_member(data: bytes, codec: Codec, saved: SavedForm) -> bytes:
    """What is left of the bytes after a member once the padding is taken off."""
    if codec is XZ and not (data := data.lstrip(b"\0")):  # padding is legal there
        return b""
    # gzip and bzip2 pass over zeros at the end, as tapes and `dd` leave them.
    if codec is not ZSTD and not data[0] and not any(data):
        saved.padding += len(data)
        return b""
    if data[0] not in codec.first_bytes or saved.padding:
        message = f"the {codec.name} stream is followed by bytes that are not {codec.name}"
        raise DamageError(Cause.STREAM, message, COPY_AGAIN)
    return data


def _check_padding(codec: Codec, length: int) -> None:
    if (codec is XZ and length % 4) or (codec is BGZIP and length):
        reason = "which is no multiple of 4" if codec is XZ else "which htslib refuses"
        message = f"the {codec.name} stream is followed by {plural(length, 'zero byte')}, {reason}"
        raise DamageError(Cause.STREAM, message, COPY_AGAIN)


def _check_bgzip_block(header: bytes, start: int, end: int) -> None:
    """gzip has no use for a block's size, but htslib finds the next block by it."""
    size = bgzip_block_size(header)
    if size != end - start:
        fault = f"gives its size as {size}, but has {end - start} bytes"
        message = f"the bgzip block at byte {start} {fault if size else 'has no bgzip header'}"
        raise DamageError(Cause.STREAM, message, COPY_AGAIN)


def _portions(stored: Iterable[bytes]) -> Iterator[bytes]:
    """The input in portions that start small, with the trailer byte by byte.

    A failing call loses its output. This way little is lost, and nothing to a bad checksum.
    """
    size, held = 64, b""
    for chunk in stored:
        held += chunk
        position = 0
        while len(held) - position >= size + _TRAILER_BYTES:
            yield held[position : position + size]
            position += size
            size = min(size + size // 8, CHUNK_BYTES // 8)
        held = held[position:]
    yield held[:-_TRAILER_BYTES]
    yield from (bytes([byte]) for byte in held[-_TRAILER_BYTES:])


def _corrupt(codec: Codec, error: Exception, consumed: int) -> DamageError:
    reason = str(error).lower()
    if "checksum" in reason or "incorrect data check" in reason or "length check" in reason:
        message = f"the {codec.name} checksum does not match the data, so the stream is corrupt"
    else:
        message = f"the {codec.name} stream is corrupt within its first {consumed} bytes"
    return DamageError(Cause.STREAM, message, COPY_AGAIN)
