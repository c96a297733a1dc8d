"""Opens a genome: a FASTA, 2bit or chrom.sizes file, told apart by its content."""

import os
from functools import cache
from threading import Lock
from typing import NamedTuple

from alnlint.errors import ConfigError, describe_os_error
from alnlint.genomes.fasta import open_fasta, refuse_blanks
from alnlint.genomes.fetch import Fetch, FetchMany
from alnlint.genomes.two_bit import SIGNATURES, open_two_bit
from alnlint.reading.codecs import BGZIP
from alnlint.reading.reader import Reader
from alnlint.scanning.explain import explain
from alnlint.scanning.grammar import Grammar
from alnlint.wording import decode, escape

SIZES_GRAMMAR = Grammar("sizes", ["line"])
_LONGEST_LINE = 1 << 40
_OPENING = Lock()  # opening a FASTA file may write its index


class Genome(NamedTuple):
    path: str
    sizes: dict[str, int]
    fetch: Fetch | None  # None if there are only sizes
    fetch_many: FetchMany | None = None  # a faster way, for the kinds of file that have one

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
        if reader.signature.startswith(SIGNATURES):
            if reader.saved.codec:
                raise ValueError("a 2bit file must not be compressed")
            return Genome(path, *open_two_bit(path))
        if head.startswith(b">"):
            if reader.saved.codec not in (None, BGZIP):
                raise ValueError("FASTA must be plain or compressed with bgzip, to be indexed")
            refuse_blanks(head)
            return Genome(path, *open_fasta(path, is_bgzip=reader.saved.codec is BGZIP))
        return _sizes(path, b"".join(chunks), reader)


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
