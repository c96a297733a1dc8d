"""The compression formats, known by their first bytes. Libraries load only when needed."""

import sys
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

BGZIP_END = bytes.fromhex("1f8b08040000000000ff0600424302001b0003000000000000000000")
BGZIP_HEADER_BYTES = 18

_HAS_HEADER_CHECKSUM, _HAS_EXTRA, _HAS_NAME, _HAS_COMMENT = 2, 4, 8, 16
_RESERVED_FLAGS = 0xE0
_LONGEST_GZIP_HEADER = 16 << 20


class Decompressor(Protocol):
    """One member of a stream: the interface of the standard library's bz2 and lzma."""

    @property
    def eof(self) -> bool: ...
    @property
    def needs_input(self) -> bool: ...
    @property
    def unused_data(self) -> bytes: ...
    def decompress(self, data: bytes, max_length: int) -> bytes: ...


class _ZlibDecompressor:
    """For processors that isal does not support."""

    def __init__(self) -> None:
        import zlib

        self._inflater = zlib.decompressobj(wbits=31)
        self.eof, self.needs_input, self.unused_data = False, True, b""

    def decompress(self, data: bytes, max_length: int) -> bytes:
        inflater = self._inflater
        output = inflater.decompress(inflater.unconsumed_tail + data, max_length)
        self.eof, self.unused_data = inflater.eof, inflater.unused_data
        self.needs_input = not inflater.unconsumed_tail and len(output) < max_length
        return output


def _has_whole_gzip_header(start: bytes) -> bool:
    """The header has ten fixed bytes, and then the optional fields that its flags announce."""
    if len(start) < 12:
        return False
    flags, end = start[3], 10
    if flags & _HAS_EXTRA:
        end += 2 + int.from_bytes(start[10:12], "little")
    for text_field in (_HAS_NAME, _HAS_COMMENT):
        if flags & text_field and not (end := start.find(0, end) + 1):
            return False
    return len(start) >= end + (2 if flags & _HAS_HEADER_CHECKSUM else 0)


class _IsalDecompressor:
    """Holds input back until it has the member's header, which ISA-L cannot take in parts."""

    def __init__(self) -> None:
        from isal import igzip_lib

        self._inflater = igzip_lib.IgzipDecompressor(flag=igzip_lib.DECOMP_GZIP)
        self._start: bytes | None = b""
        self.eof, self.needs_input, self.unused_data = False, True, b""

    def decompress(self, data: bytes, max_length: int) -> bytes:
        if self._start is not None:
            data = self._start = self._start + data
            if not _has_whole_gzip_header(data) and len(data) < _LONGEST_GZIP_HEADER:
                return b""
            self._start = None
            if data[3] & _RESERVED_FLAGS:  # ISA-L lets them pass, unlike gzip and zlib
                raise ValueError("reserved flags")
        inflater = self._inflater
        output = inflater.decompress(data, max_length)
        self.eof, self.needs_input = inflater.eof, inflater.needs_input
        self.unused_data = inflater.unused_data
        return output


def _gzip() -> Decompressor:
    try:
        return _IsalDecompressor()
    except ImportError:
        return _ZlibDecompressor()


def _bz2() -> Decompressor:
    import bz2

    return bz2.BZ2Decompressor()


def _xz() -> Decompressor:
    import lzma

    return lzma.LZMADecompressor(lzma.FORMAT_XZ)


def zstd_module() -> Any:
    if sys.version_info >= (3, 14):
        from compression import zstd
    else:
        from backports import zstd
    return zstd


def _zstd() -> Decompressor:
    zstd = zstd_module()
    # `zstd --long=31` needs the widest window.
    options = {zstd.DecompressionParameter.window_log_max: 31}
    decompressor: Decompressor = zstd.ZstdDecompressor(options=options)
    return decompressor


class Codec(NamedTuple):
    name: str
    suffixes: tuple[str, ...]
    new_decompressor: Callable[[], Decompressor]
    first_bytes: bytes  # what a member can start with


GZIP = Codec("gzip", (".gz", ".bgz"), _gzip, b"\x1f")
BGZIP = Codec("bgzip", (".gz", ".bgz"), _gzip, b"\x1f")
BZ2 = Codec("bz2", (".bz2",), _bz2, b"B")
XZ = Codec("xz", (".xz",), _xz, b"\xfd")
ZSTD = Codec("zstd", (".zst", ".zstd"), _zstd, bytes([0x28, *range(0x50, 0x60)]))
SUFFIXES = (*GZIP.suffixes, *BZ2.suffixes, *XZ.suffixes, *ZSTD.suffixes)


def sniff(start: bytes) -> Codec | None:
    if start.startswith(b"\x1f\x8b"):
        return BGZIP if bgzip_block_size(start) else GZIP
    if start.startswith(b"BZh") and start[3:4].isdigit():
        return BZ2
    if start.startswith(b"\xfd7zXZ\0"):
        return XZ
    is_skippable_frame = start[1:4] == b"\x2a\x4d\x18" and start[0] >> 4 == 5
    return ZSTD if start.startswith(b"\x28\xb5\x2f\xfd") or is_skippable_frame else None


def bgzip_block_size(header: bytes) -> int | None:
    """What a block's header gives as its stored length. None if it is not as bgzip writes it."""
    if header[:4] != BGZIP_END[:4] or header[10:16] != BGZIP_END[10:16]:
        return None
    return int.from_bytes(header[16:18], "little") + 1


def split_suffix(name: str) -> tuple[str, str]:
    """A file name without its compression suffix, and that suffix in lower case."""
    stem, dot, extension = name.rpartition(".")
    suffix = dot + extension.lower()
    return (stem, suffix) if suffix in SUFFIXES else (name, "")
