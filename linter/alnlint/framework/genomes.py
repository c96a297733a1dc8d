"""For the rules that hold a format's rows against the genomes that --reference names."""

from alnlint.findings import Finding, Place
from alnlint.framework.repeats import Nowhere
from alnlint.framework.settings import Settings
from alnlint.genomes.bases import Cause, canonical, compare, reverse_complement
from alnlint.genomes.library import Genome, open_genome
from alnlint.wording import quote, series

__all__ = [
    "Cause",
    "Genome",
    "UnusedReferences",
    "canonical",
    "compare",
    "open_genome",
    "reverse_complement",
    "unknown_sequence",
    "wrong_length",
]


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


class UnusedReferences(Nowhere):
    """A summary says whether a reference applied to some row of the batch."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.is_found = not settings.references

    def complaint(self) -> str:
        species = {quote(ref.species): 0 for ref in self.settings.references if ref.species}
        reason = f": no row is of {series(species)}" if species else ""
        return f"nothing was checked against a reference{reason}"
