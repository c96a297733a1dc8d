"""Opens a FASTA file, plain or bgzip, to read its bases. It takes the files that samtools takes."""

from functools import cache

import numpy as np

from alnlint.genomes.fasta_index import (
    NOT_BASES,
    Index,
    build_index,
    index_text,
    parse_index,
    read_beside,
    write_beside,
)
from alnlint.genomes.fetch import GenomeRanges
from alnlint.genomes.random_access import BgzipFile, PlainFile
from alnlint.reading.reader import HEAD_BYTES, Reader


class Fasta:
    def __init__(self, path: str, is_bgzip: bool) -> None:
        self._file = BgzipFile(path) if is_bgzip else PlainFile(path)
        self._layouts, self._irregular = self._index(path)
        self._whole = cache(self._read_whole)
        self.sizes = {name: layout.length for name, layout in self._layouts.items()}

    def _index(self, path: str) -> Index:
        line_end_bytes = 2 if b"\r\n" in self._file.read(HEAD_BYTES, 0) else 1
        index, can_be_left = parse_index(read_beside(path, ".fai") or b"", line_end_bytes), True
        if not index:
            with open(path, "rb") as stream:
                index, can_be_left = build_index(Reader(stream).unpacked())
            if can_be_left:
                write_beside(path, ".fai", index_text(index))
        if can_be_left and isinstance(self._file, BgzipFile):
            self._file.leave_index()
        return index

    def _read_whole(self, name: str) -> bytes:
        offset = self._layouts[name].offset
        return self._file.read(self._irregular[name] - offset, offset).translate(None, NOT_BASES)

    def _read(self, name: str, start: int, end: int) -> bytes:
        if name in self._irregular:
            return self._whole(name)[start:end]
        _, offset, line_bases, line_bytes = self._layouts[name]
        first, last = (at // line_bases * line_bytes + at % line_bases for at in (start, end - 1))
        return self._file.read(last - first + 1, offset + first).translate(None, NOT_BASES)

    def fetch(self, name: str, start: int, end: int) -> str:
        return self._read(name, start, end).decode("ascii")

    def fetch_many(self, ranges: GenomeRanges) -> bytes:
        names, sequence, start, length = ranges
        if self._irregular:
            own_names = map(names.__getitem__, sequence.tolist())
            return b"".join(map(self._read, own_names, start.tolist(), (start + length).tolist()))
        used, index = np.unique(sequence, return_inverse=True)
        layouts = np.array([self._layouts[names[number]] for number in used.tolist()], np.int64)
        _, offset, line_bases, line_bytes = layouts.reshape(-1, 4)[index].T
        line, column = np.divmod([start, start + length - 1], line_bases)
        first, last = offset + line * line_bytes + column
        parts = map(self._file.read, (last - first + 1).tolist(), first.tolist())
        return b"".join(parts).translate(None, NOT_BASES)
