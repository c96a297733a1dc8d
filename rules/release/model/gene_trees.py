"""The trees of a gene dump, as digests that are the same in its aln, nh and nhx files."""

import numpy as np

from alnlint.framework import Mask, Spans, arrays
from alnlint.framework.model import Hashes, Table, shared

from ...emf.format import EmfBatch
from ...emf.model.blocks import blocks
from ...emf.model.regions import has_sound_heading, seqs
from ...emf.model.trees import has_trees, labels, trees


class GeneTrees(Table):
    """A row for each block that has a SEQ line."""

    is_sound: Mask  # all its SEQ lines could be read
    first_gene: Spans  # the ID on its first SEQ line
    genes: Hashes  # of its SEQ lines, in any order
    branching: Hashes  # of its first tree, in any order of children; 0 if that is not known


@shared
def gene_trees(batch: EmfBatch) -> GeneTrees:
    lines, count = seqs(batch), len(blocks(batch))
    fields = (lines.species, lines.id, lines.region, lines.start, lines.end)
    genes = arrays.hash_by(lines.block, arrays.combine(*(field.hashes for field in fields)), count)
    is_first = arrays.first_of_runs(lines.block)
    block = lines.block[is_first]
    return GeneTrees(
        is_sound=has_sound_heading(batch)[block],
        first_gene=lines.id.take(is_first),
        genes=genes[block],
        branching=_branching(batch, count)[block],
    )


def _branching(batch: EmfBatch, count: int) -> Hashes:
    """A clade is the sum of its leaves, and a tree is the sum of its clades, each mixed first."""
    if not has_trees(batch):
        return np.zeros(count, np.uint64)
    nodes, table = labels(batch), trees(batch)
    leaves = nodes.text.take(nodes.is_leaf)
    before = np.append(np.uint64(0), leaves.hashes.cumsum())
    first, end = (leaves.start.searchsorted(at) for at in (nodes.subtree_start, nodes.whole.start))
    # The root has a label in NHX, and may have none in Newick.
    size = arrays.count_by(nodes.tree, len(table), nodes.is_leaf)[nodes.tree]
    is_clade = ~nodes.is_leaf & nodes.length.present & (end - first < size)
    is_clade &= arrays.first_of_runs(table.block)[nodes.tree]
    clades = arrays.combine(before[end] - before[first], end - first)
    return arrays.hash_by(table.block[nodes.tree[is_clade]], clades[is_clade], count)
