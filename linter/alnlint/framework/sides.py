"""For pairwise formats, in which each record has a target and a query.

A format describes each side of its sound records as a `Side`. The rules here are bases: a subclass
gives `sides`, which returns the target and the query of a batch. Their genomes are named with
`--reference target=PATH` and `--reference query=PATH`, and a side may come in several files.
"""

from abc import abstractmethod
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from alnlint.findings import WHOLE_FILE, Finding, Findings, Found, Place
from alnlint.framework.batch import Batch
from alnlint.framework.genomes import Genome, open_genome, unknown_sequence, wrong_length
from alnlint.framework.lengths import Lengths, NamedLengths, OneLengthEach
from alnlint.framework.rule import FileRule, Summary
from alnlint.framework.settings import Settings
from alnlint.scanning import arrays
from alnlint.scanning.arrays import Ints, Mask
from alnlint.scanning.interner import Interner
from alnlint.scanning.spans import Spans
from alnlint.wording import decode, quote, series, suggestion

TARGET, QUERY = ROLES = ("target", "query")
_OTHER_ROLE = {TARGET: QUERY, QUERY: TARGET}


class Labels(NamedTuple):
    """What a format calls the numbers of one side."""

    size: str
    start: str
    end: str


class Side(NamedTuple):
    """One side of some records. Coordinates count from 0, and the end is exclusive."""

    role: str  # TARGET or QUERY
    labels: Labels
    name: Spans
    size: Spans
    start: Spans
    end: Spans

    def take(self, which: Mask) -> "Side":
        columns = (self.name, self.size, self.start, self.end)
        return Side(self.role, self.labels, *(column.take(which) for column in columns))

    def within_size(self) -> "Side":
        """A record that ends past its size has its error already."""
        return self.take(self.end.ints <= self.size.ints)

    def sequences(self) -> tuple[Ints, Ints]:
        """Numbers the pairs of name and size: each record's number, and each number's first."""
        return Interner().add(arrays.combine(self.name.hashes, self.size.ints))

    @property
    def is_in_range(self) -> Mask:
        return (self.start.ints < self.end.ints) & (self.end.ints <= self.size.ints)


def range_faults(side: Side, where: Mask | None = None) -> Findings:
    """A finding for each record without start < end <= size, or for those that `where` picks."""
    labels = side.labels

    def finding(index: int) -> Finding:
        size, start, end = (int(field.ints[index]) for field in (side.size, side.start, side.end))
        if start >= end:
            message = f"{labels.start} is {start}, but must be less than {labels.end}, {end}"
            help = "start comes first on either strand" if start > end else None
            return Finding(side.start.place(index), message, help)
        message = f"{labels.end} is {end}, which is {end - size} past {labels.size}, {size}"
        help = "coordinates count from 0, and the end is exclusive" if end == size + 1 else None
        return Finding(side.end.place(index), message, help)

    return side.end.each(~side.is_in_range if where is None else where, finding)


class _OfSides(FileRule[Summary]):
    @staticmethod
    @abstractmethod
    def sides(batch: Batch[Any], /) -> tuple[Side, Side]: ...


class OneLengthEachSide(_OfSides[Lengths], OneLengthEach):
    """One length for each name on a side. The two sides can both have a chr1."""

    @classmethod
    def lengths(cls, batch: Batch[Any]) -> NamedLengths:
        sides = [side.within_size() for side in cls.sides(batch)]
        names = Spans.joined([side.name for side in sides])
        number = np.repeat(np.arange(2), [len(side.name) for side in sides])
        sizes = Spans.joined([side.size for side in sides])
        return NamedLengths(names, sizes, arrays.keys_in(number, names.hashes))


def genomes_of(settings: Settings, role: str) -> list[Genome]:
    return [open_genome(path) for species, path in settings.references if species == role]


def genome_with(genomes: list[Genome], name: str, size: int) -> Genome | None:
    """The one that has this sequence with this length. One with bases is preferred."""
    fitting = [genome for genome in genomes if genome.sizes.get(name) == size]
    return next((genome for genome in fitting if genome.fetch), fitting[0] if fitting else None)


class _Misfit(NamedTuple):
    """A name with a size that the genomes of its side do not have."""

    role: str
    name: str
    size: int | None  # None if they lack the name


class _Fit(NamedTuple):
    """How some records fit the genomes. The numbers count sides of records."""

    misfits: dict[_Misfit, Finding]  # each where it first occurs
    compared: int = 0
    unfit: int = 0
    unfit_if_swapped: int = 0


