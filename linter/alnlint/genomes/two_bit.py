"""Opens a 2bit file.

py2bit is about 35 times as fast as twobitreader and reads version 1 (`faToTwoBit -long`), but it
refuses big-endian files and does not build on Windows. twobitreader reads those.
"""

from collections.abc import Callable
from importlib.util import find_spec
from threading import Lock

_LITTLE_ENDIAN, _BIG_ENDIAN = SIGNATURES = (b"\x43\x27\x41\x1a", b"\x1a\x41\x27\x43")
_VERSION_0 = bytes(4)


def open_two_bit(path: str) -> tuple[dict[str, int], Callable[[str, int, int], str]]:
    """The length of each sequence, and a function that any thread may call for its bases."""
    with open(path, "rb") as stream:
        signature, version = stream.read(4), stream.read(4)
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


def _with_twobitreader(path: str) -> tuple[dict[str, int], Callable[[str, int, int], str]]:
    from twobitreader import TwoBitFile

    file, lock = TwoBitFile(path), Lock()

    def fetch(name: str, start: int, end: int) -> str:
        with lock:  # it seeks in one shared file, so threads would get each other's bases
            return str(file[name][start:end])

    return file.sequence_sizes(), fetch
