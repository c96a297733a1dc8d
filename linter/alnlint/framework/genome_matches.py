"""Which of the genomes that --reference names each row belongs to, for every format.

A format describes the rows that name a sequence as `Mentions`, and reads the answer from `Matches`.
A species may come in several files. A row then belongs to those that fit it best.
"""

from collections.abc import Iterator, Sequence
from enum import IntEnum, auto
from itertools import repeat
from typing import NamedTuple

import numpy as np

from alnlint.framework.settings import Reference
from alnlint.genomes.bases import count_differences
from alnlint.genomes.fetch import GenomeRanges
from alnlint.genomes.library import Genome, open_genome
from alnlint.scanning import arrays
from alnlint.scanning.arrays import Ints, Mask
from alnlint.scanning.spans import Spans
from alnlint.wording import decode

NO_GENOME = -1


class Mentions(NamedTuple):
    """An entry for each line that names a sequence, in file order."""

    name: Spans  # without `species` or `side`, it is `species.sequence` or a bare name
    size: Spans
    size_label: str  # what the format calls that field
    species: Spans | None = None  # where that is a field of its own; its case does not matter
    side: str | None = None  # where all the rows are the target or the query
    size_is_end: Mask | None = None  # the line gives no length, so `size` is where it ends
    is_composite: Mask | None = None  # the name is made up, and in no genome
    # A genome that is given without a species is that of the file's first `species.sequence`.
    # If that is a bare name, it is the genome of each row that opens a block.
    first_name: str = ""
    opens_block: Mask | None = None


class Fit(IntEnum):
    """How well a genome fits a row, from worst to best."""

    OTHER_SPECIES = 0
    UNKNOWN_NAME = auto()
    WRONG_LENGTH = auto()
    RIGHT = auto()


