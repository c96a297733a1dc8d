"""What else goes out of date when a file is rewritten."""

import os
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

from alnlint.reading.checksums import checksums_of
from alnlint.reading.codecs import SUFFIXES, split_suffix
from alnlint.reading.manifest import Entry, file_key, is_manifest, read_manifest

_INDEX_SUFFIXES = (".idx", ".ranges", ".gzi", ".tbi", ".tai", ".index", ".mafindex", ".bb")
# These also take the place of the file's own extension: x.mafindex for x.maf.
_REPLACING_SUFFIXES = (".mafindex", ".bb", ".bigMaf", ".bigMaf.bb", ".summary.bb")


def _spellings(path: str) -> list[str]:
    """A link's target has neighbours of its own."""
    return [path, os.path.relpath(os.path.realpath(path))] if os.path.islink(path) else [path]


def indexes_of(path: str) -> list[str]:
    """Under its own name, or under the name that it has unpacked."""
    stems = [stem for name in _spellings(path) for stem in (name, split_suffix(name)[0])]
    endings = [index + packing for index in _INDEX_SUFFIXES for packing in ("", *SUFFIXES)]
    candidates = dict.fromkeys(stem + ending for stem in stems for ending in endings)
    return list(filter(os.path.exists, candidates))


def files_made_from(path: str) -> list[str]:
    """Its indexes, and its conversions to other formats."""
    stems = [os.path.splitext(split_suffix(name)[0])[0] for name in _spellings(path)]
    candidates = (stem + ending for stem in stems for ending in _REPLACING_SUFFIXES)
    return list(dict.fromkeys([*indexes_of(path), *filter(os.path.exists, candidates)]))


class ManifestLookup:
    """Finds the manifests that list a file, in its folder and above. Each one is read once."""

    def __init__(self) -> None:
        self._searched: set[Path] = set()
        self._entries: defaultdict[str, list[tuple[str, Entry]]] = defaultdict(list)  # by key

    def listing(self, path: str) -> list[str]:
        return list(dict.fromkeys(manifest for manifest, _ in self._entries_for(path)))

    def failed_by(self, path: str) -> str | None:
        """A manifest that gives the file another checksum than it has."""
        entries = self._entries_for(path)
        sums = checksums_of(path, {entry.algorithm for _, entry in entries}) if entries else {}
        failed = (name for name, entry in entries if sums[entry.algorithm] != entry.checksum)
        return next(failed, None)

    def _entries_for(self, path: str) -> list[tuple[str, Entry]]:
        keys = list(map(file_key, _spellings(path)))
        for folder in sorted({folder for key in keys for folder in Path(key).parents}):
            if folder not in self._searched:
                self._searched.add(folder)
                with suppress(OSError):
                    for name in filter(is_manifest, sorted(os.listdir(folder))):
                        self._read(str(folder / name))
        return [found for key in keys for found in self._entries[key]]

    def _read(self, path: str) -> None:
        with suppress(OSError):
            if manifest := os.path.isfile(path) and read_manifest(path):
                for entry in manifest.entries:
                    self._entries[entry.key].append((os.path.relpath(path), entry))
