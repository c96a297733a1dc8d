"""Replacing a file in one step, so that a kill or a full disk leaves the old one whole."""

import contextlib
import os
import shutil
import tempfile
from pathlib import Path


class Draft:
    """A hidden file beside `target`. Unless it is committed, it is removed at the end."""

    def __init__(self, target: Path, folder: Path | None = None) -> None:
        self.target = Path(os.path.realpath(target))  # a link stays a link
        handle, name = tempfile.mkstemp(".alnlint", ".", folder or self.target.parent)
        os.close(handle)
        self.path = Path(name)

    def __enter__(self) -> "Draft":
        return self

    def __exit__(self, *_: object) -> None:
        self.discard()

    def discard(self) -> None:
        self.path.unlink(missing_ok=True)

    def commit(self) -> None:
        with open(self.path, "rb+") as stream:
            os.fsync(stream.fileno())
        if self.target.exists():
            status = self.target.stat()
            # Only root may give a file away; others may still be able to keep its group.
            for owner in (-1, status.st_uid) if hasattr(os, "chown") else ():
                with contextlib.suppress(OSError):
                    os.chown(self.path, owner, status.st_gid)
            shutil.copystat(self.target, self.path)
            os.utime(self.path)
        else:
            os.umask(mask := os.umask(0))
            self.path.chmod(0o666 & ~mask)
        self.path.replace(self.target)
