"""The losses that one release shows by itself, if each set is meant to cover a whole genome."""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from alnlint.framework import Mask, arrays, quote
from alnlint.framework.genomes import Genome, open_genome
from alnlint.framework.model import Array
from alnlint.framework.sets import JUDGED_SHARE, CountedSet, Loss
from alnlint.framework.species import open_tree
from alnlint.framework.tally import OTHERS, SequenceCounts

from .losses import (
    by_species,
    is_extant,
    is_lost_by_all,
    line_before,
    loss,
    quoted_list,
    range_words,
    set_title,
)

_GAP_SHARE = 0.2  # of a sequence
_LOW_SHARE, _KEPT_SHARE = 0.1, 0.5  # of a species' usual coverage
_FEWEST_EXPECTED = 100  # with fewer bases due in a range, having none says nothing
_UNRELATED_IDENTITY, _FEWEST_COMPARED = 0.35, 1000
_FETCHED_AT_ONCE = 4 << 20


class _InGenome(NamedTuple):
    genome: Genome
    name: str  # as the genome has it

    @property
    def length(self) -> int:
        return self.genome.sizes[self.name]


class _Sequence(NamedTuple):
    name: str
    length: int
    counts: SequenceCounts


@lru_cache(maxsize=1)
def _reference_genome(counted: CountedSet) -> dict[str, _InGenome]:
    """The sequences that --reference gives for the set's reference, by their names in the set."""
    keys, species = counted.tally.sequences, counted.reference
    if not (keys and species):
        return {}
    if counted.content == "individuals":
        species = next(iter(keys)).name.partition(".")[0]
    prefix = "" if counted.content == "pairwise" else f"{species}."
    counted_names = {key.name for key in keys}
    found: dict[str, _InGenome] = {}
    for owner, path in counted.settings.references:
        if owner and owner.lower() != species.lower():
            continue
        genome = open_genome(path)
        own = {
            name if name in counted_names or name.startswith(prefix) else prefix + name: _InGenome(
                genome, name
            )
            for name in genome.sizes
        }
        # A genome without a species may be meant for another set.
        if owner or any(
            key.name in own and key.length in (0, own[key.name].length) for key in keys
        ):
            found |= own
    return found if not counted_names.isdisjoint(found) else {}


@lru_cache(maxsize=1)
def _judged(counted: CountedSet) -> list[_Sequence]:
    genome, sequences = _reference_genome(counted), []
    for (name, length), own in counted.tally.sequences.items():
        reach = int(own.windows.bounds[1].max()) if own.windows else int(own.aligned.max())
        sequences.append(
            _Sequence(name, length or (genome[name].length if name in genome else reach), own)
        )
    total = sum(each.length for each in genome.values()) or (
        sum(each.length for each in sequences) + int(counted.tally.rest.aligned.max(initial=0))
    )
    # A name with two lengths has its rows counted in two places, and neither shows them all.
    uses = Counter(each.name for each in sequences)
    least = max(JUDGED_SHARE * total, 1)
    return [each for each in sequences if each.length >= least and uses[each.name] == 1]


def missing_sequences(counted: CountedSet) -> Iterator[Loss]:
    if not counted.tally.totals.any():
        yield loss(counted, f"{set_title(counted)} has no rows")
    genome, present = _reference_genome(counted), {key.name for key in counted.tally.sequences}
    total = sum(each.length for each in genome.values())
    for name, each in genome.items():
        if name not in present and each.length >= max(JUDGED_SHARE * total, 1):
            message = (
                f"{quote(name)} has no row in {set_title(counted)}; its {each.length:,} bases are"
                f" {each.length / total:.1%} of {each.genome.name}"
            )
            yield loss(counted, message, "a file may be missing", sequences=[name])


def missing_species(counted: CountedSet) -> Iterator[Loss]:
    present = {name.lower() for name in counted.species}
    if counted.content != "species" or not (counted.settings.tree and present) or OTHERS in present:
        return
    tree = open_tree(counted.settings.tree)
    for leaf in sorted(tree.leaves):
        # A row's species ends at the first dot, and a leaf may go on.
        if present.isdisjoint((leaf.lower(), leaf.lower().partition(".")[0])):
            message = f"{quote(leaf)} is in {tree.name}, but has no row in {set_title(counted)}"
            yield loss(counted, message, species=leaf)


def _known_bases(place: _InGenome | None, start: int, end: int) -> int | None:
    """How many in a range are not N, if the genome has its bases."""
    if not (place and (fetch := place.genome.fetch)) or end > place.length:
        return None
    starts = range(start, end, _FETCHED_AT_ONCE)
    parts = (fetch(place.name, at, min(at + _FETCHED_AT_ONCE, end)) for at in starts)
    return sum(len(part) - part.count("N") - part.count("n") for part in parts)


def reference_gaps(counted: CountedSet) -> Iterator[Loss]:
    # hal2maf writes the reference alone where nothing was aligned. With just one other species,
    # that is a gap in the species.
    has_several = is_extant(counted, list(counted.species)).sum() > 2
    for name, length, own in _judged(counted):
        if not (own.windows and length):
            continue
        is_alone = has_several & (np.count_nonzero(own.windows.aligned, axis=0) == 1)
        alone = own.windows.bounds[0, is_alone]
        firsts, lasts, _ = own.windows.bounds[:, (own.windows.bounds[1] > 0) & ~is_alone].tolist()
        for start, end in zip([0, *lasts], [*firsts, length], strict=True):
            if end - start < _GAP_SHARE * length:
                continue
            known = _known_bases(_reference_genome(counted).get(name), start, end)
            if known is None or known >= _GAP_SHARE * length:
                share = f"{(end - start) / length:.0%} of its {length:,} bases"
                row = "row of another species" if any((start <= alone) & (alone < end)) else "row"
                message = f"{quote(name)} has no {row} {range_words(start, end)}, which is {share}"
                help = "a chunk may be missing or cut short, but a large centromere looks the same"
                help += "; with the genome's bases, --reference leaves out N" * (known is None)
                line, ranges = line_before(own, start), {name: (start, end)}
                yield loss(counted, message, help, line=line, sequences=[name], ranges=ranges)


