"""The cache on disk: a file for each entry.

Its first line has the state for which it holds, and a checksum of that and the rest. It is written
under another name and then renamed, so runs need no lock, and a kill leaves no part of an entry.
"""

import hashlib
import os
import time
from collections.abc import Container
from contextlib import suppress
from pathlib import Path

from alnlint.running.plan import CACHE_ENTRIES

# These two limit the entries that a run has not used.
MOST_BYTES = 1 << 30
MOST_DAYS = 30
_DISK_BLOCK = 4096
_LONGEST_HEADER = 200


def _header(state: str, body: bytes) -> bytes:
    digest = hashlib.sha256(state.encode())
    digest.update(body)
    return f"{state} {digest.hexdigest()}\n".encode()


class Entries:
    def __init__(self, cache: Path) -> None:
        self.folder = cache / CACHE_ENTRIES  # so that pruning never meets a file of the user's
        self._used: set[str] = set()

    def state_of(self, name: str) -> str | None:
        """Reads only the first line, so the entry may yet turn out to be damaged."""
        with suppress(OSError), open(self.folder / name, "rb") as stream:
            return stream.readline(_LONGEST_HEADER).decode("latin-1").partition(" ")[0]
        return None

    def read(self, name: str, states: Container[str]) -> bytes | None:
        """None unless the entry is whole, and holds for one of the states."""
        with suppress(OSError), open(self.folder / name, "rb") as stream:
            header = stream.readline(_LONGEST_HEADER)
            state = header.decode("latin-1").partition(" ")[0]
            if state in states and header == _header(state, body := stream.read()):
                self._used.add(name)
                with suppress(OSError):  # a read-only cache is still of use
                    os.utime(self.folder / name)
                return body
        return None

    def write(self, name: str, state: str, body: bytes) -> None:
        """Raises OSError."""
        if not (for_git := self.folder / ".gitignore").exists():
            self.folder.mkdir(parents=True, exist_ok=True)
            for_git.write_text("*\n")
        draft = self.folder / f"{name}.{os.urandom(8).hex()}"
        try:
            with open(draft, "xb") as stream:
                stream.writelines([_header(state, body), body])
            draft.replace(self.folder / name)
        finally:
            draft.unlink(missing_ok=True)
        self._used.add(name)

    def prune(self) -> None:
        """Those that were used longest ago go first. A killed run's draft counts as one."""
        others = []
        with suppress(OSError):
            for name in set(os.listdir(self.folder)) - self._used - {".gitignore"}:
                with suppress(OSError):  # another run may be pruning too
                    status = os.lstat(self.folder / name)
                    others.append((status.st_mtime, max(status.st_size, _DISK_BLOCK), name))
        room, oldest = MOST_BYTES, time.time() - MOST_DAYS * 24 * 3600
        for last_use, size, name in sorted(others, reverse=True):
            room -= size
            if room < 0 or last_use < oldest:
                with suppress(OSError):
                    os.unlink(self.folder / name)