def _distinct(side: Side) -> Iterator[tuple[int, str, int, int]]:
    """Each pair of name and size: its first record, the name, the size and how many have it."""
    numbers, first = side.sequences()
    names, sizes = map(decode, side.name.take(first).raws()), side.size.ints[first].tolist()
    return zip(first.tolist(), names, sizes, np.bincount(numbers).tolist(), strict=True)


def _misfit(side: Side, index: int, genomes: list[Genome]) -> tuple[_Misfit, Finding]:
    name, size = side.name.text(index), int(side.size.ints[index])
    if genome := next((genome for genome in genomes if name in genome.sizes), None):
        finding = wrong_length(genome, name, side.labels.size, size, side.size.place(index))
        return _Misfit(side.role, name, size), finding
    return _Misfit(side.role, name, None), unknown_sequence(
        genomes[0], name, side.name.place(index)
    )


def _fit(settings: Settings, sides: tuple[Side, Side]) -> _Fit:
    misfits: dict[_Misfit, Finding] = {}
    compared = unfit = unfit_if_swapped = 0
    for side in sides:
        own, others = (genomes_of(settings, role) for role in (side.role, _OTHER_ROLE[side.role]))
        compared += len(side.name) if own else 0
        for index, name, size, count in _distinct(side) if own or others else ():
            if own and not genome_with(own, name, size):
                unfit += count
                misfits.setdefault(*_misfit(side, index, own))
            if others and not genome_with(others, name, size):
                unfit_if_swapped += count
    return _Fit(misfits, compared, unfit, unfit_if_swapped)


class _AgainstGenomes(_OfSides[_Fit]):
    """Nothing is reported before the end, since only the whole file shows swapped sides."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.misfits: dict[_Misfit, Finding] = {}
        self._compared = self._unfit = self._unfit_if_swapped = 0

    @classmethod
    def summarise(cls, batch: Batch[Any]) -> _Fit:
        if not batch.settings.references:
            return _Fit({})
        if _Fit not in batch.derived:  # three rules need the same comparison
            batch.derived[_Fit] = _fit(batch.settings, cls.sides(batch))
        fit: _Fit = batch.derived[_Fit]
        return fit

    def add(self, summary: _Fit) -> tuple[()]:
        for misfit, finding in summary.misfits.items():
            self.misfits.setdefault(misfit, finding)
        self._compared += summary.compared
        self._unfit += summary.unfit
        self._unfit_if_swapped += summary.unfit_if_swapped
        return ()

    @property
    def given_roles(self) -> list[str]:
        return [role for role in ROLES if genomes_of(self.settings, role)]

    @property
    def is_swapped(self) -> bool:
        # With one genome, a few faults in an alignment of that genome to itself would look so too.
        is_telling = len(self.given_roles) == 2 or 2 * self._unfit > self._compared
        return is_telling and 2 * self._unfit_if_swapped < self._unfit

    def findings(self, *, of_names: bool) -> list[Finding]:
        return [
            finding
            for misfit, finding in ({} if self.is_swapped else self.misfits).items()
            if (misfit.size is None) == of_names
        ]


class NamesInGenomes(_AgainstGenomes):
    """Reports, once, each name that the genome of its side lacks."""

    def finish(self, complete: bool) -> list[Finding]:
        return self.findings(of_names=True)


class LengthsAsInGenomes(_AgainstGenomes):
    """Reports, once, each length of a name that differs from the genome of its side."""

    def finish(self, complete: bool) -> list[Finding]:
        return self.findings(of_names=False)


class SidesNotSwapped(_AgainstGenomes):
    """Reports a file whose sides fit each other's genomes. The two rules above then stay quiet."""

    def finish(self, complete: bool) -> Iterator[Found]:
        if self.is_swapped:
            first = min(self.misfits.values(), key=lambda finding: _position(finding.place))
            fits = [
                f"the {_OTHER_ROLE[role]} side fits {genomes_of(self.settings, role)[0].name}"
                for role in self.given_roles
            ]
            yield Finding(
                first.place,
                f"target and query seem to be swapped: {first.message}; {series(fits, 'and')}",
                "swap the sides in --reference, or use the alignment in the other direction",
            )


def _position(place: Place) -> tuple[int, int]:
    return place.line, place.column


def references_without_side(batch: Batch[Any]) -> Iterator[Finding]:
    """A batch rule: one finding a file for each genome that is neither target nor query."""
    if len(batch.all) and batch.all.line[0] == 1:
        for species, path in batch.settings.references:
            if species not in ROLES:
                reason = f"{quote(species)} is no side" if species else "its side is not given"
                yield Finding(
                    WHOLE_FILE,
                    f"nothing was checked against {open_genome(path).name}: {reason}"
                    + suggestion(species or "", ROLES),
                    "write --reference target=PATH or --reference query=PATH",
                )
