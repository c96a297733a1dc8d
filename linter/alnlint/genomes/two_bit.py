"""Opens a 2bit file.

py2bit is about 35 times as fast as twobitreader and reads version 1 (`faToTwoBit -long`), but it
refuses big-endian files and does not build on Windows. twobitreader reads those.
"""

import os
import struct
from importlib.util import find_spec
from threading import Lock
from typing import BinaryIO

from alnlint.genomes.fetch import Fetch

_LITTLE_ENDIAN, _BIG_ENDIAN = SIGNATURES = (b"\x43\x27\x41\x1a", b"\x1a\x41\x27\x43")
_VERSION_0 = bytes(4)


def open_two_bit(path: str) -> tuple[dict[str, int], Fetch]:
    """The length of each sequence, and a function that any thread may call for its bases."""
    with open(path, "rb") as stream:
        signature, version = stream.read(4), stream.read(4)
        if _is_truncated(stream, ">" if signature == _BIG_ENDIAN else "<", version != _VERSION_0):
            raise ValueError("the 2bit file is truncated")
    if signature == _BIG_ENDIAN and version != _VERSION_0:
        raise ValueError("a big-endian 2bit file can be read only in version 0")
    if signature == _BIG_ENDIAN or (version == _VERSION_0 and not find_spec("py2bit")):
        return _with_twobitreader(path)
    import py2bit  # type: ignore[import-not-found]

    try:
        file = py2bit.open(path)
    except RuntimeError:
        raise ValueError("the 2bit file is damaged, or of a version above 1") from None
    return file.chroms(), file.sequence  # it holds the interpreter's lock while it reads


def _is_truncated(stream: BinaryIO, byte_order: str, has_long_offsets: bool) -> bool:
    """Whether the file ends before its last sequence does. py2bit would make up the rest."""

    def number(code: str = "I") -> int:
        return int(struct.unpack(byte_order + code, stream.read(struct.calcsize(code)))[0])

    try:
        count, _reserved, last_record = number(), number(), 0
        for _ in range(count):
            stream.read(number("B"))  # the name
            last_record = max(last_record, number("Q" if has_long_offsets else "I"))
        if not count:
            return False
        stream.seek(last_record)
        bases = number()
        for _runs in ("of N", "of lower case"):
            stream.seek(8 * number(), os.SEEK_CUR)  # a start and a length for each
        _reserved = number()
    except (struct.error, OSError, OverflowError, ValueError):
        return True
    return stream.tell() + (bases + 3) // 4 > stream.seek(0, os.SEEK_END)


def _with_twobitreader(path: str) -> tuple[dict[str, int], Fetch]:
    from twobitreader import TwoBitFile

    file, lock = TwoBitFile(path), Lock()

    def fetch(name: str, start: int, end: int) -> str:
        with lock:  # it seeks in one shared file, so threads would get each other's bases
            return str(file[name][start:end])

    return file.sequence_sizes(), fetch
