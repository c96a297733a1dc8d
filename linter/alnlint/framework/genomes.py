"""For the rules that hold a format's rows against the genomes that --reference names.

The rules here are bases: a subclass gives `matches`, which returns the `Matches` of a batch.
"""

from abc import abstractmethod
from collections.abc import Hashable, Iterator
from typing import Any

from alnlint.findings import Finding
from alnlint.framework.batch import Batch
from alnlint.framework.genome_matches import NO_GENOME, Fit, Matches, Mentions
from alnlint.framework.rule import FileRule
from alnlint.framework.settings import Settings
from alnlint.genomes.bases import (
    Cause,
    Match,
    canonical,
    compare,
    find_match,
    on_plus_strand,
    reverse_complement,
    stranded_lines,
)
from alnlint.genomes.fetch import GenomeRanges
from alnlint.genomes.library import Genome, open_genome
from alnlint.scanning.spans import copy_ranges, lines_at
from alnlint.wording import quote

__all__ = [
    "NO_GENOME",
    "Cause",
    "Genome",
    "GenomeRanges",
    "LengthsAsInGenomes",
    "Match",
    "Matches",
    "Mentions",
    "NamesInGenomes",
    "canonical",
    "compare",
    "copy_ranges",
    "find_match",
    "lines_at",
    "on_plus_strand",
    "open_genome",
    "reverse_complement",
    "stranded_lines",
]


def misfits(matches: Matches, fit: Fit) -> Iterator[tuple[Hashable, Finding]]:
    """For UNKNOWN_NAME or WRONG_LENGTH, in file order. Those with one key are the same fault."""
    mentions = matches.mentions
    for group in matches.groups_with(fit):
        row, full_name = int(matches.first[group]), matches.full_names[group]
        genome, name = matches.sequence(matches.best[group], row)
        if fit is Fit.UNKNOWN_NAME:
            message = f"there is no sequence {quote(name)} in {genome.name}"
            finding = Finding(mentions.name.place(row), message, _other_spelling(genome, name))
            yield (mentions.side, full_name), finding
            continue
        is_end = mentions.size_is_end is not None and mentions.size_is_end[row]
        size = int(mentions.size.ints[row])
        message = (
            f"{'end' if is_end else mentions.size_label} is {size},"
            f" but {quote(name)} has {genome.sizes[name]} bases in {genome.name}"
        )
        help = "the alignment may be to another assembly"
        yield (mentions.side, full_name, size), Finding(mentions.size.place(row), message, help)


def _other_spelling(genome: Genome, name: str) -> str | None:
    variants = (f"chr{name}", name.removeprefix("chr"), name.lower(), "chrM", "MT")
    is_mitochondrion = name in ("chrM", "MT", "chrMT", "M")
    close = [other for other in variants[: 5 if is_mitochondrion else 3] if other in genome.sizes]
    return f"the genome calls it {quote(close[0])}" if close else None


_Misfits = dict[Hashable, Finding | None]  # None for a key that is no fault from here on


class _FitsGenomes(FileRule[_Misfits]):
    """Reports, once, each name or length that the genomes do not have. `fault` says which."""

    fault: Fit

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._seen: set[Hashable] = set()

    @staticmethod
    @abstractmethod
    def matches(batch: Batch[Any], /) -> Matches: ...

    @staticmethod
    def composites(batch: Batch[Any], /) -> dict[str, int]:
        """Full names that are in no genome, each with the line that says so before it is used."""
        return {}

    @classmethod
    def summarise(cls, batch: Batch[Any]) -> _Misfits:
        if not batch.settings.references:
            return {}
        found: _Misfits = {}
        for key, finding in misfits(cls.matches(batch), cls.fault):
            found.setdefault(key, finding)
        for name, line in cls.composites(batch).items():
            if not (earlier := found.get((None, name))) or earlier.place.line > line:
                found[None, name] = None
        return found

    def add(self, summary: _Misfits) -> list[Finding]:
        new = [finding for key, finding in summary.items() if finding and key not in self._seen]
        self._seen.update(summary)
        return new


class NamesInGenomes(_FitsGenomes):
    fault = Fit.UNKNOWN_NAME


class LengthsAsInGenomes(_FitsGenomes):
    fault = Fit.WRONG_LENGTH
