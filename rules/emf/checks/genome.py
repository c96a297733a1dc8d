"""Compara blocks against the genomes that --reference names."""

from collections.abc import Iterator
from typing import NamedTuple

from alnlint.framework import ERROR, WARNING, FileRule, Finding, Found, Place, Settings, genomes
from alnlint.framework.genomes import Genome, open_genome
from alnlint.framework.model import decode, shared
from alnlint.framework.repeats import Keyed, OncePerKey

from ..format import EMF, EmfBatch
from ..model.blocks import Block, Entry, blocks
from ..model.grammar import Subformat
from .cells import cells, residue_grid
from .composites import is_composite, parts_by_composite

_CAUSES = {
    genomes.Cause.FORWARD_SHIFTED_DOWN: "they match one position over: start and end are too high",
    genomes.Cause.FORWARD_SHIFTED_UP: "they match one position over: start and end count from 1",
    genomes.Cause.MIRRORED: "they match if counted from the other end: use forward coordinates",
    genomes.Cause.OTHER_STRAND: "they match the other strand",
}


def _genomes(batch: EmfBatch, species: bytes) -> list[Genome]:
    """Those with bases first. A genome given without a species is that of the file's region."""
    references, name = batch.settings.references, decode(species).lower()
    if batch.context.subformat is not Subformat.COMPARA:
        return []
    chosen = [ref for ref in references if ref.species and ref.species.lower() == name]
    if not chosen and species.lower() == batch.context.main_species.lower():
        chosen = [ref for ref in references if not ref.species]
    return sorted((open_genome(ref.path) for ref in chosen), key=lambda genome: not genome.fetch)


class _Source(NamedTuple):
    column: int
    entry: Entry  # a SEQ line, or one COMP line of it
    genome: Genome
    name: str


def _sources(batch: EmfBatch, block: Block) -> Iterator[_Source]:
    parts, noted = parts_by_composite(block), block.noted_composites
    for column, seq in enumerate(block.seqs):
        if (
            seq.is_sound
            and (chosen := _genomes(batch, seq.species))
            and not is_composite(seq, noted)
        ):
            entries = [seq] if seq.start else parts.get(seq.region, [])
            for entry in entries if all(entry.is_sound for entry in entries) else []:
                name = decode(entry.region)
                genome = next((genome for genome in chosen if name in genome.sizes), chosen[0])
                yield _Source(column, entry, genome, name)


@shared
def _all_sources(batch: EmfBatch) -> list[list[_Source]]:
    """For each block."""
    return (
        [list(_sources(batch, block)) for block in blocks(batch)]
        if batch.settings.references
        else []
    )


def _flat_sources(batch: EmfBatch) -> list[_Source]:
    return [source for sources in _all_sources(batch) for source in sources]


@EMF.rule("EMF701", "region-not-in-genome", ERROR)
class RegionNotInGenome(OncePerKey):
    """With `--reference`, each region of that species is a sequence of the genome.

    Each name is reported once. Only compara is checked, and Ensembl's composites are left out.
    """

    @classmethod
    def summarise(cls, batch: EmfBatch) -> Keyed:
        return {
            (genome.path, name): genomes.unknown_sequence(genome, name, entry.place("REGION"))
            for _, entry, genome, name in reversed(_flat_sources(batch))
            if name not in genome.sizes
        }


def _length_fault(source: _Source) -> Finding | None:
    _, entry, genome, name = source
    if (size := genome.sizes.get(name)) is None:
        return None
    if entry.chr_length not in (None, size):
        return genomes.wrong_length(
            genome, name, "chr_length", entry.chr_length or 0, entry.place("CHR_LENGTH")
        )
    if entry.chr_length is None and entry.end > size:
        return genomes.wrong_length(genome, name, "end", entry.end, entry.place("END"))
    return None


@EMF.rule("EMF702", "length-unlike-genome", ERROR)
class LengthUnlikeGenome(OncePerKey):
    """With `--reference`, `chr_length` is the length of the sequence in the genome.

    Without a `chr_length`, the end lies within the sequence.
    """

    @classmethod
    def summarise(cls, batch: EmfBatch) -> Keyed:
        return {
            (source.genome.path, source.name, source.entry.chr_length or source.entry.end): fault
            for source in reversed(_flat_sources(batch))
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


def _stretches(sources: list[_Source]) -> dict[int, list[_Stretch]]:
    found: dict[int, list[_Stretch]] = {}
    for source in sources:
        column, entry, genome, name = source
        # One that is left out makes its column's length differ, so that column is not compared.
        if entry.is_placed and name in genome.sizes and not _length_fault(source):
            stretch = _Stretch(
                genome.path, name, entry.start - 1, entry.span, entry.is_minus, entry.coordinates()
            )
            found.setdefault(column, []).append(stretch)
    return found


def _residues(batch: EmfBatch, block: Block) -> dict[int, bytes]:
    species = block.columns.species if block.columns else ()
    wanted = [at for at, name in enumerate(species) if any(g.fetch for g in _genomes(batch, name))]
    if not wanted:
        return {}
    rows = residue_grid(block.rows, len(species))
    return {
        column: rows.byte_at(rows.start + column).tobytes().translate(None, b"-.~")
        for column in wanted
    }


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
        if not batch.settings.references:
            return []
        return [
            _Part(
                None if block.outline.is_continued else _stretches(sources),
                _residues(batch, block) if verdicts and verdicts.is_right.all() else None,
                block.is_open,
            )
            for (block, verdicts), sources in zip(cells(batch), _all_sources(batch), strict=True)
        ]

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
        return batch.context.subformat is not Subformat.COMPARA or bool(_flat_sources(batch))
