"""One length for each sequence, over all the files of an alignment set."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from alnlint.framework import ERROR, Batch, FileRule, Finding, Note, Place, Settings, arrays
from alnlint.framework.folder import Comparison, FindingIn
from alnlint.framework.lengths import Lengths, NamedLengths, OneLengthEach
from alnlint.framework.model import Interner

from ...emf.format import EMF
from ...maf.format import MAF
from .. import RELEASE
from ..model.names import set_of
from ..model.sequences import is_genome_alignment, sequences
from . import MISNAMED

_LINES_OF_A_FILE = 1 << 40  # the files of a set are numbered as one text, each with this many lines


class _LengthsOfSet(OneLengthEach):
    noun = "the length"

    @classmethod
    def lengths(cls, batch: Batch[Any]) -> NamedLengths:
        table = sequences(batch)
        is_given = table.is_placed & table.length.present & is_genome_alignment(batch)
        # Two genomes can share a bare name, and each ancestor is in just one block.
        is_given &= (table.name.find(b".") >= 0) & ~table.name.has_prefix(b"ancestral_sequences.")
        return NamedLengths(table.name.take(is_given), table.length.take(is_given))


class _CompareLengths(Comparison[Lengths]):
    def __init__(self) -> None:
        self._sets: dict[tuple[str, str], _LengthsOfSet] = {}
        self._paths: list[str] = []

    def add(self, path: str, facts: Lengths, settings: Settings) -> tuple[()]:
        facts.uses["line"] += len(self._paths) * _LINES_OF_A_FILE
        self._paths.append(path)
        return self._sets.setdefault(set_of(path), _LengthsOfSet(settings)).add(facts)

    def finish(self) -> Iterator[FindingIn]:
        for lengths in self._sets.values():
            for finding in lengths.finish(complete=True):
                assert isinstance(finding, Finding)
                (usual,) = finding.related
                path, place = self._locate(finding.place)
                usual_path, usual_place = self._locate(usual.place)
                note = Note(usual_place, usual.message, usual_path)
                yield FindingIn(
                    path, Finding(place, f"{finding.message} of its set", None, (note,))
                )

    def _locate(self, place: Place) -> tuple[str, Place]:
        file, line = divmod(place.line, _LINES_OF_A_FILE)
        return self._paths[file], place._replace(line=line)


@RELEASE.rule(
    "REL103", "length-conflict-in-set", ERROR, default=False, also=(EMF, MAF), yields_to=MISNAMED
)
class LengthConflictInSet(FileRule[Lengths]):
    """A sequence has the same length in all the files of a set, in EMF and in MAF.

    Two lengths mean that the files were dumped from different assemblies. Each length but the most
    frequent is reported once. `--profile release` turns this on.
    """

    comparison = _CompareLengths

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._pairs = Interner()  # of name and length
        self._new_pairs: list[Lengths] = []  # of each batch
        self._lines = np.zeros(0, np.int64)  # by the number of a pair

    @classmethod
    def summarise(cls, batch: Batch[Any]) -> Lengths:
        return _LengthsOfSet.summarise(batch)

    def add(self, summary: Lengths) -> tuple[()]:
        numbers, new = self._pairs.add(arrays.combine(summary.keys, summary.uses["length"]))
        if len(new):
            self._new_pairs.append(summary.take(np.isin(np.arange(len(numbers)), new)))
            self._lines = np.append(self._lines, np.zeros(len(new), np.int64))
        self._lines[numbers] += summary.uses["lines"]
        return ()

    def facts(self) -> Lengths | None:
        if not (parts := self._new_pairs):
            return None
        keys = np.concatenate([part.keys for part in parts])
        uses = np.concatenate([part.uses for part in parts])
        uses["lines"] = self._lines
        # A name with two lengths in this one file has an error for that already.
        has_one_length = arrays.count_equal(keys) == 1
        names = [name for part in parts for name in part.names]
        return Lengths(keys, names, uses).take(has_one_length)
