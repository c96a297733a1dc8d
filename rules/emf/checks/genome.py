"""Compara blocks against the genomes that --reference names."""

from collections.abc import Iterator
from typing import NamedTuple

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
from alnlint.framework.genome_use import EachGenomeUsed, Use
from alnlint.framework.genomes import LengthsAsInGenomes, NamesInGenomes, open_genome
from alnlint.framework.model import decode

from ..format import EMF, EmfBatch
from ..model.blocks import blocks, is_open
from ..model.columns import named_columns, widths
from ..model.grammar import Subformat
from ..model.references import first_species, matches, sources
from ..model.regions import seqs
from ..model.rows import GAPS, residue_grid, rows

_CAUSES = {
    genomes.Cause.FORWARD_SHIFTED_DOWN: "they match one position over: start and end are too high",
    genomes.Cause.FORWARD_SHIFTED_UP: "they match one position over: start and end count from 1",
    genomes.Cause.MIRRORED: "they match if counted from the other end: use forward coordinates",
    genomes.Cause.OTHER_STRAND: "they match the other strand",
}


@EMF.rule("EMF701", "region-not-in-genome", ERROR)
class RegionNotInGenome(NamesInGenomes):
    """With `--reference`, each region of that species is a sequence of the genome.

    Each name is reported once. Only compara is checked, and Ensembl's composites are left out.
    """

    matches = staticmethod(matches)


@EMF.rule("EMF702", "length-unlike-genome", ERROR)
class LengthUnlikeGenome(LengthsAsInGenomes):
    """With `--reference`, `chr_length` is the length of the sequence in the genome.

    Without a `chr_length`, the end lies within the sequence.
    """

    matches = staticmethod(matches)


class _Range(NamedTuple):
    sequences: list[
        tuple[str, str]
    ]  # the path of each genome that it may be of, and its name there
    start: int
    length: int
    is_minus: bool
    place: Place


class _Part(NamedTuple):
    ranges: dict[int, list[_Range]] | None  # by column; in a block's first part
    residues: dict[int, bytes] | None  # by column; None if some row is bad
    is_open: bool


def _ranges(batch: EmfBatch) -> dict[int, dict[int, list[_Range]]]:
    """By block and column."""
    found: dict[int, dict[int, list[_Range]]] = {}
    first_seq = arrays.offsets(blocks(batch).seq_count)
    lines, seq = sources(batch).lines, sources(batch).seq
    # Skipping a region leaves its column short, and a column that is short is not compared.
    has_bases = matches(batch).first_with_bases() != genomes.NO_GENOME
    for row in (lines.is_placed & has_bases).nonzero()[0].tolist():
        block, start = int(lines.block[row]), int(lines.start.ints[row]) - 1
        placed = _Range(
            [(genome.path, name) for genome, name in matches(batch).with_bases(row)],
            start,
            length=int(lines.end.ints[row]) - start,
            is_minus=lines.strand.raw(row).startswith(b"-"),
            place=lines.coordinates.place(row),
        )
        found.setdefault(block, {}).setdefault(int(seq[row] - first_seq[block]), []).append(placed)
    return found


def _columns_with_genomes(batch: EmfBatch, block: int) -> list[int]:
    """For a block whose SEQ lines were in an earlier batch."""
    given = {(ref.species or first_species(batch)).lower() for ref in batch.settings.references}
    species = [column.name for column in named_columns(batch, block) if not column.is_score]
    return [at for at, name in enumerate(species) if decode(name.lower()) in given]


def _parts(batch: EmfBatch) -> Iterator[_Part]:
    table, width, is_right = blocks(batch), widths(batch).seqs, rows(batch).is_right
    heights = arrays.count_by(rows(batch).block, len(table), is_right)
    grid, first_row = residue_grid(batch, is_right, width), arrays.offsets(heights)
    ranges, goes_on = _ranges(batch), is_open(batch)
    for block in range(len(table)):
        own = None if table.is_continued[block] else ranges.get(block, {})
        residues, wanted = None, list(own or ())
        if own is None:
            wanted = _columns_with_genomes(batch, block)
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
                    for column, ranges in (parts[0].ranges or {}).items():
                        residues = b"".join(
                            (part.residues or {}).get(column, b"") for part in parts
                        )
                        yield from _mismatches(ranges, residues)


def _mismatches(ranges: list[_Range], residues: bytes) -> Iterator[Finding]:
    if sum(each.length for each in ranges) != len(residues):
        return
    done = 0
    for sequences, start, length, is_minus, place in ranges:
        bases, done = residues[done : done + length], done + length
        each = [
            genomes.compare(open_genome(path), name, start, is_minus, bases)
            for path, name in sequences
        ]
        if None not in each:
            mismatch = min(filter(None, each), key=lambda one: one.differences)
            cause = f"; {_CAUSES[mismatch.cause]}" if mismatch.cause else ""
            yield Finding(place, mismatch.message + cause)


@EMF.rule("EMF704", "reference-unused-in-emf", WARNING)
class ReferenceUnused(EachGenomeUsed):
    """With `--reference`, some SEQ line or row of the run belongs to each of the genomes.

    Otherwise a misspelt species would pass for a clean result. The nearest species is suggested.
    Only compara is checked.
    """

    @classmethod
    def use(cls, batch: EmfBatch) -> Use | None:
        if batch.context.subformat is not Subformat.COMPARA:
            return None
        return Use.of(matches(batch), seqs(batch).species.take(sources(batch).seq))
