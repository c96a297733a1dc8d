"""For the rules that hold a format's rows against the genomes that --reference names."""

from collections.abc import Collection, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from alnlint.findings import WHOLE_FILE, Finding, Found, Place
from alnlint.framework.repeats import RequiredInFile
from alnlint.framework.rule import FileRule
from alnlint.framework.settings import Reference, Settings
from alnlint.framework.species import nearest
from alnlint.genomes.bases import (
    Cause,
    Match,
    canonical,
    compare,
    count_differences,
    find_match,
    on_plus_strand,
    reverse_complement,
    stranded_lines,
)
from alnlint.genomes.fetch import GenomeRanges
from alnlint.genomes.library import Genome, open_genome
from alnlint.scanning.interner import Interner
from alnlint.scanning.spans import Spans, copy_ranges, lines_at
from alnlint.wording import decode, quote, series

__all__ = [
    "Cause",
    "EachReferenceUsed",
    "Genome",
    "GenomeRanges",
    "Match",
    "ReferenceUse",
    "UnusedReferences",
    "canonical",
    "compare",
    "copy_ranges",
    "count_differences",
    "find_match",
    "lines_at",
    "on_plus_strand",
    "open_genome",
    "reverse_complement",
    "stranded_lines",
    "unknown_sequence",
    "wrong_length",
]

_MOST_SPECIES = 2000  # to suggest from; with bare names, each contig would count as one


def unknown_sequence(genome: Genome, name: str, place: Place) -> Finding:
    variants = (f"chr{name}", name.removeprefix("chr"), name.lower(), "chrM", "MT")
    is_mitochondrion = name in ("chrM", "MT", "chrMT", "M")
    close = [other for other in variants[: 5 if is_mitochondrion else 3] if other in genome.sizes]
    help = f"the genome calls it {quote(close[0])}" if close else None
    return Finding(place, f"there is no sequence {quote(name)} in {genome.name}", help)


def wrong_length(genome: Genome, name: str, what: str, value: int, place: Place) -> Finding:
    message = (
        f"{what} is {value}, but {quote(name)} has {genome.sizes[name]} bases in {genome.name}"
    )
    return Finding(place, message, "the alignment may be to another assembly")


class UnusedReferences(RequiredInFile):
    """A summary says whether a reference applied to some row of the batch."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.is_found = not settings.references

    def complaint(self) -> str:
        species = {quote(ref.species): 0 for ref in self.settings.references if ref.species}
        reason = f": no row is of {series(species)}" if species else ""
        return f"nothing was checked against a reference{reason}"


class ReferenceUse(NamedTuple):
    """The references that applied to some row of a batch, and the species that it has."""

    used: Collection[Reference]
    species: Sequence[str] = ()

    @classmethod
    def of(cls, used: Collection[Reference], species: Spans) -> "ReferenceUse":
        first = Interner().add(species.hashes)[1][:_MOST_SPECIES]
        return cls(used, [decode(name) for name in species.take(first).raws()])


class EachReferenceUsed(FileRule[ReferenceUse | None]):
    """Reports each species, and each genome without one, that applied to no row of the file.

    A subclass's `summarise` returns None if references do not apply to the batch.
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._applies = False
        self._used: set[Reference] = set()
        self._species: dict[str, None] = {}

    def add(self, summary: ReferenceUse | None) -> tuple[()]:
        if summary is not None:
            self._applies = True
            self._used.update(summary.used)
            new = [name for name in summary.species if name not in self._species]
            self._species |= dict.fromkeys(islice(new, _MOST_SPECIES - len(self._species)))
        return ()

    def finish(self, complete: bool) -> Iterator[Found]:
        if not complete or not self._applies:
            return
        # A species may come in several files, of which an alignment needs only some.
        used_species = {reference.species for reference in self._used if reference.species}
        settled, others = set(used_species), self._species.keys() - used_species
        for reference in self.settings.references:
            species, genome = reference.species, open_genome(reference.path)
            if reference in self._used or species in settled:
                continue
            message = f"nothing was checked against {genome.name}"
            if not species:
                help = "say which species it is: --reference SPECIES=PATH"
                yield Finding(WHOLE_FILE, f"{message}: no row belongs to it", help)
                continue
            settled.add(species)
            close = nearest(species, others - {species})
            yield Finding(
                WHOLE_FILE,
                f"{message}: no row is of {quote(species)}",
                f"the nearest species in the file is {quote(close)}" if close else None,
            )
