"""Opens a genome: a FASTA, FASTQ, 2bit or chrom.sizes file, told apart by its content."""

import os
from collections.abc import Iterable
from functools import cache
from threading import Lock
from typing import NamedTuple

from alnlint.errors import ConfigError, describe_os_error
from alnlint.genomes.fetch import Fetch, FetchMany
from alnlint.reading.codecs import BGZIP
from alnlint.reading.damage import DamageError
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
        with _OPENING:
            version = os.stat(path).st_mtime_ns  # an editor's server outlives a file
            return _open(path, version) or _open_two_bit(path, version, os.getpid())
    except ImportError:
        reason = "this needs the extra `reference`: pip install '.[reference]'"
    except DamageError as damage:
        reason = damage.message
    except OSError as error:
        reason = describe_os_error(error)
    except Exception as error:  # the libraries have their own types
        reason = str(error) or type(error).__name__
    raise ConfigError(f"reference {escape(path)}: {escape(reason)}")


@cache
def _open_two_bit(path: str, *_version_and_process: int) -> Genome:
    """Forked workers must not share its file position."""
    from alnlint.genomes.two_bit import open_two_bit

    return Genome(path, *open_two_bit(path))


@cache
def _open(path: str, _version: int) -> Genome | None:
    """None for a 2bit file."""
    from alnlint.genomes.fasta import Fasta
    from alnlint.genomes.fastq import fastq_sizes
    from alnlint.genomes.two_bit import SIGNATURES

    with open(path, "rb") as stream:
        reader = Reader(stream)
        head, chunks = reader.text(_LONGEST_LINE)
        codec, mark = reader.saved.codec, head.lstrip(b"\r\n")[:1]
        if reader.signature.startswith(SIGNATURES):
            if codec:
                raise ValueError("a 2bit file must not be compressed")
            return None
        if mark == b">" and codec in (None, BGZIP):
            fasta = Fasta(path, is_bgzip=codec is BGZIP)
            return Genome(path, fasta.sizes, fasta.fetch, fasta.fetch_many)
        try:
            sizes = {b">": _fasta_sizes, b"@": fastq_sizes}.get(mark, _listed_sizes)(chunks)
        finally:
            if reader.damage:  # it explains any other fault
                raise reader.damage
        if not sizes:
            raise ValueError("it names no sequence")
        return Genome(path, sizes, None)


def _fasta_sizes(chunks: Iterable[bytes]) -> dict[str, int]:
    """For compressions that cannot be read from the middle."""
    from alnlint.genomes.fasta_index import sequences

    sizes: dict[str, int] = {}
    for sequence in sequences(chunks):
        sizes.setdefault(sequence.name, sequence.length)
    return sizes


def _listed_sizes(chunks: Iterable[bytes]) -> dict[str, int]:
    lines = SIZES_GRAMMAR.parse_lines(b"".join(chunks), "line")
    if not lines.sound.all():
        fault = explain(lines, int(lines.sound.argmin()))
        raise ValueError(
            f"not FASTA, FASTQ, 2bit or chrom.sizes: line {fault.place.line}: {fault.message}"
        )
    entries = lines.of("entry")
    names = map(decode, entries["NAME"].raws())
    return dict(zip(names, entries["SIZE"].ints.tolist(), strict=True))
