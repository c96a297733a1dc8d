"""Reads a plain or bgzip file at any offset of its content, from any thread or forked process."""

import os
import struct
import weakref
import zlib
from bisect import bisect_right
from functools import lru_cache
from threading import Lock

from alnlint.genomes.fasta_index import read_beside, write_beside
from alnlint.reading.codecs import BGZIP_END

_BLOCK_HEADER = struct.Struct("<2s10x2s2xH")  # gzip's mark, BC, and the block's size less one
_LARGEST_BLOCK = 1 << 16
_KEPT_BLOCKS = 256
_GZIP_WINDOW = 31


class PlainFile:
    def __init__(self, path: str) -> None:
        self.size = os.path.getsize(path)
        self._handle = os.open(path, os.O_RDONLY | getattr(os, "O_BINARY", 0))
        self._lock = Lock()
        weakref.finalize(self, os.close, self._handle)

    def read(self, length: int, offset: int) -> bytes:
        if hasattr(os, "pread"):
            return os.pread(self._handle, length, offset)
        with self._lock:  # Windows
            os.lseek(self._handle, offset, os.SEEK_SET)
            return os.read(self._handle, length)


class BgzipFile:
    """Its `.gzi` index has a count, and then where each later block starts, packed and unpacked."""

    def __init__(self, path: str) -> None:
        self._path, self._file = path, PlainFile(path)
        if self._file.read(len(BGZIP_END), max(0, self._file.size - len(BGZIP_END))) != BGZIP_END:
            raise ValueError("the bgzip file is truncated: it has no end block")
        self._has_own_index = False
        self._blocks = self._indexed_blocks() or self._find_blocks()
        self._starts = [start for _, start in self._blocks]
        self._unpack = lru_cache(_KEPT_BLOCKS)(self._unpack_block)

    def _indexed_blocks(self) -> list[tuple[int, int]] | None:
        index = read_beside(self._path, ".gzi")
        if not index or len(index) != 8 + 16 * int.from_bytes(index[:8], "little"):
            return None
        return [(0, 0), *struct.iter_unpack("<2Q", index[8:])]

    def _find_blocks(self) -> list[tuple[int, int]]:
        blocks, packed, unpacked, empty = [], 0, 0, 0
        while packed < self._file.size:
            mark, field, size = _BLOCK_HEADER.unpack(self._file.read(_BLOCK_HEADER.size, packed))
            if (mark, field) != (b"\x1f\x8b", b"BC"):
                raise ValueError(f"the bgzip file is damaged: no block starts at byte {packed}")
            if content := int.from_bytes(self._file.read(4, packed + size - 3), "little"):
                blocks.append((packed, unpacked))
            packed, unpacked, empty = packed + size + 1, unpacked + content, empty + (not content)
        # Versions of samtools differ on the empty blocks of files that were joined.
        self._has_own_index = empty == 1
        return blocks

    def leave_index(self) -> None:
        if self._has_own_index:
            numbers = [len(self._blocks) - 1, *(at for block in self._blocks[1:] for at in block)]
            write_beside(self._path, ".gzi", struct.pack(f"<{len(numbers)}Q", *numbers))

    def _unpack_block(self, number: int) -> bytes:
        packed, content = self._file.read(2 * _LARGEST_BLOCK, self._blocks[number][0]), b""
        while packed and not content:  # an index can point at an empty block before this one
            inflater = zlib.decompressobj(_GZIP_WINDOW)
            content, packed = inflater.decompress(packed), inflater.unused_data
        return content

    def read(self, length: int, offset: int) -> bytes:
        first = bisect_right(self._starts, offset) - 1
        parts = []
        for number in range(first, bisect_right(self._starts, offset + length - 1)):
            start = self._starts[number]
            if self._starts[number + 1 : number + 2] != [start]:
                parts.append(self._unpack(number)[max(0, offset - start) : offset + length - start])
        return b"".join(parts)
