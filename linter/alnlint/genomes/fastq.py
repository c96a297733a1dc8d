"""Reads the names and lengths of a FASTQ file."""

from collections.abc import Iterable

from alnlint.genomes.fasta_index import whole_lines
from alnlint.wording import decode, quote


def fastq_sizes(chunks: Iterable[bytes]) -> dict[str, int]:
    """A record may be wrapped. Of two with one name, the first counts. Raises ValueError."""
    sizes: dict[str, int] = {}
    name, bases, qualities = None, 0, None
    lines = (line.rstrip() for text in whole_lines(chunks) for line in text.split(b"\n")[:-1])
    for number, line in enumerate(lines, 1):
        if name is None:
            if line.startswith(b"@"):
                name, bases, qualities = decode(line.split(maxsplit=1)[0][1:]), 0, None
            elif line:
                raise ValueError(f"line {number}: a FASTQ record must start with '@'")
            continue
        if qualities is not None:
            qualities += len(line)
        elif line.startswith(b"+"):
            qualities = 0
        else:
            bases += len(line)
        if qualities is not None and qualities >= bases:
            if qualities > bases:
                raise ValueError(f"line {number}: {quote(name)} has not one quality for each base")
            sizes.setdefault(name, bases)
            name = None
    if name is not None:
        raise ValueError(f"the FASTQ file is truncated: it ends within {quote(name)}")
    return sizes
