"""Newick and NHX trees, and their labels against the SEQ lines."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import (
    ERROR,
    WARNING,
    Finding,
    Found,
    Ints,
    Mask,
    Note,
    Parsed,
    Spans,
    arrays,
    explain,
)

from ..format import EMF, EmfBatch
from ..model.blocks import blocks
from ..model.columns import row_lines
from ..model.grammar import GRAMMAR, Subformat
from ..model.label_prefixes import prefixes, seq_named_by_mistake
from ..model.regions import seqs
from ..model.tree_matches import matches
from ..model.trees import has_trees, labels, trees

_MOST_SINGLE_LABELS = 3


def _syntax_error(parsed: Parsed, index: int) -> Finding:
    misnamed = GRAMMAR.parse(parsed.take(slice(index, index + 1)), "misnamed_tree")
    if misnamed.sound[0]:
        word = misnamed["FORMAT_WORD"]
        message = f"a tree's format must be nwk, newick or nhx, found {word.quoted(0)}"
        return Finding(word.place(0), message)
    finding = explain(parsed, index, words=False)
    return finding._replace(message=f"malformed tree: {finding.message}")


def _without_gene_ids(batch: EmfBatch, where: Mask, *readings: Spans) -> Mask:
    """`where`, but not at the labels that are a gene's ID, in which colons mean nothing."""
    if where.any():
        genes, block = seqs(batch), trees(batch).block[labels(batch).tree]
        for text in readings:
            keys = arrays.keys_in(block, text.hashes)
            where = where & (arrays.index_in(keys, genes.in_block(genes.id)) < 0)
    return where


@EMF.rule("EMF401", "malformed-tree", ERROR, syntax=True)
def malformed_tree(batch: EmfBatch) -> Iterator[Found]:
    """A tree is well-formed Newick or NHX.

    Colons and bars in unquoted labels are accepted, as old gene trees have them. The first fault
    of a tree is reported.

    Bad:
        SEQ ant 2 100 100 1
        SEQ bee 5 300 300 1
        TREE (Aant_2_100_100[+]:0.1,Bbee_5_300_300[+]:0.2;
                                                         ^
        DATA
        AA
        //

    Good:
        SEQ ant 2 100 100 1
        SEQ bee 5 300 300 1
        TREE (Aant_2_100_100[+]:0.1,Bbee_5_300_300[+]:0.2);
        DATA
        AA
        //
    """
    if not has_trees(batch):
        return
    parsed, table = trees(batch).parsed, labels(batch)
    yield parsed.each(~parsed.sound, lambda i: _syntax_error(parsed, i))

    is_run_on = table.text.find(b":") >= 0
    is_run_on[is_run_on] = GRAMMAR.parse(table.text.take(is_run_on), "run_on_label").sound
    is_run_on = _without_gene_ids(batch, is_run_on, table.text, table.whole)
    yield table.name.report(
        arrays.first_in_group(table.tree, is_run_on),
        lambda i: f"malformed tree: {table.whole.quoted(i)} has two branch lengths",
        "a comma may be missing",
    )

    length = table.length
    is_no_number = length.present & ~GRAMMAR.parse(length, "branch_length").sound
    yield length.report(
        arrays.first_in_group(table.tree, _without_gene_ids(batch, is_no_number, table.whole)),
        lambda i: f"a branch length must be a number, found {length.quoted(i)}",
    )


@EMF.rule("EMF405", "block-without-tree", ERROR, syntax=True)
def block_without_tree(batch: EmfBatch) -> Iterator[Found]:
    """In a dump of gene trees, each block's DATA is a tree.

    A file is such a dump if most of the blocks at its start hold a tree. For an empty block, a name
    such as `genes.nh.emf` or `genes.nhx.emf` is sign enough.

    Bad file:
        ##FORMAT (gene_tree)
        ##DATE 2024-05-01
        ##RELEASE 60
        SEQ ant P1 2 100 900 1 G1 NULL
        DATA
        ^^^^
        //

    Good file:
        ##FORMAT (gene_tree)
        ##DATE 2024-05-01
        ##RELEASE 60
        SEQ ant P1 2 100 900 1 G1 NULL
        DATA
        (P1:0.1);
        //
    """
    if batch.context.subformat is not Subformat.GENE:
        return
    table, is_tree_dump = blocks(batch), batch.context.is_tree_dump
    is_named_so = any(part in batch.source.path for part in (".nh.emf", ".nhx.emf"))
    lacks_tree = table.has_data & table.has_end & (table.row_count == 0)
    lacks_tree &= is_tree_dump or is_named_so
    has_rows = table.has_data & (table.row_count > 0) & is_tree_dump
    lacks_tree[has_rows] = ~row_lines(batch).take(table.first_row[has_rows]).is_a("tree_row")
    data = batch.all.take(table.data[lacks_tree])
    message = "this block has no tree after DATA, although the file is a dump of trees"
    yield data.report(None, message)


def _summed_up(tree: Ints) -> tuple[Mask, Ints]:
    """Of a tree's many faults, the first stands for all: which to show, and for how many more."""
    count = arrays.count_equal(tree)
    more = np.where(count > _MOST_SINGLE_LABELS, count - 1, 0)
    return (more == 0) | arrays.is_first_equal(tree), more


