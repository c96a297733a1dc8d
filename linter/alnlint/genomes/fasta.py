"""Opens a FASTA file, plain or bgzip. pyfaidx reads and writes its indexes."""

import os
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from tempfile import TemporaryDirectory
from typing import Any

# pyfaidx takes a file for compressed by these endings alone.
_BGZIP_SUFFIXES = (".gz", ".bgz")
_REFUSED_SUFFIXES = (".bz2", ".zip")


def open_fasta(path: str, is_bgzip: bool) -> tuple[dict[str, int], Callable[[str, int, int], str]]:
    """The length of each sequence, and a function that any thread may call for its bases."""
    file = _indexed(path, is_bgzip)
    sizes = {name: record.rlen for name, record in file.index.items()}
    if is_bgzip or not hasattr(os, "pread"):
        return sizes, lambda name, start, end: file.fetch(name, start + 1, end)

    def fetch(name: str, start: int, end: int) -> str:
        """Several times as fast as pyfaidx on short stretches."""
        record = file.index[name]
        line_bases, line_end = record.lenc, record.lenb - record.lenc
        first = record.offset + start + start // line_bases * line_end
        last = record.offset + end + (end - 1) // line_bases * line_end
        data = os.pread(file.file.fileno(), last - first, first)
        return data.replace(b"\n", b"").replace(b"\r", b"").decode("latin-1")

    return sizes, fetch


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
