"""The sums of cg and cs tags, held against the columns and against each other."""

from collections.abc import Sequence

from alnlint.framework import Mask, arrays, plural
from alnlint.framework.model import LARGEST_SUM, Hashes
from alnlint.framework.sides import Side

from ..format import PafBatch
from .operations import CS, TWIN, USED_BY, Alignments, Counts, Notation, alignments
from .records import is_valid_range, records, span


def is_unlike_span(found: Alignments, side: Side) -> Mask:
    """False where there is nothing to compare, since the tag or the range is itself at fault."""
    is_comparable = found.is_sound & is_valid_range(side)[found.record]
    is_unlike: Mask = found.counts.used(side.role) != span(side)[found.record]
    return is_comparable & is_unlike


def fits_spans(batch: PafBatch, found: Alignments) -> Mask:
    """Whether a tag is sound, and covers just the ranges of a record with a hit."""
    fits = found.is_sound & ~records(batch).is_no_hit[found.record]
    for side in records(batch).sides:
        fits &= is_valid_range(side)[found.record] & ~is_unlike_span(found, side)
    return fits


def is_best_witness(batch: PafBatch, notation: Notation) -> Mask:
    """Picks at most one tag that fits for each record: a cs if it can, since that says more."""
    found = alignments(batch)[notation]
    is_first = arrays.first_in_group(found.record, fits_spans(batch, found))
    if notation is CS:
        return is_first
    with_cs = alignments(batch)[CS].record[is_best_witness(batch, CS)]
    return is_first & (arrays.index_in(found.record, with_cs) < 0)


def has_twin(batch: PafBatch, notation: Notation) -> Mask:
    """Whether a tag's record has one in the other notation that covers as much of both sides."""

    def keys(found: Alignments) -> Hashes:
        return arrays.keys_in(found.record, *map(found.counts.used, USED_BY))

    own, other = alignments(batch)[notation], alignments(batch)[TWIN[notation]]
    return own.is_sound & (arrays.index_in(keys(own), keys(other)[other.is_sound]) >= 0)


def sum_in_words(
    found: Alignments, notation: Notation, index: int, kinds: Sequence[str], unit: str = "base"
) -> str:
    """Such as "43 bases (40 M + 3 I)". `kinds` are fields of Counts."""
    columns = zip(Counts._fields, notation.words, found.sums[index].tolist(), strict=True)
    terms = {word: count for kind, word, count in columns if count and kind in kinds}
    if (total := sum(terms.values())) >= LARGEST_SUM:
        return f"at least {LARGEST_SUM} {unit}s"
    parts = " + ".join(f"{count} {word}" for word, count in terms.items() if word)
    return plural(total, unit) + (f" ({parts})" if parts else "")
