"""What occurs twice in the heading of one block."""

from collections.abc import Iterator

from alnlint.framework import WARNING, Findings, Found, arrays
from alnlint.framework.repeats import repeats

from ..format import EMF, EmfBatch
from ..model.grammar import Subformat
from ..model.individuals import individuals
from ..model.regions import Regions, comps, has_comps, seqs


def _repeated_lines(lines: Regions, keyword: str) -> Findings:
    keys = lines.in_block(lines.species, lines.id, lines.region, lines.start, lines.end)
    keys = arrays.combine(keys, lines.is_minus)[lines.is_sound]
    return repeats(
        lines.lines.take(lines.is_sound), keys, f"this block already has this {keyword} line"
    )


@EMF.rule("EMF205", "repeated-gene-id", WARNING)
def repeated_gene_id(batch: EmfBatch) -> Iterator[Found]:
    """Each transcript or peptide ID occurs once in a block.

    IDs can clash between genomes, and then the tree's leaves are ambiguous.

    Bad file:
        ##FORMAT (gene_alignment)
        ##DATE 2024-05-01
        ##RELEASE 112
        SEQ ant P1 2 100 900 1 G1 NULL
        SEQ bee P1 5 300 700 1 G2 NULL
                ^^
        DATA
        MM
        //

    Good file:
        ##FORMAT (gene_alignment)
        ##DATE 2024-05-01
        ##RELEASE 112
        SEQ ant P1 2 100 900 1 G1 NULL
        SEQ bee P2 5 300 700 1 G2 NULL
        DATA
        MM
        //
    """
    if batch.context.subformat is Subformat.GENE:
        genes = seqs(batch)
        ids, keys = genes.id.take(genes.is_sound), genes.in_block(genes.id)[genes.is_sound]
        yield repeats(ids, keys, "the ID {} is already used in this block")


@EMF.rule("EMF207", "repeated-seq", WARNING)
def repeated_seq(batch: EmfBatch) -> Iterator[Found]:
    """A block has each SEQ line, each COMP line and each individual once.

    A species may occur several times, with different coordinates.

    Bad:
        SEQ ant 2 100 100 1
        SEQ ant 2 100 100 1
        ^^^^^^^^^^^^^^^^^^^
        DATA
        AA
        //

    Good:
        SEQ ant 2 100 100 1
        SEQ ant 2 700 700 1
        DATA
        AA
        //
    """
    if batch.context.subformat is Subformat.COMPARA:
        yield _repeated_lines(seqs(batch), "SEQ")
    if has_comps(batch):
        yield _repeated_lines(comps(batch), "COMP")
    if batch.context.subformat is Subformat.RESEQUENCING:
        table = individuals(batch)
        keys = arrays.keys_in(table.block, table.species.hashes, table.name.hashes)
        yield repeats(table.name, keys, "the individual {} is already in this block")
