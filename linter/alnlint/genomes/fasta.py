"""Opens a FASTA file, plain or bgzip. pyfaidx reads and writes its indexes."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import repeat
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from alnlint.genomes.fetch import Fetch, FetchMany, GenomeRanges
from alnlint.reading.codecs import BGZIP_END

# pyfaidx takes a file for compressed by these endings alone.
_BGZIP_SUFFIXES = (".gz", ".bgz")
_REFUSED_SUFFIXES = (".bz2", ".zip")


def open_fasta(path: str, is_bgzip: bool) -> tuple[dict[str, int], Fetch, FetchMany | None]:
    """The length of each sequence, and the functions that read its bases."""
    if is_bgzip and not _has_end_block(path):
        raise ValueError("the bgzip file is truncated: it has no end block")
    file = _indexed(path, is_bgzip)
    sizes = {name: record.rlen for name, record in file.index.items()}

    def fetch(name: str, start: int, end: int) -> str:
        return str(file.fetch(name, start + 1, end))

    def fetch_many(ranges: GenomeRanges) -> bytes:
        """Many times as fast as pyfaidx on short ranges: no Python runs for each."""
        names, sequence, start, length = ranges
        used, index = np.unique(sequence, return_inverse=True)
        records = [file.index[names[number]] for number in used.tolist()]
        layouts = np.array([(one.offset, one.lenc, one.lenb) for one in records], np.int64)
        offset, line_bases, line_bytes = layouts.reshape(-1, 3)[index].T
        line, column = np.divmod([start, start + length - 1], line_bases)
        first, last = offset + line * line_bytes + column
        parts = map(
            os.pread, repeat(file.file.fileno()), (last - first + 1).tolist(), first.tolist()
        )
        return b"".join(parts).replace(b"\n", b"").replace(b"\r", b"")

    return sizes, fetch, None if is_bgzip or not hasattr(os, "pread") else fetch_many


def refuse_blanks(head: bytes) -> None:
    """pyfaidx counts blanks as bases, so a sound alignment would be blamed for its lengths."""
    for number, line in enumerate(head.split(b"\n"), 1):
        if (b" " in line or b"\t" in line) and not line.startswith((b">", b";")):
            raise ValueError(f"line {number} has blanks, which would be counted as bases")


def _has_end_block(path: str) -> bool:
    with open(path, "rb") as stream:
        stream.seek(max(0, os.path.getsize(path) - len(BGZIP_END)))
        return stream.read() == BGZIP_END


def _indexed(path: str, is_bgzip: bool) -> Any:
    from pyfaidx import Faidx

    fai, gzi = f"{path}.fai", f"{path}.gzi"
    with _named_for_content(path, is_bgzip) as name:
        options = {"indexname": fai, "gzi_indexname": gzi, "as_raw": True}
        try:
            return Faidx(name, **options)
        except OSError:
            needed = (fai, gzi) if is_bgzip else (fai,)
            if missing := [index[-4:] for index in needed if not os.path.exists(index)]:
                raise ValueError(
                    f"it has no {' or '.join(missing)} index, and none can be written beside it:"
                    " run samtools faidx, or link to the file from a folder that you can write to"
                ) from None
        with warnings.catch_warnings(action="ignore"):  # a read-only index that looks older
            return Faidx(name, rebuild=False, **options)


@contextmanager
def _named_for_content(path: str, is_bgzip: bool) -> Iterator[str]:
    """The path, or a temporary link to it if its ending would mislead pyfaidx."""
    name = path.lower()
    if name.endswith(_BGZIP_SUFFIXES) == is_bgzip and not name.endswith(_REFUSED_SUFFIXES):
        yield path
        return
    with TemporaryDirectory() as folder:
        link = os.path.join(folder, "genome.fa.gz" if is_bgzip else "genome.fa")
        os.symlink(os.path.abspath(path), link)
        yield link
