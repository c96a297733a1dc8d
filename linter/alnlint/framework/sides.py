"""For pairwise formats, in which each record has a target and a query.

A format describes each side of its sound records as a `Side`. The rules here are bases: a subclass
gives `sides`, which returns the target and the query of a batch. Their genomes are named with
`--reference target=PATH` and `--reference query=PATH`, and a side may come in several files.
"""

from abc import abstractmethod
from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

import numpy as np

from alnlint.findings import Finding, Findings, Found, Place
from alnlint.framework.batch import Batch
from alnlint.framework.genome_matches import Fit, Matches, Mentions
from alnlint.framework.genome_use import EachGenomeUsed, Use
from alnlint.framework.genomes import Genome, misfits, open_genome
from alnlint.framework.lengths import Lengths, NamedLengths, OneLengthEach
from alnlint.framework.rule import FileRule, Summary
from alnlint.framework.settings import Settings
from alnlint.scanning import arrays
from alnlint.scanning.arrays import Mask
from alnlint.scanning.spans import Spans
from alnlint.wording import series

TARGET, QUERY = ROLES = ("target", "query")
OTHER_ROLE = {TARGET: QUERY, QUERY: TARGET}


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

    def matches(self, settings: Settings, role: str | None = None) -> Matches:
        """With the genomes of this side, or of the side that `role` names."""
        mentions = Mentions(self.name, self.size, self.labels.size, side=role or self.role)
        return Matches(settings.references, mentions)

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


class _Fit(NamedTuple):
    """How some records fit the genomes. The numbers count sides of records."""

    misfits: dict[tuple[Fit, Hashable], Finding]  # each where it first occurs
    compared: int = 0
    unfit: int = 0
    unfit_if_swapped: int = 0


def _count_unfit(matches: Matches) -> int:
    return int((matches.fit != Fit.RIGHT)[matches.group].sum())


def _fit(settings: Settings, sides: tuple[Side, Side]) -> _Fit:
    found: dict[tuple[Fit, Hashable], Finding] = {}
    compared = unfit = unfit_if_swapped = 0
    for side in sides:
        if genomes_of(settings, side.role):
            own = side.matches(settings)
            compared, unfit = compared + len(side.name), unfit + _count_unfit(own)
            for fault in (Fit.UNKNOWN_NAME, Fit.WRONG_LENGTH):
                for key, finding in misfits(own, fault):
                    found.setdefault((fault, key), finding)
        if genomes_of(settings, OTHER_ROLE[side.role]):
            unfit_if_swapped += _count_unfit(side.matches(settings, OTHER_ROLE[side.role]))
    return _Fit(found, compared, unfit, unfit_if_swapped)


class _AgainstGenomes(_OfSides[_Fit]):
    """Nothing is reported before the end, since only the whole file shows swapped sides."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.misfits: dict[tuple[Fit, Hashable], Finding] = {}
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

    def findings(self, fault: Fit) -> list[Finding]:
        own = [finding for (kind, _), finding in self.misfits.items() if kind is fault]
        return [] if self.is_swapped else own


class NamesInGenomes(_AgainstGenomes):
    """Reports, once, each name that the genome of its side lacks."""

    def finish(self, complete: bool) -> list[Finding]:
        return self.findings(Fit.UNKNOWN_NAME)


class LengthsAsInGenomes(_AgainstGenomes):
    """Reports, once, each length of a name that differs from the genome of its side."""

    def finish(self, complete: bool) -> list[Finding]:
        return self.findings(Fit.WRONG_LENGTH)


class SidesNotSwapped(_AgainstGenomes):
    """Reports a file whose sides fit each other's genomes. The two rules above then stay quiet."""

    def finish(self, complete: bool) -> Iterator[Found]:
        if self.is_swapped:
            first = min(self.misfits.values(), key=lambda finding: _position(finding.place))
            fits = [
                f"the {OTHER_ROLE[role]} side fits {genomes_of(self.settings, role)[0].name}"
                for role in self.given_roles
            ]
            yield Finding(
                first.place,
                f"target and query seem to be swapped: {first.message}; {series(fits, 'and')}",
                "swap the sides in --reference, or use the alignment in the other direction",
            )


def _position(place: Place) -> tuple[int, int]:
    return place.line, place.column


class EachGenomeHasSide(EachGenomeUsed):
    """Reports each genome that is neither target nor query, unless another file used it."""

    has_sides = True

    @classmethod
    def use(cls, batch: Batch[Any]) -> Use:
        return Use({ref for ref in batch.settings.references if ref.species in ROLES}, list(ROLES))
