"""The trees of a batch, from TREE lines and from DATA, and the labels of their nodes."""

import numpy as np

from alnlint.framework import Ints, Mask, Parsed, Spans, arrays
from alnlint.framework.model import Table, shared

from .blocks import blocks, sound_lines
from .columns import holds_tree
from .context import EmfBatch
from .grammar import GRAMMAR, Subformat
from .rows import rows_of_blocks


class Trees(Table):
    parsed: Parsed
    block: Ints


class Labels(Table):
    """The nodes of the sound trees that have a name or a branch length, in order.

    Old gene trees have colons in their names, so a node is split at its last colon.
    """

    tree: Ints
    is_leaf: Mask
    subtree_start: Ints  # the text offset at which the node begins, with its descendants
    name: Spans  # as written, with any quotes and any mark such as [+]
    text: Spans  # the name without quotes
    length: Spans  # may be absent
    whole: Spans  # name and length, in case the last colon is part of the name too


def has_trees(batch: EmfBatch) -> bool:
    """In resequencing, a TREE line is an error whatever it holds, so it is not parsed."""
    if batch.context.subformat is Subformat.RESEQUENCING:
        return False
    return len(sound_lines(batch, "tree")) > 0 or bool(holds_tree(batch).any())


@shared
def trees(batch: EmfBatch) -> Trees:
    texts = sound_lines(batch, "tree")["TREE_TEXT"]
    if holds_tree(batch).any():
        texts = Spans.joined((texts, rows_of_blocks(batch, holds_tree(batch)).of("tree_row")))
        texts = texts.take(texts.line_index.argsort())
    return Trees(GRAMMAR.parse(texts, "newick"), blocks(batch).of(texts))


@shared
def labels(batch: EmfBatch) -> Labels:
    parsed = trees(batch).parsed
    # A node of the tree comes right after the tokens of its label.
    tokens = parsed.take(parsed.sound).all("leaf", "inner", "NAME", "MARK", "COLON", "PART")
    node = tokens.is_a("leaf", "inner").nonzero()[0]
    first = arrays.previous(node, -1) + 1
    first, node = first[first < node], node[first < node]
    whole = tokens.take(first).through(last := tokens.take(node - 1))
    has_length = tokens.is_a("PART").take(node - 1)
    name = whole.part(whole.start, np.where(has_length, tokens.start.take(node - 2), whole.end))
    is_quoted = name.first_byte_in(b"'")
    return Labels(
        tree=parsed.sound.nonzero()[0].take(tokens.owner.take(node)),
        is_leaf=tokens.is_a("leaf").take(node),
        subtree_start=tokens.start.take(node),
        name=name,
        text=name.part(
            name.start + is_quoted, np.where(is_quoted, tokens.end[first] - 1, name.end)
        ),
        length=last.part(np.where(has_length, last.start, -1), np.where(has_length, last.end, -1)),
        whole=whole,
    )
