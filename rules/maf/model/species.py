"""The species of a src, as readers see it: what comes before its first dot."""

import numpy as np

from alnlint.framework import Spans
from alnlint.framework.model import shared

from ..format import GRAMMAR, MafBatch
from .rows import rows


def species_of(src: Spans) -> Spans:
    """A src with no dot is its own species."""
    dot = src.find(b".")
    return src.part(src.start, np.where(dot < 0, src.end, src.start + dot))


def with_next_part(prefix: Spans, src: Spans) -> Spans:
    """Each prefix of a src, taken on to the next dot: `P` of `P.major.c1` becomes `P.major`."""
    return prefix.through(species_of(src.part(np.minimum(prefix.end + 1, src.end), src.end)))


@shared
def species(batch: MafBatch) -> Spans:
    """For each row."""
    return species_of(rows(batch).src)


def genome_names_of(src: Spans) -> Spans:
    """The species, or more if the genome's own name seems to hold a dot."""
    short, has_dot = species_of(src), GRAMMAR.parse(src, "dotted_src")["DOT_IN_GENOME"].present
    return src.part(src.start, np.where(has_dot, with_next_part(short, src).end, short.end))


@shared
def genome_names(batch: MafBatch) -> Spans:
    """For each row."""
    return genome_names_of(rows(batch).src)