class Matches:
    """Rows that say the same are one group, so that each is looked up once.

    references, genomes   those with bases come first; a genome's number is its index here
    group, first          the group of each row, and the first row of each group
    full_names            for each group, its name, with the species where there is one
    names                 for each genome, what it would call the groups that may be of it
    fit, best             for each group, the best `Fit`, and the first genome that has it
    is_best               for each genome and group, whether the genome has that fit
    """

    def __init__(self, references: Sequence[Reference], mentions: Mentions) -> None:
        self.mentions, side = mentions, mentions.side
        own = [reference for reference in references if not side or reference.species == side]
        self.references = sorted(own, key=lambda reference: not open_genome(reference.path).fetch)
        self.genomes = [open_genome(reference.path) for reference in self.references]
        flags = (mentions.size_is_end, mentions.is_composite, mentions.opens_block)
        columns = [flag for flag in flags if flag is not None]
        species = [] if mentions.species is None else [mentions.species.hashes]
        keys = arrays.combine(mentions.name.hashes, mentions.size.ints, *species, *columns)
        self.group, self.first = arrays.distinct(keys)
        self._size = mentions.size.ints[self.first]
        self._size_is_end, self._is_composite, self._opens_block = (
            np.zeros(len(self.first), bool) if flag is None else flag[self.first] for flag in flags
        )
        self.full_names = self._full_names()
        self.names = self._names()
        # With a last row of OTHER_SPECIES, there is a best one even where there is no genome.
        fits = np.zeros((len(self.genomes) + 1, len(self.first)), np.int8)
        for number, genome in enumerate(self.genomes):
            self._enter_fits(genome, self.names[number], fits[number])
        self.fit, self.best = fits.max(axis=0), fits.argmax(axis=0)
        self.is_best: Mask = (fits[:-1] == self.fit) & (self.fit > Fit.OTHER_SPECIES)

    def _full_names(self) -> list[str]:
        names = self.mentions.name.take(self.first).raws()
        if self.mentions.species is not None:
            species = map(bytes.lower, self.mentions.species.take(self.first).raws())
            names = list(map(b".".join, zip(species, names, strict=True)))
        return list(map(decode, names))

    def _names(self) -> list[dict[int, str]]:
        if self.mentions.side:
            return [dict(enumerate(self.full_names))] * len(self.genomes)
        opened = list(zip(self.references, self.genomes, strict=True))
        names = [self._of_species(ref.species, one) if ref.species else {} for ref, one in opened]
        taken = {group for of_genome in names for group in of_genome}
        return [
            own if reference.species else dict(self._of_first_species(genome, taken))
            for own, (reference, genome) in zip(names, opened, strict=True)
        ]

    def _of_species(self, species: str, genome: Genome) -> dict[int, str]:
        """The genome may have the names with or without the species in front."""
        prefix = (species if self.mentions.species is None else species.lower()) + "."
        names = {
            group: name[len(prefix) :]
            for group, name in enumerate(self.full_names)
            if name.startswith(prefix)
        }
        for group, name in names.items():
            if name not in genome.sizes and f"{species}.{name}" in genome.sizes:
                names[group] = f"{species}.{name}"
        return names

    def _of_first_species(self, genome: Genome, taken: set[int]) -> Iterator[tuple[int, str]]:
        """For a genome that is given without a species. It may have full names of its own."""
        prefix = _species_prefix(self.mentions.first_name, genome)
        for group, name in enumerate(self.full_names):
            if group in taken or not (self.mentions.species is None or name.startswith(prefix)):
                continue
            if name in genome.sizes:
                # Another genome can have a chr1 too.
                is_unmistakable = "." in name or self._size[group] == genome.sizes[name]
                if is_unmistakable or self._opens_block[group]:
                    yield group, name
            elif name.startswith(prefix) if prefix else self._opens_block[group]:
                yield group, name.removeprefix(prefix)

    def _enter_fits(self, genome: Genome, names: dict[int, str], fits: arrays.Array) -> None:
        group = np.fromiter(names, np.int64, len(names))
        length = np.fromiter(map(genome.sizes.get, names.values(), repeat(-1)), np.int64)
        size = self._size[group]
        is_right = np.where(self._size_is_end[group], size <= length, size == length)
        fits[group] = np.where(is_right, Fit.RIGHT, Fit.WRONG_LENGTH)
        fits[group[(length < 0) | self._is_composite[group]]] = Fit.UNKNOWN_NAME

    def groups_with(self, fit: Fit) -> list[int]:
        return list(np.flatnonzero((self.fit == fit) & ~self._is_composite).tolist())

    def sequence(self, number: int, row: int) -> tuple[Genome, str]:
        """A genome that the row may be of, and the name that the row has in it."""
        return self.genomes[number], self.names[number][int(self.group[row])]

    def with_bases(self, row: int) -> list[tuple[Genome, str]]:
        """The sequences that the row's bases can be compared with. It needs to match only one."""
        group = self.group[row]
        numbers = np.flatnonzero(self.is_best[:, group] & (self.fit[group] == Fit.RIGHT)).tolist()
        return [self.sequence(number, row) for number in numbers if self.genomes[number].fetch]

    def first_with_bases(self) -> Ints:
        """For each row, the number of the first genome of `with_bases`, or NO_GENOME."""
        count = sum(genome.fetch is not None for genome in self.genomes)
        has_bases = (self.fit == Fit.RIGHT) & (self.best < count)
        return np.where(has_bases, self.best, NO_GENOME).take(self.group)

    def closest(
        self, where: Mask, start: Ints, length: Ints, is_minus: Mask, texts: Spans
    ) -> tuple[Ints, Ints]:
        """For each row, the genome from which its bases differ least, and how many differ.

        A row that is not compared has NO_GENOME and 0. `start` is on the forward strand, from 0.
        """
        closest, fewest = np.full(len(where), NO_GENOME), np.zeros(len(where), np.int64)
        where = where & (self.fit == Fit.RIGHT)[self.group]
        for number, genome in enumerate(self.genomes):
            is_open = (closest == NO_GENOME) | (fewest > 0)
            row = np.flatnonzero(where & is_open & self.is_best[number][self.group])
            if not genome.fetch or not len(row):
                continue
            names = self.names[number]
            index = np.fromiter(names, np.int64).searchsorted(self.group[row])
            ranges = GenomeRanges(list(names.values()), index, start[row], length[row])
            counts = count_differences(genome, ranges, is_minus[row], texts.take(row))
            is_closer = (closest[row] == NO_GENOME) | (counts < fewest[row])
            closest[row[is_closer]], fewest[row[is_closer]] = number, counts[is_closer]
        return closest, fewest

    def guesses(self) -> Mask:
        """For each genome and group, whether only the bases can tell if the group is of it.

        Genomes without a species all stand for that of the first row, but may be meant for others.
        """
        is_guess: Mask = self.is_best & (self.is_best.sum(axis=0) > 1)
        for number, reference in enumerate(self.references):
            is_guess[number] &= not reference.species and self.genomes[number].fetch is not None
            for group in is_guess[number].nonzero()[0].tolist():
                if self.fit[group] > Fit.UNKNOWN_NAME:
                    is_guess[number, group] = self.names[number][group] != self.full_names[group]
        return is_guess


def _species_prefix(first_name: str, genome: Genome) -> str:
    """Empty for a bare name. A species can have dots, so it ends where the sequence is known."""
    dots = [at + 1 for at, character in enumerate(first_name) if character == "."]
    if not dots or first_name in genome.sizes:
        return ""
    return first_name[: next((at for at in dots if first_name[at:] in genome.sizes), dots[0])]
