"""Compara's species against the tree that --tree names."""

from alnlint.framework import ERROR, Spans
from alnlint.framework.species import SpeciesInTree, open_tree

from ..format import EMF, EmfBatch
from ..model.grammar import Subformat
from ..model.regions import seqs


@EMF.rule("EMF710", "seq-species-not-in-tree", ERROR)
class SeqSpeciesNotInTree(SpeciesInTree):
    """With `--tree`, the species of each SEQ line of a compara file is in the tree.

    Each species is reported once, with the nearest leaf. Case matters. Inner labels count, and
    `ancestral_sequences` needs no label. The file's own TREE lines are not compared with the tree.
    """

    @classmethod
    def summarise(cls, batch: EmfBatch) -> Spans | None:
        if not batch.settings.tree or batch.context.subformat is not Subformat.COMPARA:
            return None
        lines = seqs(batch)
        return cls.not_in_tree(open_tree(batch.settings.tree), lines.species.take(lines.is_sound))