class _Gap(NamedTuple):
    start: int
    end: int
    coverage: float  # of the reference's rows there


def _low_runs(aligned: Array, expected: Array, span: int) -> Iterator[slice]:
    """The runs of `span` windows or more in which a species has next to nothing."""
    ones = np.ones(span)
    is_low_span = np.convolve(aligned - _LOW_SHARE * expected, ones, "valid") < 0
    is_inside: Mask = np.convolve(is_low_span, ones) > 0
    is_low = is_inside & (aligned < _LOW_SHARE * expected)
    runs = np.cumsum(arrays.first_of_runs(is_inside))
    for run in np.unique(runs[is_low]):
        first, *_, last = np.flatnonzero(is_low & (runs == run))[[0, -1]].tolist()
        if last - first + 1 >= span:
            yield slice(first, last + 1)


def _longest_gaps(sequence: _Sequence, usual: Array, extant: Mask, top: int) -> dict[int, _Gap]:
    """By the column of each species that has one. Windows with no reference are passed over."""
    if not (windows := sequence.counts.windows):
        return {}
    live = np.flatnonzero(windows.aligned[top])
    span = max(round(_GAP_SHARE * sequence.length / windows.width), 1)
    aligned = windows.aligned[: len(usual), live]
    expected, gaps = usual[:, None] * aligned[top], {}
    may_have_one = extant & (aligned < _LOW_SHARE * expected).any(axis=1) & (len(live) >= span)
    for column in np.flatnonzero(may_have_one).tolist():
        runs = _low_runs(aligned[column], expected[column], span)
        for run in sorted(runs, key=lambda run: run.stop - run.start):
            has, is_due = aligned[:, run].sum(axis=1), expected[:, run].sum(axis=1)
            keepers = (extant & (has >= _KEPT_SHARE * is_due)).sum()
            if is_due[column] >= _FEWEST_EXPECTED and 2 * keepers > extant.sum() - 1:
                start, end = windows.bounds[0, live[run][0]], windows.bounds[1, live[run][-1]]
                reach = sequence.counts.table[2, column]
                start = reach if start - windows.width <= reach <= start else start
                gaps[column] = _Gap(int(start), int(end), has[column] / has[top])
    return gaps


def species_gaps(counted: CountedSet) -> Iterator[Loss]:
    names, sequences = list(counted.tally.species), _judged(counted)
    if not sequences or counted.reference not in counted.tally.species:
        return
    if sequences[0].name == counted.reference:  # with bare names, each "species" is one sequence
        return
    top, covered = names.index(counted.reference), counted.covered[0, : len(names)]
    usual, extant = covered / max(covered[top], 1), is_extant(counted, names)
    gaps = [_longest_gaps(sequence, usual, extant, top) for sequence in sequences]
    is_lost = np.array([[column in own for column in range(len(names))] for own in gaps])
    for column, which in by_species(is_lost, np.ones_like(is_lost)):
        (name, _, own), gap = sequences[which[0]], gaps[which[0]][column]
        others = [sequences[index].name for index in which[1:]]
        message = (
            f"{quote(names[column])} covers {gap.coverage:.1%} of {quote(name)}"
            f" {range_words(gap.start, gap.end)}, against {usual[column]:.1%} in the whole set"
        )
        message += f"; it has such gaps in {quoted_list(others)} too" if others else ""
        help = "its rows may have been lost, but a sex chromosome that it lacks looks the same"
        line = line_before(own, gap.start, column)
        ranges = {sequences[index].name: gaps[index][column][:2] for index in which}
        yield loss(
            counted,
            message,
            help,
            line=line,
            sequences=[*ranges],
            species=names[column],
            ranges=ranges,
        )


def unrelated_rows(counted: CountedSet) -> Iterator[Loss]:
    names, sequences = list(counted.tally.species), _judged(counted)
    if not sequences or counted.tally.is_protein or counted.reference not in counted.tally.species:
        return
    aligned, identical = np.stack([each.counts.table[:2, : len(names)] for each in sequences], 1)
    is_judged = (aligned >= _FEWEST_COMPARED) & is_extant(counted, names)
    is_judged[:, names.index(counted.reference)] = False
    is_lost = is_judged & (identical <= _UNRELATED_IDENTITY * aligned)
    by_all = is_lost_by_all(is_lost, is_judged)
    culprits = [(None, np.array([index])) for index in np.flatnonzero(by_all)]
    for column, which in (*culprits, *by_species(is_lost & ~by_all[:, None], is_judged)):
        cells = np.ix_(
            which, np.flatnonzero(is_lost[which[0]]) if column is None else np.array([column])
        )
        species = None if column is None else names[column]
        own = [sequences[index].name for index in which]
        message = (
            f"{quote(species) + ' is' if species else 'all species are'} only"
            f" {identical[cells].sum() / aligned[cells].sum():.1%} identical to {quoted_list(own)},"
            f" over {aligned[cells].sum():,} aligned bases"
        )
        help = "chance gives 25%; the bases may be from another assembly, or the wrong strand"
        line = line_before(sequences[which[0]].counts, 0)
        yield loss(counted, message, help, line=line, sequences=own, species=species)
