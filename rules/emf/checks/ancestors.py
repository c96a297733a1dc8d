"""Where the SEQ lines of ancestral sequences stand."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import ERROR, Found, Ints, Mask, arrays

from ..format import EMF, EmfBatch
from ..model.grammar import Subformat
from ..model.regions import has_sound_heading, seqs
from ..model.tree_matches import matches
from ..model.trees import has_trees, labels


def _lacks_a_leaf_beside_it(batch: EmfBatch) -> Mask:
    """With or without a tree, an ancestor stands between two sequences that are no ancestors."""
    lines = seqs(batch)
    is_at_edge = arrays.first_of_runs(lines.block) | arrays.last_of_runs(lines.block)
    return lines.is_ancestor & (is_at_edge | arrays.previous(lines.is_ancestor, False))


def _outside_their_subtrees(batch: EmfBatch) -> Ints:
    """The ancestors whose descendants' SEQ lines are not one run with the ancestor inside it."""
    found = matches(batch)
    is_matched = (found.seq_of_labels >= 0) & (found.seqs_per_label == 1)
    nodes, seq = labels(batch).take(is_matched), found.seq_of_labels[is_matched]
    is_unsure = arrays.count_by(
        found.members.tree, len(found.is_checkable), ~found.members.is_in_tree
    ) + arrays.count_by(labels(batch).tree, len(found.is_checkable), found.seqs_per_label > 1)
    ancestors = (~nodes.is_leaf & (is_unsure == 0)[nodes.tree]).nonzero()[0]
    # Labels are in post-order, so a node's descendants are a run that ends just before it.
    first = nodes.name.start.searchsorted(nodes.subtree_start[ancestors])
    ancestors, first = ancestors[first < ancestors], first[first < ancestors]
    if not len(ancestors):
        return np.zeros(0, np.int64)
    runs = np.column_stack((first, ancestors)).ravel()
    low, high = np.minimum.reduceat(seq, runs)[::2], np.maximum.reduceat(seq, runs)[::2]
    own = seq[ancestors]
    result: Ints = own[(own < low) | (own > high) | (high - low > ancestors - first)]
    return result


@EMF.rule("EMF510", "ancestor-out-of-order", ERROR, default=False)
def ancestor_out_of_order(batch: EmfBatch) -> Iterator[Found]:
    """An ancestor's SEQ line stands between those of its two subtrees.

    That is the in-order traversal that the specification asks for. Ensembl's dumps have other
    orders, so this is off by default. `--profile strict` turns it on. It is reported once for a
    block.

    Bad:
        SEQ ant 2 100 100 1
        SEQ bee 5 300 300 1
        SEQ ancestral_sequences Ancestor_1_1 1 1 1
                                ^^^^^^^^^^^^
        DATA
        AAA
        //

    Good:
        SEQ ant 2 100 100 1
        SEQ ancestral_sequences Ancestor_1_1 1 1 1
        SEQ bee 5 300 300 1
        DATA
        AAA
        //
    """
    lines = seqs(batch)
    if batch.context.subformat is not Subformat.COMPARA or not lines.is_ancestor.any():
        return
    is_misplaced = _lacks_a_leaf_beside_it(batch)
    if has_trees(batch):
        is_misplaced[_outside_their_subtrees(batch)] = True
    is_misplaced &= lines.is_ancestor & has_sound_heading(batch)[lines.block]
    yield lines.region.report(
        arrays.first_in_group(lines.block, is_misplaced),
        lambda i: (
            f"{lines.region.quoted(i)} does not stand between the SEQ lines of its two subtrees"
        ),
    )
