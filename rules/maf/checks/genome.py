"""Rows against the genomes that --reference names."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnlint.framework import ERROR, WARNING, Finding, Found, Place, Spans, genomes
from alnlint.framework.genomes import Genome, open_genome
from alnlint.framework.model import decode, shared
from alnlint.framework.repeats import Keyed, OncePerKey

from ..format import MAF, MafBatch
from ..model.rows import rows


class _Source(NamedTuple):
    row: int  # in `Rows`
    genome: Genome
    name: str


def _name_for_any_species(batch: MafBatch, index: int, src: str, genome: Genome) -> str | None:
    """Without a species, a genome is that of the first row, or it has full names of its own."""
    s, first = rows(batch), decode(batch.context.first_src)
    if src in genome.sizes:
        # Another genome can have a chr1 too.
        is_same = "." in src or s.opens_block[index] or s.src_size[index] == genome.sizes[src]
        return src if is_same else None
    if "." not in first or first in genome.sizes:
        return src if s.opens_block[index] else None
    # A species can have dots too: its name ends where the first row's sequence is known.
    dots = [at + 1 for at, character in enumerate(first) if character == "."]
    prefix = first[: next((at for at in dots if first[at:] in genome.sizes), dots[0])]
    return src.removeprefix(prefix) if src.startswith(prefix) else None


@shared
def _sources(batch: MafBatch) -> list[_Source]:
    references = batch.settings.references
    if not references:
        return []
    chosen = [(reference.species, open_genome(reference.path)) for reference in references]
    found = []
    for index, src in enumerate(map(decode, rows(batch).src.raws())):
        options = [
            _Source(index, genome, src[len(species) + 1 :])
            for species, genome in chosen
            if species and src.startswith(species + ".")
        ] or [
            _Source(index, genome, name)
            for species, genome in chosen
            if not species and (name := _name_for_any_species(batch, index, src, genome))
        ]
        # A species may come in several files, with bases or without.
        options.sort(
            key=lambda option: (option.name not in option.genome.sizes, not option.genome.fetch)
        )
        found += options[:1]
    return found


@MAF.rule("MAF601", "src-not-in-genome", ERROR)
class SrcNotInGenome(OncePerKey):
    """With `--reference`, each src of that species is a sequence of the genome.

    Each name is reported once.
    """

    @classmethod
    def summarise(cls, batch: MafBatch) -> Keyed:
        faults: Keyed = {}
        for row, genome, name in _sources(batch):
            if name not in genome.sizes and (genome.path, name) not in faults:
                faults[genome.path, name] = genomes.unknown_sequence(
                    genome, name, rows(batch).src.place(row)
                )
        return faults


@MAF.rule("MAF602", "src-size-unlike-genome", ERROR)
class SrcSizeUnlikeGenome(OncePerKey):
    """With `--reference`, srcSize is the length of the sequence in the genome.

    Each wrong size of a name is reported once, and the bases of those rows are not compared.
    """

    @classmethod
    def summarise(cls, batch: MafBatch) -> Keyed:
        faults: Keyed = {}
        s = rows(batch)
        for row, genome, name in _sources(batch):
            size = int(s.src_size[row])
            if (
                genome.sizes.get(name, size) != size
                and (key := (genome.path, name, size)) not in faults
            ):
                faults[key] = genomes.wrong_length(
                    genome, name, "srcSize", size, s.lines["SRC_SIZE"].place(row)
                )
        return faults


def place_of_base(texts: Spans, index: int, number: int) -> Place:
    columns = np.flatnonzero(np.frombuffer(texts.raw(index), np.uint8) != ord("-"))
    return texts.character(index, int(columns[number])).place(0)


@MAF.rule("MAF603", "bases-unlike-genome", ERROR)
def bases_unlike_genome(batch: MafBatch) -> Iterator[Found]:
    """With `--reference`, a row's bases are those of the genome at its coordinates.

    Case is ignored, and N or X in a row matches any base. If the bases match one position over,
    with forward coordinates on a minus row, or on the other strand, the message says so.
    """
    s = rows(batch)
    for row, genome, name in _sources(batch):
        if not (
            s.is_exact[row] and s.is_in_range[row] and genome.sizes.get(name) == s.src_size[row]
        ):
            continue
        start, is_minus = int(s.start[row]), bool(s.is_minus[row])
        bases = s.text.raw(row).replace(b"-", b"")
        mismatch = genomes.compare(genome, name, int(s.forward_start[row]), is_minus, bases)
        if not mismatch:
            continue
        cause, message = mismatch.cause, mismatch.message
        if cause is None:
            yield Finding(place_of_base(s.text, row, mismatch.offset), message)
        elif cause is genomes.Cause.OTHER_STRAND:
            message += "; they match the other strand"
            yield Finding(s.lines["STRAND"].place(row), message)
        elif cause is genomes.Cause.MIRRORED:
            message += "; they match if start is read as a forward coordinate"
            help = f"minus rows count from the other end: start should be {s.forward_start[row]}"
            yield Finding(s.lines["START"].place(row), message, help)
        else:
            is_lower = (cause is genomes.Cause.FORWARD_SHIFTED_DOWN) != is_minus
            message += f"; they match one position over, at start {start + (-1 if is_lower else 1)}"
            help = "start is off by one" + ("; it counts from 0, not from 1" if is_lower else "")
            yield Finding(s.lines["START"].place(row), message, help)


@MAF.rule("MAF604", "reference-unused", WARNING)
class ReferenceUnused(genomes.UnusedReferences):
    """With `--reference`, some row belongs to one of the genomes.

    Otherwise a misspelt species would pass for a clean result.
    """

    @classmethod
    def summarise(cls, batch: MafBatch) -> bool:
        return bool(_sources(batch))
