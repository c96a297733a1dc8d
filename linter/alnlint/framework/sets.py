"""A set: the alignment files of one format in one folder, with their counts."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from alnlint.findings import Place
from alnlint.framework.counting import Content
from alnlint.framework.folder import FindingIn
from alnlint.framework.settings import Settings
from alnlint.framework.tally import LINES_OF_A_FILE, Key, SequenceCounts, Tally
from alnlint.scanning.arrays import Array, Ints
from alnlint.wording import quote

SCHEMA_VERSION = 1  # of the stats file
JUDGED_SHARE = 0.01  # of the reference, below which a sequence is not judged by itself


def species_indexes(names: Iterable[str], known: Iterable[str]) -> Ints:
    """Where each name is among the known ones, or -1. Case counts only if it tells two apart."""
    exact = {name: at for at, name in enumerate(known)}
    lower = {name.lower(): at for name, at in exact.items()}
    return np.array([exact.get(name, lower.get(name.lower(), -1)) for name in names], np.int64)


class EarlierSequence(NamedTuple):
    name: str
    length: int  # 0 if it is not known
    table: Ints  # aligned and identical, for each species
    window_width: int
    windows: Array | None  # for each species and window


class EarlierSet(NamedTuple):
    """A set as the stats file of --previous has it."""

    name: str
    path: str
    format: str
    content: Content
    reference: str | None
    is_whole: bool
    trees: int
    species: list[str]
    totals: Ints  # aligned, identical, bases and genes, for each species
    sequences: list[EarlierSequence]


class Loss(NamedTuple):
    """What a rule about sets yields for data that is lacking. Reports can mark where it is."""

    found: FindingIn
    sequences: frozenset[str]  # none if it is on all of them
    species: str | None  # None if it is of all of them
    ranges: Mapping[str, tuple[int, int]]  # from 0, on those sequences where it has one

    def covers(self, other: "Loss") -> bool:
        has_species = self.species is None or self.species == other.species
        return has_species and (
            not self.sequences or frozenset() < other.sequences <= self.sequences
        )


@dataclass(eq=False)
class CountedSet:
    path: str  # of its folder, or of a gene dump
    name: str  # the same below the path that was given, by which releases are paired
    format: str
    content: Content
    reference: str | None  # None if no species is one, or it has no row
    files: list[str]
    is_whole: bool  # each file could be read to its end
    tally: Tally
    settings: Settings  # of its first file
    earlier: EarlierSet | None = None
    vanished: Sequence[EarlierSet] = ()  # the run's first set has those that no set is paired with
    losses: list[tuple[str, Loss]] = field(default_factory=list)  # each with its rule's code

    @cached_property
    def species(self) -> dict[str, int]:
        """Each one's column in the tally: the reference first, and the others by name."""
        columns = self.tally.species
        return {n: columns[n] for n in sorted(columns, key=lambda n: (n != self.reference, n))}

    @cached_property
    def columns(self) -> Ints:
        return np.array(list(self.species.values()), np.int64)

    @cached_property
    def covered(self) -> Ints:
        """Aligned and identical over all sequences, for each column of the tally."""
        tables = (own.table[:2] for own in self.tally.sequences.values())
        return sum(tables, self.tally.rest.table[:2])

    @property
    def can_be_judged(self) -> bool:
        """What a file lacks because it breaks off, or has many faulty lines, has its error."""
        return self.is_whole and 100 * self.tally.left_out <= self.tally.totals[1].sum()

    def length_of(self, key: Key) -> int:
        """Where a length is not known, the reference's own bases stand in for it."""
        return key.length or int(self.tally.sequences[key].aligned.max(initial=0))

    @cached_property
    def reference_length(self) -> int:
        """Of the sequences that have rows. A species' coverage is a share of this."""
        rest = int(self.tally.rest.aligned.max(initial=0))
        return sum(map(self.length_of, self.tally.sequences)) + rest

    @property
    def has_other_reference(self) -> bool:
        """Than the earlier set has."""
        old = self.earlier or self
        return (self.reference or "").lower() != (old.reference or "").lower()

    @property
    def compares_coverage(self) -> bool:
        """If not, only each species' bases or genes can be compared with the earlier set's."""
        return bool(self.earlier and self.earlier.sequences) and not self.has_other_reference

    @cached_property
    def assembly_change(self) -> str | None:
        """What shows that the reference is another assembly than in the earlier set."""
        earlier, lengths = self.earlier.sequences if self.earlier else [], defaultdict(set)
        for name, length in self.tally.sequences:
            lengths[name].add(length)
        shared = [old for old in earlier if old.name in lengths]
        kept = {old.name for old in shared if not old.length or {0, old.length} & lengths[old.name]}
        for name, length, *_ in shared:
            if name not in kept:
                return f"{quote(name)} had {length:,} bases, and has {max(lengths[name]):,}"
        return "no sequence has kept its name" if lengths and earlier and not shared else None

    def locate(self, line: int) -> tuple[str, Place]:
        """The file and place of a line as the tally numbers it."""
        file, line = divmod(int(line), LINES_OF_A_FILE)
        return self.files[file], Place(max(line, 1))

    def record(self) -> dict[str, Any]:
        """As the stats file has it, but for its `sequences`, which are large."""
        tally, columns = self.tally, self.columns
        numbers = np.concatenate((tally.totals, self.covered))[:, columns].T.tolist()
        fields = ("bases", "blocks", "genes", "aligned", "identical")
        return {
            "path": self.path,
            "name": self.name,
            "format": self.format,
            "content": self.content,
            "reference": self.reference,
            "files": len(self.files),
            "is_whole": self.is_whole and not tally.left_out,
            "blocks": tally.blocks,
            "trees": tally.trees,
            "species": [
                {"name": name, **dict(zip(fields, own, strict=True))}
                | ({"identical": None} if self.content == "pairwise" else {})
                for name, own in zip(self.species, numbers, strict=True)
            ],
            "other_sequences": self._coverage(tally.rest) if tally.rest.table.any() else None,
        }

    def sequence_record(self, key: Key, with_windows: bool = True) -> dict[str, Any]:
        own = self.tally.sequences[key]
        record = {"name": key.name, "length": key.length or None} | self._coverage(own)
        if own.windows and with_windows:
            aligned = own.windows.aligned[self.columns]
            count = (
                None if key.length else int(own.windows.bounds[1].max()) // own.windows.width + 1
            )
            record |= {"window_width": own.windows.width, "windows": aligned[:, :count].tolist()}
        return record

    def _coverage(self, own: SequenceCounts) -> dict[str, Any]:
        aligned, identical = own.table[:2, self.columns].tolist()
        return {"aligned": aligned, "identical": None if self.content == "pairwise" else identical}
