"""Each EMF file of a set against the MAF file that was converted from it."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from alnlint.framework import (
    ERROR,
    WHOLE_FILE,
    Batch,
    FileRule,
    Finding,
    Note,
    Place,
    Settings,
    plural,
)
from alnlint.framework.folder import Comparison, FindingIn

from ...emf.format import EMF
from ...maf.format import MAF
from .. import RELEASE
from ..model.digests import PARTS, BatchDigests, FileDigests, digests_of
from ..model.names import twin_key
from ..model.sequences import is_emf, is_genome_alignment
from . import MISNAMED, NO_BLOCKS

_DIFFERENCES = {
    "names": "has other species or regions, or another order of them, than in",
    "coordinates": "has other coordinates than in",
    "bases": "has other bases, gaps or letter case than in",
    None: "is not in",
}


def _place(digests: FileDigests, entry: int) -> Place:
    entries = digests.entries
    return Place(int(entries.line[entry]), 1, int(entries.end_column[entry]))


def _first_difference(emf: FileDigests, maf: FileDigests) -> tuple[int, str | None] | None:
    """The first entry that differs and the part of it that does; no part if one file lacks it."""
    emf.widen(maf.stride)
    maf.widen(emf.stride)
    shared = min(len(emf.entries), len(maf.entries))
    pairs = ((getattr(emf.entries, part), getattr(maf.entries, part)) for part in PARTS)
    differs = np.array([own[:shared] != other[:shared] for own, other in pairs])
    if differs.any():
        entry = int(differs.any(axis=0).argmax())
        return entry, PARTS[differs[:, entry].argmax()]
    return (shared, None) if emf.blocks != maf.blocks else None


class _Digested(NamedTuple):
    path: str
    format: str
    digests: FileDigests


def _compare(emf: _Digested, maf: _Digested) -> Iterator[FindingIn]:
    if not (difference := _first_difference(emf.digests, maf.digests)):
        return
    entry, part = difference
    # The MAF file is the copy, so it takes the blame unless it lacks the block.
    own, twin = (maf, emf) if entry < len(maf.digests.entries) else (emf, maf)
    first, stride = entry * own.digests.stride + 1, own.digests.stride
    which = f"block {first}"
    if stride > 1 and part:
        which = f"one of the blocks {first} to {min(first + stride - 1, own.digests.blocks)}"
    name = f"the {twin.format.upper()} twin"
    message = f"{which} {_DIFFERENCES[part]} {name}"
    if own.digests.blocks != twin.digests.blocks:
        message += (
            f", which has {plural(twin.digests.blocks, 'block')} to the {own.digests.blocks} here"
        )
    if part:
        note = Note(_place(twin.digests, entry), f"block {first} of {name}", twin.path)
    elif entry:
        note = Note(_place(twin.digests, entry - 1), f"{name} ends after this", twin.path)
    else:
        note = Note(WHOLE_FILE, f"{name} has no blocks", twin.path)
    help = "once the EMF file is right, convert it again"
    yield FindingIn(
        own.path, Finding(_place(own.digests, entry), message, help, (note,)), (twin.path,)
    )


class _CompareTwins(Comparison[tuple[str, FileDigests]]):
    def __init__(self) -> None:
        self._waiting: dict[tuple[str, str], list[_Digested]] = defaultdict(list)

    def add(
        self, path: str, facts: tuple[str, FileDigests], settings: Settings
    ) -> Iterator[FindingIn]:
        file, waiting = _Digested(path, *facts), self._waiting[twin_key(path)]
        twins = [other for other in waiting if other.format != file.format]
        for twin in twins:
            yield from _compare(*((twin, file) if twin.format == EMF.name else (file, twin)))
        waiting.append(file)


@RELEASE.rule(
    "REL105",
    "twin-mismatch",
    ERROR,
    default=False,
    also=(EMF, MAF),
    yields_to=(*MISNAMED, *NO_BLOCKS, "mixed-releases", "maf-of-other-release"),
)
class TwinMismatch(FileRule[tuple[str, BatchDigests] | None]):
    """An EMF file and its MAF twin hold the same blocks, sequences, coordinates and bases.

    Each block is digested as its file is read, and the first one that differs is reported. In a
    file of more than 32,768 blocks, the finding gives the first group of blocks that differs.
    `--profile release` turns this on.
    """

    comparison = _CompareTwins

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._format: str | None = None
        self._digests = FileDigests()

    @classmethod
    def summarise(cls, batch: Batch[Any]) -> tuple[str, BatchDigests] | None:
        if not is_genome_alignment(batch):
            return None
        return EMF.name if is_emf(batch) else MAF.name, digests_of(batch)

    def add(self, summary: tuple[str, BatchDigests] | None) -> tuple[()]:
        if summary:
            self._format = summary[0]
            self._digests.add(summary[1])
        return ()

    def facts(self) -> tuple[str, FileDigests] | None:
        self._digests.close()
        return (self._format, self._digests) if self._format else None
