"""Where the bytes of a check come from: a file, standard input, or text in memory."""

import io
import os
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO

from alnlint.errors import RunError
from alnlint.reading.unchanged import open_unchanged, unchanged


@dataclass(frozen=True, eq=False, repr=False)
class Source(ABC):
    """A subclass says how its bytes are opened."""

    path: str  # as reports show it
    file: Path | None  # where it lies or belongs, so that its neighbours can be found

    @abstractmethod
    def open(self) -> AbstractContextManager[IO[bytes]]: ...

    @property
    def stored_at(self) -> Path | None:
        """The file on disk that holds these very bytes."""
        return None

    @property
    def shared_file(self) -> Path | None:
        """`stored_at`, if other processes can read it too. /dev/stdin is something else there."""
        file = self.stored_at and self.stored_at.absolute()
        return file if file and file.is_file() and file.parts[1] not in ("dev", "proc") else None

    @property
    def size(self) -> int | None:
        """None if it is not known in advance, as for a pipe."""
        file = self.stored_at
        return os.path.getsize(file) if file and os.path.isfile(file) else None

    @property
    def has_own_name(self) -> bool:
        """Whether these very bytes are kept under this name, so that the two must agree."""
        return self.stored_at is not None

    @property
    def can_be_read_again(self) -> bool:
        return self.size is not None

    def path_of(self, neighbour: Path) -> str:
        """How reports show a file in the same folder."""
        return self.path.removesuffix(os.path.basename(self.path)) + neighbour.name

    def absolute(self) -> "Source":
        """For a worker whose current folder is another."""
        return replace(self, file=self.file and self.file.absolute())


@dataclass(frozen=True, eq=False, repr=False)
class FileSource(Source):
    """A file on disk, or a named pipe."""

    file: Path
    draft: Path | None = None  # a fixed version, which is read in the file's place

    @classmethod
    def at(cls, path: str | os.PathLike[str]) -> "FileSource":
        return cls(os.fspath(path), Path(path))

    def open(self) -> AbstractContextManager[IO[bytes]]:
        return open_unchanged(self.stored_at)

    @property
    def stored_at(self) -> Path:
        return self.draft or self.file

    @property
    def shared_file(self) -> Path | None:
        """A draft may lie in a temporary folder that only this machine has."""
        return super().shared_file if self.stored_at == self.file else None

    def absolute(self) -> "FileSource":
        return replace(self, file=self.file.absolute(), draft=self.draft and self.draft.absolute())


class StandardInput(Source):
    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        if sys.stdin is None:
            raise RunError("standard input is closed")
        with unchanged(sys.stdin.buffer):
            yield sys.stdin.buffer


@dataclass(frozen=True, eq=False, repr=False)
class TextSource(Source):
    """From the Python API, or an editor's buffer."""

    content: bytes

    def open(self) -> IO[bytes]:
        return io.BytesIO(self.content)

    @property
    def can_be_read_again(self) -> bool:
        return True
