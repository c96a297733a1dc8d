"""For the rules that say when nothing was checked against a genome that --reference names."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple, TypedDict

import numpy as np

from alnlint.findings import WHOLE_FILE, Finding
from alnlint.framework.batch import Batch
from alnlint.framework.folder import Comparison, FindingIn
from alnlint.framework.genome_matches import Matches
from alnlint.framework.rule import FileRule
from alnlint.framework.settings import Reference, Settings
from alnlint.framework.species import nearest
from alnlint.genomes.library import open_genome
from alnlint.scanning import arrays
from alnlint.scanning.arrays import Ints
from alnlint.scanning.spans import Spans
from alnlint.wording import decode, quote, suggestion

_MOST_SPECIES = 2000  # to suggest from; with bare names, each contig would count as one


class Use(NamedTuple):
    """The references that applied to some row of a batch, and the species that it has."""

    used: set[Reference]
    species: list[str]

    @classmethod
    def of(
        cls, matches: Matches, species: Spans, closest: Callable[[], Ints] | None = None
    ) -> "Use":
        """`closest` gives each row's genome by its bases, for where the names leave a choice."""
        is_guess = matches.guesses() & (closest is not None)
        numbers = set((matches.is_best & ~is_guess).nonzero()[0].tolist())
        if closest and (is_open := is_guess.sum(axis=0)[matches.group] > 0).any():
            chosen = np.where(closest() < 0, matches.best[matches.group], closest())
            numbers.update(np.unique(chosen[is_open]).tolist())
        first = arrays.distinct(species.hashes)[1][:_MOST_SPECIES]
        used = {matches.references[number] for number in numbers}
        return cls(used, [decode(name) for name in species.take(first).raws()])


class _Facts(TypedDict):
    """What a file tells the run. It is plain data."""

    used: list[int]  # indexes into the references of the file's settings
    species: list[str]
    has_sides: bool  # its species are `target` and `query`


def _keep_some(known: dict[str, None], names: Iterable[str]) -> None:
    new = [name for name in names if name not in known]
    known |= dict.fromkeys(islice(new, _MOST_SPECIES - len(known)))


class _UseInRun(Comparison[_Facts]):
    """Reports each reference that no file used, once, in the first file that it was given for."""

    def __init__(self) -> None:
        self._first_file: dict[Reference, tuple[str, _Facts]] = {}
        self._used: set[Reference] = set()
        self._species: dict[str, None] = {}
        self._files = 0

    def add(self, path: str, facts: _Facts, settings: Settings) -> tuple[()]:
        self._files += 1
        self._used.update(settings.references[number] for number in facts["used"])
        _keep_some(self._species, () if facts["has_sides"] else facts["species"])
        for reference in settings.references:
            self._first_file.setdefault(reference, (path, facts))
        return ()

    def finish(self) -> Iterator[FindingIn]:
        reported = set()
        for reference, (path, facts) in self._first_file.items():
            if reference in self._used or (reference.species or reference) in reported:
                continue
            reported.add(reference.species or reference)
            reason, help = self._reason(reference.species, facts)
            message = f"nothing was checked against {open_genome(reference.path).name}: {reason}"
            yield FindingIn(path, Finding(WHOLE_FILE, message, help))

    def _reason(self, species: str | None, facts: _Facts) -> tuple[str, str | None]:
        if facts["has_sides"]:
            reason = f"{quote(species)} is no side" if species else "its side is not given"
            help = "write --reference target=PATH or --reference query=PATH"
            return reason + suggestion(species or "", facts["species"]), help
        if not species:
            return "no row belongs to it", "say which species it is: --reference SPECIES=PATH"
        close = nearest(species, self._species.keys() - {ref.species for ref in self._used})
        where = "the files" if self._files > 1 else "the file"
        return (
            f"no row is of {quote(species)}",
            f"the nearest species in {where} is {quote(close)}" if close else None,
        )


class EachGenomeUsed(FileRule[Use | None]):
    """Reports each species, and each genome without one, that applied to no row of the run."""

    comparison = _UseInRun
    has_sides = False

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._applies = False
        self._used: set[Reference] = set()
        self._species: dict[str, None] = {}

    @classmethod
    @abstractmethod
    def use(cls, batch: Batch[Any], /) -> Use | None:
        """None if genomes do not apply to this kind of file."""

    @classmethod
    def summarise(cls, batch: Batch[Any]) -> Use | None:
        return cls.use(batch) if batch.settings.references else None

    def add(self, summary: Use | None) -> tuple[()]:
        if summary is not None:
            self._applies = True
            self._used |= summary.used
            _keep_some(self._species, summary.species)
        return ()

    def finish(self, complete: bool) -> list[Finding]:
        if not (complete and self._applies) or self.settings.is_one_of_several:
            return []
        alone = _UseInRun()
        alone.add("", self._facts(), self.settings)
        return [found.finding for found in alone.finish()]

    def facts(self) -> _Facts | None:
        return self._facts() if self._applies and self.settings.is_one_of_several else None

    def _facts(self) -> _Facts:
        # A species may come in several files, of which an alignment needs only some.
        species = {reference.species for reference in self._used if reference.species}
        used = [
            number
            for number, reference in enumerate(self.settings.references)
            if reference in self._used or reference.species in species
        ]
        return {"used": used, "species": list(self._species), "has_sides": self.has_sides}
