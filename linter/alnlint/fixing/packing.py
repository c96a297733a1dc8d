"""Writes a file with the compression that it had."""

import struct
import zlib
from collections.abc import Iterable, Iterator
from typing import Protocol

from alnlint.reading.codecs import BGZIP, BGZIP_END, BZ2, GZIP, XZ, Codec, zstd_module

_BGZIP_BLOCK = 0xFF00
_BGZIP_HEADER = BGZIP_END[:16]


class _Compressor(Protocol):
    def compress(self, data: bytes, /) -> bytes: ...
    def flush(self) -> bytes: ...


class _BgzipCompressor:
    def __init__(self) -> None:
        self._held = bytearray()

    def compress(self, data: bytes) -> bytes:
        self._held += data
        return b"".join(self._block() for _ in range(len(self._held) // _BGZIP_BLOCK))

    def flush(self) -> bytes:
        return (self._block() if self._held else b"") + BGZIP_END

    def _block(self) -> bytes:
        data = self._held[:_BGZIP_BLOCK]
        del self._held[:_BGZIP_BLOCK]
        body = zlib.compress(data, wbits=-15) + struct.pack("<II", zlib.crc32(data), len(data))
        return _BGZIP_HEADER + struct.pack("<H", len(_BGZIP_HEADER) + len(body) + 1) + body


def _compressor(codec: Codec) -> _Compressor:
    if codec == GZIP:
        return zlib.compressobj(wbits=31)
    if codec == BGZIP:
        return _BgzipCompressor()
    if codec == BZ2:
        import bz2

        return bz2.BZ2Compressor()
    if codec == XZ:
        import lzma

        return lzma.LZMACompressor()
    zstd = zstd_module()
    compressor: _Compressor = zstd.ZstdCompressor(
        options={zstd.CompressionParameter.checksum_flag: 1}
    )
    return compressor


def pack(chunks: Iterable[bytes], codec: Codec | None) -> Iterator[bytes]:
    if codec is None:
        yield from chunks
        return
    compressor = _compressor(codec)
    yield from map(compressor.compress, chunks)
    yield compressor.flush()
