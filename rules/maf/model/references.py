"""Which of the genomes that --reference names each row belongs to."""

from typing import NamedTuple

import numpy as np

from alnlint.framework import Ints, Mask, arrays
from alnlint.framework.genomes import Genome, GenomeRanges, count_differences, open_genome
from alnlint.framework.model import Interner, Table, decode, shared
from alnlint.framework.settings import Reference

from ..format import MafBatch
from .rows import rows


class Sequence(NamedTuple):
    """What a src stands for in one genome, which need not have it."""

    reference: Reference
    genome: Genome
    name: str

    @property
    def size(self) -> int | None:
        return self.genome.sizes.get(self.name)


class Sources(NamedTuple):
    """The rows of a batch in groups that agree in src, srcSize and being first in their block."""

    group: Ints  # for each row
    first_row: list[int]  # for each group
    sequences: list[list[Sequence]]  # for each group, those that fit it equally well


class Comparisons(Table):
    """The rows whose bases were compared, each with the genome from which it differs least."""

    row: Ints
    choice: Ints  # the index among the sequences of the row's group
    differences: Ints


@shared
def sources(batch: MafBatch) -> Sources:
    s = rows(batch)
    opened = {reference: open_genome(reference.path) for reference in batch.settings.references}
    group, first = Interner().add(arrays.combine(s.src.hashes, s.src_size, s.opens_block))
    firsts = zip(
        map(decode, s.src.take(first).raws()),
        s.src_size[first].tolist(),
        s.opens_block[first].tolist(),
        strict=True,
    )
    first_src = decode(batch.context.first_src)
    sequences = [
        _best_fitting(_sequences(opened, first_src, src, size, opens_block), size)
        for src, size, opens_block in firsts
    ]
    return Sources(group, np.asarray(first).tolist(), sequences)


def _sequences(
    opened: dict[Reference, Genome], first_src: str, src: str, size: int, opens_block: bool
) -> list[Sequence]:
    return [
        Sequence(reference, genome, src[len(reference.species) + 1 :])
        for reference, genome in opened.items()
        if reference.species and src.startswith(reference.species + ".")
    ] or [
        Sequence(reference, genome, name)
        for reference, genome in opened.items()
        if not reference.species
        and (name := _name_for_any_species(genome, first_src, src, size, opens_block))
    ]


def _name_for_any_species(
    genome: Genome, first_src: str, src: str, size: int, opens_block: bool
) -> str | None:
    """Without a species, a genome is that of the first row, or it has full names of its own."""
    if src in genome.sizes:
        # Another genome can have a chr1 too.
        return src if "." in src or opens_block or size == genome.sizes[src] else None
    if "." not in first_src or first_src in genome.sizes:
        return src if opens_block else None
    # A species can have dots too: its name ends where the first row's sequence is known.
    dots = [at + 1 for at, character in enumerate(first_src) if character == "."]
    prefix = first_src[: next((at for at in dots if first_src[at:] in genome.sizes), dots[0])]
    return src.removeprefix(prefix) if src.startswith(prefix) else None


def _best_fitting(sequences: list[Sequence], size: int) -> list[Sequence]:
    """Those of the right size, or else those that exist, or else the first. Bases come first."""
    if len(sequences) < 2:
        return sequences
    sequences = sorted(sequences, key=lambda sequence: not sequence.genome.fetch)
    return (
        [sequence for sequence in sequences if sequence.size == size]
        or [sequence for sequence in sequences if sequence.size is not None]
        or sequences[:1]
    )


@shared
def comparisons(batch: MafBatch) -> Comparisons:
    s, (group, first_row, sequences) = rows(batch), sources(batch)
    # For each genome, the groups that may be of it, with the index among their sequences.
    choices: dict[Reference, dict[int, int]] = {}
    for number, size in enumerate(s.src_size[first_row].tolist()):
        for choice, sequence in enumerate(sequences[number]):
            if sequence.genome.fetch and sequence.size == size:
                choices.setdefault(sequence.reference, {})[number] = choice
    is_comparable: Mask = s.is_exact & s.is_in_range & (s.size > 0)
    not_compared = np.iinfo(np.int64).max
    fewest, best = np.full(len(s), not_compared), np.zeros(len(s), np.int64)
    for reference in batch.settings.references:
        if not (chosen := choices.get(reference)):
            continue
        own = [sequences[number][choice] for number, choice in chosen.items()]
        index = np.full(len(sequences), -1)
        index[list(chosen)] = np.arange(len(chosen))
        row = np.flatnonzero(is_comparable & (index[group] >= 0) & (fewest > 0))
        names, index = [sequence.name for sequence in own], index[group[row]]
        ranges = GenomeRanges(names, index, s.forward_start[row], s.size[row])
        counts = count_differences(own[0].genome, ranges, s.is_minus[row], s.text.take(row))
        is_better = counts < fewest[row]
        fewest[row[is_better]] = counts[is_better]
        best[row[is_better]] = np.array(list(chosen.values()))[index[is_better]]
    row = np.flatnonzero(fewest != not_compared)
    return Comparisons(row, best[row], fewest[row])


def used_references(batch: MafBatch) -> set[Reference]:
    """Those that some row belongs to.

    Genomes without a species all stand for that of the first row. If several have its sequence,
    the row belongs only to the one whose bases it matches best: the rest may be meant for others.
    """
    group, first_row, sequences = sources(batch)
    used: set[Reference] = set()
    contested = np.zeros(len(sequences), bool)
    for number, fitting in enumerate(sequences):
        for reference, genome, name in fitting:
            is_guess = len(fitting) > 1 and not reference.species and genome.fetch
            if is_guess and name != rows(batch).src.text(first_row[number]):
                contested[number] = True
            else:
                used.add(reference)
    if contested.any():
        compared = comparisons(batch)
        choice = np.zeros(len(group), np.int64)
        choice[compared.row] = compared.choice
        for number, one in np.unique(np.c_[group, choice][contested[group]], axis=0).tolist():
            used.add(sequences[number][one].reference)
    return used


def compared_sequence(batch: MafBatch, row: int) -> Sequence | None:
    """The sequence from which the row differs least. None if its bases were not compared."""
    if not batch.settings.references:
        return None
    compared, (group, _, sequences) = comparisons(batch), sources(batch)
    choice = compared.choice[compared.row == row]
    return sequences[group[row]][int(choice[0])] if len(choice) else None
