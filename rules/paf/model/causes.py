"""Why the genomes contradict a tag: the usual mistakes are tried, each on many records at once."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from alnlint.framework import Ints, Spans
from alnlint.framework.genomes import NO_GENOME
from alnlint.framework.placement import Placement
from alnlint.framework.sides import QUERY

from ..format import PafBatch
from .contradictions import contradicted
from .operations import Notation
from .records import records, span
from .references import placements, swapped_placements

_LEAST_TELLING_SPAN = 12  # fewer bases can fit elsewhere by chance


def causes(batch: PafBatch, texts: Spans, record: Ints, notation: Notation) -> list[str | None]:
    """For each tag, the first repair after which nothing in it is contradicted, in words."""
    r, own = records(batch), placements(batch)
    found: list[str | None] = [None] * len(texts)
    is_open = span(r.target)[record] >= _LEAST_TELLING_SPAN
    for words, placed in _repairs(batch):
        is_mended = is_open.copy()
        for side in r.sides:
            moved = placed[side.role]
            is_inside = (moved.start >= 0) & (moved.end <= side.size.ints)
            is_as_known = (moved.genome == NO_GENOME) == (own[side.role].genome == NO_GENOME)
            is_mended &= (is_inside & is_as_known)[record]
        still = contradicted(texts.take(is_mended), record[is_mended], notation, placed)
        is_mended &= ~np.isin(record, still.record)
        for index in is_mended.nonzero()[0].tolist():
            found[index] = words.format(start=placed[QUERY].start[record[index]])
        is_open &= ~is_mended
    return found


def _repairs(batch: PafBatch) -> Iterator[tuple[str, dict[str, Placement]]]:
    own = placements(batch)
    query = own[QUERY]
    yield "the other strand", own | {QUERY: replace(query, is_minus=~query.is_minus)}
    to_other_end = records(batch).query.size.ints - query.start - query.end
    mirrored = query.shifted(to_other_end * query.is_minus)
    yield "with qStart {start}: PAF counts along the forward strand", own | {QUERY: mirrored}
    lower = {role: side.shifted(-1) for role, side in own.items()}
    yield "with all coordinates one lower: they count from 0", lower
    for role, side in own.items():
        for by, word in ((-1, "lower"), (1, "higher")):
            yield f"with the {role}'s start and end one {word}", own | {role: side.shifted(by)}
    yield "with the two genomes swapped", swapped_placements(batch)
