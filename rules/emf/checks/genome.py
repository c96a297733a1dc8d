"""Compara blocks against the genomes that --reference names."""

from collections.abc import Iterator
from typing import NamedTuple

from alnlint.framework import ERROR, WARNING, Finding, Found, Place, arrays, genomes
from alnlint.framework.genome_use import EachGenomeUsed, Use
from alnlint.framework.genomes import LengthsAsInGenomes, NamesInGenomes, open_genome
from alnlint.framework.model import decode, shared
from alnlint.framework.records import RecordRule, Split

from ..format import EMF, EmfBatch
from ..model.blocks import blocks, is_open
from ..model.columns import named_columns, widths
from ..model.grammar import Subformat
from ..model.references import first_species, matches, sources
from ..model.regions import seqs
from ..model.rows import GAPS, residue_grid, right_row_counts, rows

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
    sequences: list[tuple[str, str]]  # each genome that it may be of: the path, and its name there
    start: int
    length: int
    is_minus: bool
    place: Place


class _Block(NamedTuple):
    ranges: dict[int, list[_Range]]  # by column
    residues: list[dict[int, bytes] | None]  # by batch and column; None if some row is bad
    is_open: bool

    def followed_by(self, rest: "_Block") -> "_Block":
        return _Block(self.ranges, self.residues + rest.residues, rest.is_open)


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


@shared
def _blocks(batch: EmfBatch) -> list[_Block]:
    if not batch.settings.references:
        return []
    table, width, is_right = blocks(batch), widths(batch).seqs, rows(batch).is_right
    heights = right_row_counts(batch)
    grid, first_row = residue_grid(batch, is_right, width), arrays.offsets(heights)
    ranges, goes_on, found = _ranges(batch), is_open(batch), []
    for block in range(len(table)):
        own, residues = ranges.get(block, {}), None
        wanted = _columns_with_genomes(batch, block) if table.is_continued[block] else list(own)
        if width[block] and heights[block] == table.row_count[block]:
            starts = grid.start[first_row[block] :][: heights[block]]
            residues = {
                at: grid.byte_at(starts + at).tobytes().translate(None, GAPS) for at in wanted
            }
        found.append(_Block(own, [residues], bool(goes_on[block])))
    return found


@EMF.rule("EMF703", "residues-unlike-genome", ERROR)
class ResiduesUnlikeGenome(RecordRule[_Block]):
    """With `--reference`, a column's residues are the genome's bases at its coordinates.

    Case is ignored, and N or X matches any base. Columns that do not fill their coordinates, as
    added species in EPO_EXTENDED may not, are not compared. If the residues match one position
    over, from the other end or on the other strand, the message says so.
    """

    @classmethod
    def check_batch(cls, batch: EmfBatch) -> Iterator[Found]:
        for block in _blocks(batch):
            yield from cls.judge(block)

    @staticmethod
    def split(batch: EmfBatch) -> Split[_Block]:
        found = _blocks(batch)
        rest = found[0] if found and batch.context.is_in_grid else None
        is_begun = found and found[-1].is_open and found[-1] is not rest
        return Split(rest, None, found[-1] if is_begun else None)

    @staticmethod
    def judge(block: _Block) -> Iterator[Found]:
        parts = [part for part in block.residues if part is not None]
        if len(parts) == len(block.residues) and not block.is_open:
            for column, ranges in block.ranges.items():
                yield from _mismatches(ranges, b"".join(part.get(column, b"") for part in parts))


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
