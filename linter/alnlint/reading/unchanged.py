"""Opens a file so that a change to it during the read is an error."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO


class FileChangedError(OSError):
    def __init__(self) -> None:
        super().__init__("the file changed while it was being read; check it again")


def version_of(status: os.stat_result) -> tuple[int, int, int]:
    """What differs once a file has been written to or replaced."""
    return status.st_ino, status.st_size, status.st_mtime_ns


@contextmanager
def open_unchanged(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    with open(path, "rb") as stream, unchanged(stream, path):
        yield stream


@contextmanager
def unchanged(stream: IO[bytes], path: str | os.PathLike[str] | None = None) -> Iterator[None]:
    """Watches an open file and, if given, what stands at its path. A pipe cannot be watched."""
    before = os.fstat(stream.fileno())
    yield
    if stat.S_ISREG(before.st_mode):
        after = os.fstat(stream.fileno()) if path is None else os.stat(path)
        if version_of(after) != version_of(before):
            raise FileChangedError
