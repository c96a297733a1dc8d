"""Which of the genomes that --reference names each row belongs to."""

from alnlint.framework import Ints
from alnlint.framework.genomes import NO_GENOME, Genome, Matches, Mentions
from alnlint.framework.model import decode, shared

from ..format import GRAMMAR, MafBatch
from .rows import rows


@shared
def matches(batch: MafBatch) -> Matches:
    s, first = rows(batch), decode(batch.context.first_src)
    mentions = Mentions(
        s.src, s.lines["SRC_SIZE"], "srcSize", first_name=first, opens_block=s.opens_block
    )
    return Matches(batch.settings.references, mentions)


@shared
def closest_genomes(batch: MafBatch) -> tuple[Ints, Ints]:
    """For each row, the genome from which its bases differ least, and how many differ."""
    s = rows(batch)
    is_comparable = s.is_exact & s.is_in_range & (s.size > 0)
    return matches(batch).closest(is_comparable, s.forward_start, s.size, s.is_minus, s.text)


def compared_sequence(batch: MafBatch, row: int) -> tuple[Genome, str] | None:
    """That genome, and the row's name in it. None if the row's bases were not compared."""
    number = closest_genomes(batch)[0][row] if batch.settings.references else NO_GENOME
    return None if number == NO_GENOME else matches(batch).sequence(number, row)


def declared_composites(batch: MafBatch) -> dict[str, int]:
    """The srcs that Ensembl's converter says are pieced together, with the line that says so."""
    notes = GRAMMAR.parse(batch.lines("comment"), "composite_note").of("composite_note")
    species, name = notes.fields("COMPOSITE_SPECIES", "COMPOSITE_NAME")
    lines = reversed(list(enumerate(notes.line.tolist())))
    return {f"{species.text(at)}.{name.text(at)}": line for at, line in lines}
