"""The checksums of a file's stored bytes."""

from collections.abc import Iterable

from alnlint.reading.reader import Reader
from alnlint.reading.unchanged import open_unchanged


class Checksums:
    """Several algorithms in one read. They have their names in hashlib."""

    def __init__(self, algorithms: Iterable[str]) -> None:
        import hashlib  # it loads OpenSSL, which most runs do not need

        self._hashes = {name: hashlib.new(name, usedforsecurity=False) for name in algorithms}

    def update(self, chunk: bytes) -> None:
        for state in self._hashes.values():
            state.update(chunk)

    def by_algorithm(self) -> dict[str, str]:
        return {name: state.hexdigest() for name, state in self._hashes.items()}


def checksums_of(path: str, algorithms: Iterable[str]) -> dict[str, str]:
    checksums = Checksums(algorithms)
    with open_unchanged(path) as stream:
        Reader(stream, [checksums.update]).skip_rest()
    return checksums.by_algorithm()
