"""How many residues each SEQ line promises."""

import numpy as np

from alnlint.framework import Ints, Mask, Spans, arrays
from alnlint.framework.model import Table, shared

from .blocks import blocks, lines_of
from .composites import composites, seq_of_comps
from .context import EmfBatch
from .grammar import Subformat
from .regions import comps, count_in_blocks, seqs


class Expected(Table):
    """An entry for each SEQ line."""

    species: Spans
    region: Spans
    is_minus: Mask
    field: Spans  # what makes the promise: the coordinates, or the ID of a COMP composite
    start: Ints  # 0 for a COMP composite
    span: Ints  # 0 if there is no promise, as for a gene, whose coordinates include its introns
    gene_span: Ints  # 0 for all but genes
    comp_count: Ints
    is_composite: Mask  # in Ensembl's form
    may_be_short: Mask  # an old composite, which is short whether or not its block is extended
    may_be_added: Mask  # it may be an added species, which is short in an extended block
    is_region_species: Mask
    needs_residues: Mask  # all but a resequenced individual, which may have no coverage in a block


@shared
def expected(batch: EmfBatch) -> Expected:
    lines, context = seqs(batch), batch.context
    is_gene = context.subformat is Subformat.GENE
    span = np.where(lines.is_placed & (not is_gene), lines.span, 0)
    field, comp_count = lines.coordinates, np.zeros(len(lines), np.int64)
    is_composite = may_be_added = np.zeros(len(lines), np.bool_)
    if context.subformat is Subformat.COMPARA:
        table = composites(batch)
        is_composite = table.is_ensembl_form
        may_be_added = ~is_composite & ~lines.is_ancestor
        if table.comp_count.any():
            is_doubtful = ~comps(batch).is_placed | (seq_of_comps(batch) < 0)
            has_sure_parts = (count_in_blocks(batch, comps(batch), is_doubtful) == 0)[lines.block]
            is_pieced = lines.has_no_coordinates & has_sure_parts & (table.comp_count > 0)
            span, comp_count = np.where(is_pieced, table.comp_span, span), table.comp_count
            field = field.part(
                np.where(is_pieced, lines.region.start, field.start),
                np.where(is_pieced, lines.region.end, field.end),
            )
    return Expected(
        species=lines.species,
        region=lines.region,
        is_minus=lines.is_minus,
        field=field,
        start=lines.start.ints,
        span=span,
        gene_span=np.where(lines.is_placed & is_gene, lines.span, 0),
        comp_count=comp_count,
        is_composite=is_composite,
        may_be_short=is_composite & (not context.has_exact_composites),
        may_be_added=may_be_added,
        is_region_species=lines.species_in_lower_case.equals(context.region_species),
        needs_residues=lines.is_sound & (context.subformat is not Subformat.RESEQUENCING),
    )


@shared
def extended_blocks(batch: EmfBatch) -> tuple[Mask, Mask]:
    """Two masks: blocks known to be extended, and blocks that count so only with `.` padding."""
    table, lines, context = blocks(batch), seqs(batch), batch.context
    none = np.zeros(len(table), np.bool_)
    if context.subformat is not Subformat.COMPARA:
        return none, none
    if context.is_extended is not None:
        return none | context.is_extended, none
    has_composite = count_in_blocks(batch, lines, composites(batch).is_ensembl_form) > 0
    has_tree = arrays.count_by(table.of(lines_of(batch, "tree")), len(table)) > 0
    # Only plain EPO has ancestors.
    lacks_ancestors = count_in_blocks(batch, lines, lines.is_ancestor) == 0
    is_extended = has_composite | (has_tree & lacks_ancestors)
    return is_extended, lacks_ancestors & ~is_extended
