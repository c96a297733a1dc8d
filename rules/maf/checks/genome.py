"""Rows against the genomes that --reference names."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import ERROR, WARNING, Finding, Found, Place, Spans, genomes
from alnlint.framework.genome_use import EachGenomeUsed, Use
from alnlint.framework.genomes import Cause, LengthsAsInGenomes, Match, NamesInGenomes

from ..format import MAF, MafBatch
from ..model.references import closest_genomes, compared_sequence, declared_composites, matches
from ..model.rows import rows
from ..model.species import genome_names_of

_CAUSES = {
    Cause.MIRRORED: "they match if start is read as a forward coordinate",
    Cause.START_IS_FORWARD_END: "they match if start is read as the row's forward end",
    Cause.OTHER_STRAND: "they match the other strand",
    Cause.OTHER_STRAND_MIRRORED: "they match the other strand",
}


@MAF.rule("MAF601", "src-not-in-genome", ERROR)
class SrcNotInGenome(NamesInGenomes):
    """With `--reference`, each src of that species is a sequence of the genome.

    Each name is reported once. A composite that Ensembl's converter declares in a comment is left
    out.
    """

    matches = staticmethod(matches)
    composites = staticmethod(declared_composites)


@MAF.rule("MAF602", "src-size-unlike-genome", ERROR)
class SrcSizeUnlikeGenome(LengthsAsInGenomes):
    """With `--reference`, srcSize is the length of the sequence in the genome.

    Each wrong size of a name is reported once, and the bases of those rows are not compared.
    """

    matches = staticmethod(matches)


def place_of_base(texts: Spans, index: int, number: int) -> Place:
    columns = np.flatnonzero(np.frombuffer(texts.raw(index), np.uint8) != ord("-"))
    return texts.character(index, int(columns[number])).place(0)


@MAF.rule("MAF603", "bases-unlike-genome", ERROR)
def bases_unlike_genome(batch: MafBatch) -> Iterator[Found]:
    """With `--reference`, a row's bases are those of the genome at its coordinates.

    Case is ignored, and N or X in a row matches any base. If the bases match one position over, on
    the other strand, or with a minus row's start read as its forward start or end, the message
    says so and gives the right start. A row that fits several genomes needs to match only one.
    """
    if not batch.settings.references:
        return
    s = rows(batch)

    def finding(row: int) -> Finding:
        sequence = compared_sequence(batch, row)
        assert sequence
        start, is_minus = int(s.forward_start[row]), bool(s.is_minus[row])
        bases = s.text.raw(row).replace(b"-", b"")
        mismatch = genomes.compare(*sequence, start, is_minus, bases, list(Cause))
        assert mismatch
        if not mismatch.match:
            return Finding(place_of_base(s.text, row, mismatch.offset), mismatch.message)
        field, cause, help = _correction(batch, row, mismatch.match)
        return Finding(s.lines[field].place(row), f"{mismatch.message}; {cause}", help)

    yield s.text.each(closest_genomes(batch)[1] > 0, finding)


def _correction(batch: MafBatch, row: int, match: Match) -> tuple[str, str, str]:
    """The field that is wrong, the cause in words, and what to write."""
    s = rows(batch)
    start = s.src_size[row] - match.start - s.size[row] if match.is_minus else match.start
    if match.is_minus != s.is_minus[row]:
        help = f"strand should be {'-' if match.is_minus else '+'}, with start {start}"
        return "STRAND", _CAUSES[match.cause], help
    if match.cause in _CAUSES:
        help = f"minus rows count from the other end: start should be {start}"
        return "START", _CAUSES[match.cause], help
    reason = "; it counts from 0, not from 1" if start < s.start[row] else ""
    return (
        "START",
        f"they match one position over, at start {start}",
        f"start is off by one{reason}",
    )


def start_from_genome(batch: MafBatch, row: int) -> str | None:
    """For a row that ends past srcSize: what to write, if a genome has its bases elsewhere."""
    s = rows(batch)
    if not batch.settings.references or not s.is_exact[row] or not s.size[row]:
        return None
    start, is_minus = int(s.forward_start[row]), bool(s.is_minus[row])
    bases = s.text.raw(row).replace(b"-", b"")
    for genome, name in matches(batch).with_bases(row):
        if match := genomes.find_match(genome, name, start, is_minus, bases, list(Cause)):
            _, cause, help = _correction(batch, row, match)
            return f"the bases are in {genome.name}, and {cause}; {help}"
    return None


@MAF.rule("MAF604", "reference-unused", WARNING)
class ReferenceUnused(EachGenomeUsed):
    """With `--reference`, some row of the run belongs to each of the genomes.

    Otherwise a misspelt species would pass for a clean result. The nearest species is suggested.
    """

    @classmethod
    def use(cls, batch: MafBatch) -> Use:
        src = rows(batch).src.take(matches(batch).first)
        species = genome_names_of(src.take(src.find(b".") >= 0))  # chr1 is none to suggest
        return Use.of(matches(batch), species, lambda: closest_genomes(batch)[0])