@EMF.rule("EMF402", "tree-seq-mismatch", WARNING, yields_to=("malformed-tree",))
def tree_seq_mismatch(batch: EmfBatch) -> Iterator[Found]:
    """Each leaf of a tree has a SEQ line, and each SEQ line is in the tree.

    A gene's label is its ID. A compara label ends in `region_start_end[strand]`, or is the species.
    More than three faults of one kind in a tree are one warning.

    Bad:
        SEQ ant 2 100 100 1
        SEQ bee 5 300 300 1
        TREE (Aant_2_100_100[+]:0.1,Bbee_5_300_309[+]:0.2);
                                    ^^^^^^^^^^^^^^^^^
        DATA
        AA
        //

    Good:
        SEQ ant 2 100 100 1
        SEQ bee 5 300 300 1
        TREE (Aant_2_100_100[+]:0.1,Bbee_5_300_300[+]:0.2);
        DATA
        AA
        //
    """
    if not has_trees(batch):
        return
    parsed, table, seq_lines = trees(batch).parsed, labels(batch), seqs(batch).lines
    members, is_checkable, seq_of_labels, _ = matches(batch)
    is_stray = table.is_leaf & is_checkable[table.tree] & (seq_of_labels < 0)
    missing = members.take(~members.is_in_tree)

    def by_tree(tree: Ints) -> Ints:
        return arrays.count_by(tree, len(parsed))

    is_foreign = (by_tree(missing.tree) == by_tree(members.tree)) & (by_tree(members.tree) > 1)
    yield parsed.report(is_foreign, "no label of this tree matches a SEQ line")
    # One leaf too many and one too few are one misspelt label.
    is_misspelt = (by_tree(table.tree[is_stray]) == 1) & (by_tree(missing.tree) == 1)

    def stray_leaf(index: int) -> Finding:
        notes, label = [], stray[index]
        if is_misspelt[tree := table.tree[label]]:
            seq = missing.seq[missing.tree.searchsorted(tree)]
            notes.append(Note(seq_lines.place(seq), "this one is not in the tree"))
        message = f"the leaf {table.text.quoted(label)} matches no SEQ line"
        more = f", nor do {more_leaves[index]} more" if more_leaves[index] else ""
        return Finding(table.name.place(label), message + more, related=tuple(notes))

    def missing_seq(index: int) -> Finding:
        more = f", nor are {more_seqs[index]} more" if more_seqs[index] else ""
        note = Note(parsed.place(others.tree[index]), "the tree")
        message = f"this SEQ line is not in the tree{more}"
        return Finding(seq_lines.place(others.seq[index]), message, related=(note,))

    stray = (is_stray & ~is_foreign[table.tree]).nonzero()[0]
    is_shown, more_leaves = _summed_up(table.tree[stray])
    yield table.name.take(stray).each(is_shown, stray_leaf)
    others = missing.take(~(is_foreign | is_misspelt)[missing.tree])
    others = others.take(others.seq.argsort(kind="stable"))
    is_shown, more_seqs = _summed_up(others.tree)
    yield seq_lines.take(others.seq).each(is_shown, missing_seq)


@EMF.rule("EMF403", "repeated-leaf", WARNING, yields_to=("malformed-tree",))
def repeated_leaf(batch: EmfBatch) -> Iterator[Found]:
    """A tree has one leaf for a SEQ line.

    Bad:
        SEQ ant 2 100 100 1
        SEQ bee 5 300 300 1
        TREE ((ant,bee),ant);
                        ^^^
        DATA
        AA
        //

    Good:
        SEQ ant 2 100 100 1
        SEQ bee 5 300 300 1
        TREE (ant,bee);
        DATA
        AA
        //
    """
    if not has_trees(batch):
        return
    table, match = labels(batch), matches(batch)
    leaf = (table.is_leaf & (match.seq_of_labels >= 0)).nonzero()[0]
    first = arrays.first_equal(match.seq_of_labels[leaf] * len(trees(batch)) + table.tree[leaf])
    is_surplus = arrays.count_by(first, len(leaf))[first] > match.seqs_per_label[leaf]
    names = table.name.take(leaf)
    yield names.report(
        is_surplus & (first != np.arange(len(leaf))),
        lambda i: f"the leaf {table.text.quoted(leaf[i])} is already in this tree",
        note=lambda i: Note(names.place(first[i]), "its first use"),
    )


@EMF.rule("EMF404", "leaf-of-other-species", WARNING, yields_to=("malformed-tree",))
def leaf_of_other_species(batch: EmfBatch) -> Iterator[Found]:
    """A compara label's prefix is not that of another species in the block.

    Readers that go by the prefix and readers that go by the coordinates would get different trees.
    A prefix that fits no species is accepted, as Ensembl wrote such ones until 2011.

    Bad:
        SEQ red_ant 2 100 100 1
        SEQ wild_bee 5 300 300 1
        TREE (Rant_2_100_100[+],Rant_5_300_300[+]);
                                ^^^^
        DATA
        AA
        //

    Good:
        SEQ red_ant 2 100 100 1
        SEQ wild_bee 5 300 300 1
        TREE (Rant_2_100_100[+],Wbee_5_300_300[+]);
        DATA
        AA
        //
    """
    if batch.context.subformat is not Subformat.COMPARA or not has_trees(batch):
        return
    (label, prefix), species = prefixes(batch), seqs(batch).species
    own, other = matches(batch).seq_of_labels[label], seq_named_by_mistake(batch, label, prefix)
    yield prefix.report(
        other >= 0,
        lambda i: (
            f"the prefix {prefix.quoted(i)} stands for {species.quoted(other[i])},"
            f" but the coordinates are those of {species.quoted(own[i])}"
        ),
        note=lambda i: Note(species.place(own[i]), "the SEQ line with these coordinates"),
    )
