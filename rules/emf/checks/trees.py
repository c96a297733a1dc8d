"""Newick and NHX trees, and their labels against the SEQ lines."""

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

import numpy as np

from alnlint.framework import (
    ERROR,
    WARNING,
    Finding,
    Found,
    Note,
    Parsed,
    Place,
    Spans,
    explain,
    quote,
)
from alnlint.framework.model import shared

from ..format import EMF, EmfBatch
from ..model.blocks import Block, Entry, blocks
from ..model.grammar import GRAMMAR, Subformat
from .composites import is_composite

# A colon may be part of a label, but not like this.
_RUN_ON = re.compile(rb"^:|:[0-9]+\.[0-9]")
_DELETED_FROM_LABELS = b",(:;)"
_ANY_COORDINATES = b" *"  # no label holds a blank


class Label(NamedTuple):
    text: bytes  # up to the last colon
    whole: bytes  # in case the last colon starts no branch length
    is_leaf: bool
    start: int
    end: int
    length_span: tuple[int, int] | None


class Tree(NamedTuple):
    block: Block
    parsed: Parsed  # of this one tree
    labels: list[Label]

    def place(self, start: int, end: int) -> Place:
        return self.parsed.source.place(int(self.parsed.row[0]), start, end)

    def place_of(self, label: Label) -> Place:
        return self.place(label.start, label.end)


def _labels(parsed: Parsed) -> list[Label]:
    data, labels = parsed.source.view, []
    start = end = -1
    last_part = None
    for name, node_start, node_end in parsed.nodes(0):
        if name in ("leaf", "inner"):
            if start >= 0:
                whole = bytes(data[start:end])
                text = whole.rpartition(b":")[0] if last_part else whole
                width = len(text)
                if text.startswith(b"'"):
                    text = text[1 : text.rfind(b"'")].replace(b"''", b"'")
                labels.append(Label(text, whole, name == "leaf", start, start + width, last_part))
            start, last_part = -1, None
        elif name != "COMMENT":
            if start < 0:
                start = (
                    parsed.source.data.rindex(b":", 0, node_start) if name == "PART" else node_start
                )
            end = node_end
            if name == "PART":
                last_part = (node_start, node_end)
    return labels


@shared
def _trees(batch: EmfBatch) -> list[Tree]:
    if batch.context.subformat is Subformat.RESEQUENCING:
        return []
    found = []
    for block in blocks(batch):
        texts: list[Spans] = []
        if rows := block.outline.heading["tree"]:
            texts.append(batch.all.take(np.array(rows)).of("tree")["TREE_TEXT"])
        if block.holds_tree:
            texts.append(block.rows.of("tree_row"))
        for text in texts:
            for index in range(len(text)):
                parsed = GRAMMAR.parse(text.take(slice(index, index + 1)), "newick")
                found.append(Tree(block, parsed, _labels(parsed) if parsed.sound[0] else []))
    return found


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
    for tree in _trees(batch):
        if not tree.parsed.sound[0]:
            finding = explain(tree.parsed, 0, words=False)
            yield finding._replace(message=f"malformed tree: {finding.message}")
            continue
        ids = {seq.key for seq in tree.block.seqs}
        for label in tree.labels:
            if _RUN_ON.search(label.text) and not {label.text, label.whole} & ids:
                message = f"malformed tree: {quote(label.whole)} has two branch lengths"
                yield Finding(tree.place_of(label), message, "a comma may be missing")
                break
        spans = [
            label.length_span
            for label in tree.labels
            if label.length_span and label.whole not in ids
        ]
        start, end = np.array(spans, np.int64).reshape(-1, 2).T
        lengths = Spans(batch.text, np.full(len(spans), tree.parsed.row[0]), start, end)
        for index in (~GRAMMAR.parse(lengths, "branch_length").sound).nonzero()[0][:1]:
            message = f"a branch length must be a number, found {lengths.quoted(index)}"
            yield Finding(lengths.place(index), message)


def _names_in_trees(seq: Entry, is_gene: bool, composites: Container[bytes]) -> Iterator[bytes]:
    """The labels, or the ends of labels, that stand for a SEQ line."""
    if is_gene:
        yield from (seq.key, seq.key.translate(None, _DELETED_FROM_LABELS))
        return
    yield seq.species.lower()
    if not seq.start or is_composite(seq, composites):
        for name in (seq.region, b"Composite_" + seq.region.rpartition(b"_")[2]):
            yield from (name, name + _ANY_COORDINATES)
    for region in (seq.region, seq.region.translate(None, _DELETED_FROM_LABELS)):
        located = b"%s_%d_%d" % (region, seq.start, seq.end)
        yield from (located, located + (b"[-]" if seq.is_minus else b"[+]"))


def _readings(label: Label, is_gene: bool) -> Iterator[bytes]:
    """A label's prefix is not reliable, so any end of it that starts at an underscore may match."""
    yield from (label.text, label.whole)
    if not is_gene:
        yield label.text.lower()
        words = label.text.split(b"_")[-12:]
        yield from (b"_".join(words[first:]) for first in range(len(words)))
        # A composite's label has coordinates of its own: prefix_Composite_id_1_length[+].
        if len(words) > 3 and words[-2] == b"1":
            yield from (
                b"_".join(words[first:-2]) + _ANY_COORDINATES for first in range(len(words) - 2)
            )


def _unmatched(batch: EmfBatch, tree: Tree) -> tuple[list[Label], list[Entry]]:
    is_gene = batch.context.subformat is Subformat.GENE
    seqs, composites = tree.block.seqs, tree.block.noted_composites
    names = [set(_names_in_trees(seq, is_gene, composites)) for seq in seqs]
    known = set().union(*names)
    leaves, seen = [], set()
    for label in tree.labels:
        matching = known.intersection(_readings(label, is_gene))
        seen |= matching
        if label.is_leaf and not matching:
            leaves.append(label)
    return leaves, [seq for seq, own in zip(seqs, names, strict=True) if not own & seen]


@EMF.rule("EMF402", "tree-seq-mismatch", WARNING, yields_to=("malformed-tree",))
def tree_seq_mismatch(batch: EmfBatch) -> Iterator[Found]:
    """Each leaf of a tree has a SEQ line, and each SEQ line is in the tree.

    A gene's label is its ID. A compara label ends in `region_start_end[strand]`, or is the species.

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
    for tree in _trees(batch):
        block = tree.block
        if not (
            tree.labels and block.seqs and block.is_heading_sound and block.outline.data is not None
        ):
            continue
        leaves, seqs = _unmatched(batch, tree)
        if len(seqs) == len(block.seqs) > 1:
            yield Finding(tree.parsed.place(0), "no label of this tree matches a SEQ line")
            continue
        is_one_fault = len(leaves) == len(seqs) == 1
        for leaf in leaves:
            notes = (Note(seqs[0].place(), "this one is not in the tree"),) if is_one_fault else ()
            message = f"the leaf {quote(leaf.text)} matches no SEQ line"
            yield Finding(tree.place_of(leaf), message, related=notes)
        for seq in [] if is_one_fault else seqs:
            note = Note(tree.parsed.place(0), "the tree")
            yield Finding(seq.place(), "this SEQ line is not in the tree", related=(note,))
