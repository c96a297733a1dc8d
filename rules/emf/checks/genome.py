"""Compara blocks against the genomes that --reference names."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnlint.framework import (
    ERROR,
    WARNING,
    FileRule,
    Finding,
    Found,
    Place,
    Settings,
    arrays,
    genomes,
)
from alnlint.framework.genomes import Genome, open_genome
from alnlint.framework.model import decode, shared
from alnlint.framework.repeats import Keyed, OncePerKey

from ..format import EMF, EmfBatch
from ..model.blocks import blocks, is_open
from ..model.columns import named_columns, widths
from ..model.composites import composites, seq_of_comps
from ..model.grammar import Subformat
from ..model.regions import Regions, comps, seqs
from ..model.rows import GAPS, residue_grid, rows

_CAUSES = {
    genomes.Cause.FORWARD_SHIFTED_DOWN: "they match one position over: start and end are too high",
    genomes.Cause.FORWARD_SHIFTED_UP: "they match one position over: start and end count from 1",
    genomes.Cause.MIRRORED: "they match if counted from the other end: use forward coordinates",
    genomes.Cause.OTHER_STRAND: "they match the other strand",
}


def _genomes(batch: EmfBatch, species: bytes) -> list[Genome]:
    """Those with bases first. A genome given without a species is that of the file's region."""
    references, name = batch.settings.references, decode(species).lower()
    context = batch.context
    if context.subformat is not Subformat.COMPARA:
        return []
    chosen = [ref for ref in references if ref.species and ref.species.lower() == name]
    if not chosen and species.lower() == (context.region_species or context.first_species):
        chosen = [ref for ref in references if not ref.species]
    return sorted((open_genome(ref.path) for ref in chosen), key=lambda genome: not genome.fetch)


class _Source(NamedTuple):
    """A stretch of a genome that a SEQ line, or one of its COMP lines, names."""

    seq: int
    lines: Regions
    number: int  # in `lines`
    genome: Genome
    name: str


@shared
def _sources(batch: EmfBatch) -> list[_Source]:
    if not batch.settings.references:
        return []
    lines, found = seqs(batch), []
    first = arrays.first_equal(lines.species.hashes)
    by_species = {seq: _genomes(batch, lines.species.raw(seq)) for seq in set(first.tolist())}
    is_wanted = np.isin(first, [seq for seq, chosen in by_species.items() if chosen])
    for seq in (is_wanted & lines.is_sound & ~composites(batch).is_ensembl_form).nonzero()[0]:
        table, numbers, chosen = lines, np.array([seq]), by_species[first[seq]]
        if lines.start.start[seq] < 0:
            table, numbers = comps(batch), (seq_of_comps(batch) == seq).nonzero()[0]
        for number in numbers.tolist() if table.is_sound[numbers].all() else ():
            name = table.region.text(number)
            genome = next((genome for genome in chosen if name in genome.sizes), chosen[0])
            found.append(_Source(int(seq), table, number, genome, name))
    return found


@EMF.rule("EMF701", "region-not-in-genome", ERROR)
class RegionNotInGenome(OncePerKey):
    """With `--reference`, each region of that species is a sequence of the genome.

    Each name is reported once. Only compara is checked, and Ensembl's composites are left out.
    """

    @classmethod
    def summarise(cls, batch: EmfBatch) -> Keyed:
        return {
            (genome.path, name): genomes.unknown_sequence(genome, name, lines.region.place(number))
            for _, lines, number, genome, name in reversed(_sources(batch))
            if name not in genome.sizes
        }


def _length_fault(source: _Source) -> tuple[int, Finding] | None:
    """The number that does not fit the genome, and the finding."""
    _, lines, number, genome, name = source
    if (size := genome.sizes.get(name)) is None:
        return None
    has_length = lines.chr_length.start[number] >= 0
    what, field = ("chr_length", lines.chr_length) if has_length else ("end", lines.end)
    value = int(field.ints[number])
    if value == size or (value < size and not has_length):
        return None
    return value, genomes.wrong_length(genome, name, what, value, field.place(number))


@EMF.rule("EMF702", "length-unlike-genome", ERROR)
class LengthUnlikeGenome(OncePerKey):
    """With `--reference`, `chr_length` is the length of the sequence in the genome.

    Without a `chr_length`, the end lies within the sequence.
    """

    @classmethod
    def summarise(cls, batch: EmfBatch) -> Keyed:
        return {
            (source.genome.path, source.name, fault[0]): fault[1]
            for source in reversed(_sources(batch))
            if (fault := _length_fault(source))
        }


