"""What else goes out of date when a file is rewritten."""

import contextlib
import os
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from alnlint.reading.manifest import file_key, is_manifest, read_manifest

_INDEX_SUFFIXES = (".idx", ".ranges", ".gzi", ".tbi", ".tai", ".index", ".mafindex", ".md5")


def indexes_of(path: str) -> list[str]:
    return [path + suffix for suffix in _INDEX_SUFFIXES if os.path.exists(path + suffix)]


def manifests_listing(path: str) -> Iterator[str]:
    key = file_key(path)
    for folder in Path(key).parents:
        for manifest in _manifests_in(folder):
            with contextlib.suppress(OSError):
                if any(entry.key == key for entry in read_manifest(manifest).entries):
                    yield os.path.relpath(manifest)


@lru_cache
def _manifests_in(folder: Path) -> list[str]:
    try:
        return [str(folder / name) for name in sorted(os.listdir(folder)) if is_manifest(name)]
    except OSError:
        return []
