"""Opens a genome: FASTA through pyfaidx, 2bit through twobitreader, or a chrom.sizes file."""

import os
import warnings
from collections.abc import Callable
from functools import cache
from threading import Lock
from typing import NamedTuple

from alnlint.errors import ConfigError, describe_os_error
from alnlint.reading.codecs import BGZIP
from alnlint.reading.reader import Reader
from alnlint.scanning.explain import explain
from alnlint.scanning.grammar import Grammar
from alnlint.wording import decode, escape

SIZES_GRAMMAR = Grammar("sizes", ["line"])
_TWO_BIT_SIGNATURES = (b"\x43\x27\x41\x1a", b"\x1a\x41\x27\x43")
_LONGEST_LINE = 1 << 40
_OPENING = Lock()  # opening a FASTA file may write its index

Fetch = Callable[[str, int, int], str]


class Genome(NamedTuple):
    path: str
    sizes: dict[str, int]
    fetch: Fetch | None  # forward bases, from 0, the end exclusive; None if there are only sizes

    @property
    def name(self) -> str:
        return escape(os.path.basename(self.path))


def open_genome(path: str) -> Genome:
    try:
        # Forked workers must not share a file position, and an editor's server outlives a file.
        with _OPENING:
            return _open(path, os.getpid(), os.stat(path).st_mtime_ns)
    except ImportError:
        reason = "this needs the extra `reference`: pip install '.[reference]'"
    except OSError as error:
        reason = describe_os_error(error)
    except Exception as error:  # the libraries have their own types
        reason = str(error) or type(error).__name__
    raise ConfigError(f"reference {escape(path)}: {escape(reason)}")


@cache
def _open(path: str, *_version: int) -> Genome:
    with open(path, "rb") as stream:
        reader = Reader(stream)
        head, chunks = reader.text(_LONGEST_LINE)
        if reader.signature.startswith(_TWO_BIT_SIGNATURES):
            return _two_bit(path)
        if head.startswith(b">"):
            if reader.saved.codec not in (None, BGZIP):
                raise ValueError("FASTA must be plain or compressed with bgzip, to be indexed")
            return _fasta(path)
        return _sizes(path, b"".join(chunks), reader)


def _one_thread_at_a_time(fetch: Fetch) -> Fetch:
    """The libraries seek in one shared file, so threads would get each other's bases."""
    lock = Lock()

    def locked_fetch(name: str, start: int, end: int) -> str:
        with lock:
            return fetch(name, start, end)

    return locked_fetch


def _two_bit(path: str) -> Genome:
    from twobitreader import TwoBitFile

    file = TwoBitFile(path)
    fetch = _one_thread_at_a_time(lambda name, start, end: file[name][start:end])
    return Genome(path, file.sequence_sizes(), fetch)


def _fasta(path: str) -> Genome:
    from pyfaidx import Fasta

    try:
        file = Fasta(path, as_raw=True)
    except OSError:
        if not os.path.exists(f"{path}.fai"):
            raise ValueError(
                "it has no index, and none can be written: run samtools faidx"
            ) from None
        with warnings.catch_warnings(action="ignore"):  # a read-only index that looks older
            file = Fasta(path, as_raw=True, rebuild=False)
    sizes = {name: record.rlen for name, record in file.faidx.index.items()}
    fetch = _one_thread_at_a_time(lambda name, start, end: file[name][start:end])
    return Genome(path, sizes, fetch)


def _sizes(path: str, text: bytes, reader: Reader) -> Genome:
    lines = SIZES_GRAMMAR.parse_lines(text, "line")
    entries = lines.of("entry")
    if not lines.sound.all():
        fault = explain(lines, int(lines.sound.argmin()))
        raise ValueError(
            f"not FASTA, 2bit or chrom.sizes: line {fault.place.line}: {fault.message}"
        )
    if reader.damage or not len(entries):
        raise ValueError(reader.damage.message if reader.damage else "it names no sequence")
    names = map(decode, entries["NAME"].raws())
    return Genome(path, dict(zip(names, entries["SIZE"].ints.tolist(), strict=True)), None)