class _Stretch(NamedTuple):
    genome_path: str
    name: str
    start: int
    length: int
    is_minus: bool
    place: Place


class _Part(NamedTuple):
    stretches: dict[int, list[_Stretch]] | None  # by column; in a block's first part
    residues: dict[int, bytes] | None  # by column; None if some row is bad
    is_open: bool


def _stretches(batch: EmfBatch) -> dict[int, dict[int, list[_Stretch]]]:
    """By block and column."""
    found: dict[int, dict[int, list[_Stretch]]] = {}
    first_seq = arrays.offsets(blocks(batch).seq_count)
    for source in _sources(batch):
        seq, lines, number, genome, name = source
        # One that is left out makes its column's length differ, so that column is not compared.
        if lines.is_placed[number] and name in genome.sizes and not _length_fault(source):
            block, start = int(lines.block[number]), int(lines.start.ints[number]) - 1
            stretch = _Stretch(
                genome.path,
                name,
                start,
                length=int(lines.end.ints[number]) - start,
                is_minus=lines.strand.raw(number).startswith(b"-"),
                place=lines.coordinates.place(number),
            )
            found.setdefault(block, {}).setdefault(int(seq - first_seq[block]), []).append(stretch)
    return found


def _parts(batch: EmfBatch) -> Iterator[_Part]:
    table, width, is_right = blocks(batch), widths(batch).seqs, rows(batch).is_right
    heights = arrays.count_by(rows(batch).block, len(table), is_right)
    grid, first_row = residue_grid(batch, is_right, width), arrays.offsets(heights)
    stretches, goes_on = _stretches(batch), is_open(batch)
    for block in range(len(table)):
        own = None if table.is_continued[block] else stretches.get(block, {})
        residues, wanted = None, list(own or ())
        if own is None:
            species = [column.name for column in named_columns(batch, block) if not column.is_score]
            wanted = [at for at, name in enumerate(species) if _genomes(batch, name)]
        if width[block] and heights[block] == table.row_count[block]:
            starts = grid.start[first_row[block] :][: heights[block]]
            residues = {
                at: grid.byte_at(starts + at).tobytes().translate(None, GAPS) for at in wanted
            }
        yield _Part(own, residues, bool(goes_on[block]))


@EMF.rule("EMF703", "residues-unlike-genome", ERROR)
class ResiduesUnlikeGenome(FileRule[list[_Part]]):
    """With `--reference`, a column's residues are the genome's bases at its coordinates.

    Case is ignored, and N or X matches any base. Columns that do not fill their coordinates, as
    added species in EPO_EXTENDED may not, are not compared. If the residues match one position
    over, from the other end or on the other strand, the message says so.
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.parts: list[_Part] = []

    @classmethod
    def summarise(cls, batch: EmfBatch) -> list[_Part]:
        return list(_parts(batch)) if batch.settings.references else []

    def add(self, summary: list[_Part]) -> Iterator[Found]:
        for part in summary:
            self.parts.append(part)
            if not part.is_open:
                parts, self.parts = self.parts, []
                if all(part.residues is not None for part in parts):
                    for column, stretches in (parts[0].stretches or {}).items():
                        residues = b"".join(
                            (part.residues or {}).get(column, b"") for part in parts
                        )
                        yield from _mismatches(stretches, residues)


def _mismatches(stretches: list[_Stretch], residues: bytes) -> Iterator[Finding]:
    if sum(stretch.length for stretch in stretches) != len(residues):
        return
    done = 0
    for path, name, start, length, is_minus, place in stretches:
        bases, done = residues[done : done + length], done + length
        if mismatch := genomes.compare(open_genome(path), name, start, is_minus, bases):
            cause = f"; {_CAUSES[mismatch.cause]}" if mismatch.cause else ""
            yield Finding(place, mismatch.message + cause)


@EMF.rule("EMF704", "reference-unused-in-emf", WARNING)
class ReferenceUnused(genomes.UnusedReferences):
    """With `--reference`, some SEQ line of a compara file belongs to one of the genomes.

    Otherwise a misspelt species would pass for a clean result.
    """

    @classmethod
    def summarise(cls, batch: EmfBatch) -> bool:
        return batch.context.subformat is not Subformat.COMPARA or bool(_sources(batch))
