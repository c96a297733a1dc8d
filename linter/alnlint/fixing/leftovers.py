"""What else goes out of date when a file is rewritten."""

import contextlib
import os
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from alnlint.reading.codecs import SUFFIXES, split_suffix
from alnlint.reading.manifest import file_key, is_manifest, read_manifest

_INDEX_SUFFIXES = (".idx", ".ranges", ".gzi", ".tbi", ".tai", ".index", ".mafindex", ".md5")


def _spellings(path: str) -> list[str]:
    """A link's target has neighbours of its own."""
    return [path, os.path.relpath(os.path.realpath(path))] if os.path.islink(path) else [path]


def indexes_of(path: str) -> list[str]:
    """Under its own name, or under the name that it has unpacked."""
    stems = [stem for name in _spellings(path) for stem in (name, split_suffix(name)[0])]
    endings = [index + packing for index in _INDEX_SUFFIXES for packing in ("", *SUFFIXES)]
    candidates = dict.fromkeys(stem + ending for stem in stems for ending in endings)
    return list(filter(os.path.exists, candidates))


def manifests_listing(path: str) -> Iterator[str]:
    keys = set(map(file_key, _spellings(path)))
    for folder in sorted({folder for key in keys for folder in Path(key).parents}):
        for manifest in _manifests_in(folder):
            with contextlib.suppress(OSError):
                if any(entry.key in keys for entry in read_manifest(manifest).entries):
                    yield os.path.relpath(manifest)


@lru_cache
def _manifests_in(folder: Path) -> list[str]:
    try:
        return [str(folder / name) for name in sorted(os.listdir(folder)) if is_manifest(name)]
    except OSError:
        return []
