"""Which labels of each tree stand for which SEQ lines of its block.

A SEQ line has several possible names, and a label has several readings. Each is turned into a key
that includes the tree's number, and equal keys are a match.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnlint.framework import Ints, Mask, Spans, arrays
from alnlint.framework.model import LOWER_CASE, Array, Hashes, Table, shared

from .blocks import blocks
from .composites import composites
from .context import EmfBatch
from .grammar import GRAMMAR, Subformat
from .regions import count_in_blocks, has_sound_heading, seqs
from .trees import labels, trees

_DELETED_FROM_LABELS = b",(:;)"
_MARKS = Spans.from_texts([b"", b"[+]", b"[-]"]).hashes
_COMPOSITE = Spans.from_texts([b"Composite"]).hashes


class Members(Table):
    """An entry for each SEQ line and each tree that should hold it."""

    tree: Ints
    seq: Ints
    is_in_tree: Mask


class Matches(NamedTuple):
    members: Members
    is_checkable: Mask  # for each tree: it and its block's heading are sound
    seq_of_labels: Ints  # the first SEQ line that each label matches, or -1
    seqs_per_label: Ints  # how many SEQ lines go by the same name


class _Keys(NamedTuple):
    """Names of SEQ lines, or readings of labels."""

    owner: Ints  # the SEQ line or the label
    key: Hashes


def _keys(where: Mask, *parts: Array) -> _Keys:
    return _Keys(where.nonzero()[0], arrays.combine(*parts)[where])


def _as_in_labels(names: Spans) -> Iterator[tuple[Mask, Hashes]]:
    """Ensembl deletes Newick's punctuation from labels, and a quoted label doubles its quotes."""
    yield np.ones(len(names), np.bool_), names.hashes
    if (has_punctuation := names.find(_DELETED_FROM_LABELS) >= 0).any():
        yield has_punctuation, names.as_lines(delete=_DELETED_FROM_LABELS).hashes
    if (has_quote := names.find(b"'") >= 0).any():
        yield has_quote, Spans.from_texts(name.replace(b"'", b"''") for name in names.raws()).hashes


def _names(batch: EmfBatch) -> Iterator[_Keys]:
    lines = seqs(batch)
    if batch.context.subformat is Subformat.GENE:
        yield from (_keys(where, name) for where, name in _as_in_labels(lines.id))
        return
    strand = _MARKS[1 + lines.is_minus]
    for where, region in _as_in_labels(lines.region):
        for mark in (strand, _MARKS[:1]):
            yield _keys(where, region, lines.start.hashes, lines.end.hashes, mark)
    # A composite's label has coordinates of its own, and may be Composite_7 for scaffold_7.
    is_composite = ~lines.start.present | composites(batch).is_ensembl_form
    if is_composite.any():
        yield _keys(is_composite, lines.region.hashes, _COMPOSITE)
        regions = lines.region.take(is_composite)
        words = GRAMMAR.parse(regions, "label_words").all("LABEL_WORD")
        is_last = arrays.last_of_runs(words.owner)
        ids = arrays.combine(_COMPOSITE, words.hashes[is_last])
        yield _Keys(is_composite.nonzero()[0][words.owner[is_last]], ids)
    yield _keys(lines.is_sound, lines.species_in_lower_case.hashes)


def _readings(batch: EmfBatch) -> Iterator[_Keys]:
    table = labels(batch)
    has_name = table.text.length > 0
    if batch.context.subformat is Subformat.GENE:
        yield _keys(has_name, table.text.hashes)
        yield _keys(has_name & table.length.present, table.whole.hashes)
        return
    # The prefix is not reliable, so the region may begin at any word.
    parsed = GRAMMAR.parse(table.text, "label_words")
    words = parsed.all("LABEL_WORD")
    label, mark = words.owner, parsed["LABEL_MARK"].hashes[words.owner]
    last = np.cumsum(arrays.count_by(label, len(table)))[label] - 1
    words_after = last - np.arange(len(words))
    start, end = words.hashes[last - 1], words.hashes[last]
    to_coordinates = words.part(words.start, words.end[last - np.minimum(words_after, 2)]).hashes
    to_end = words.part(words.start, table.text.end[label]).hashes
    starts_at_1 = words.equals(b"1")[last - 1]
    is_before_id = (words_after == 1) | (starts_at_1 & (words_after == 3))
    for where, key in (
        (words_after >= 2, (to_coordinates, start, end, mark)),  # region_start_end[+]
        (starts_at_1 & (words_after >= 2), (to_coordinates, _COMPOSITE)),  # composite_1_length
        (words_after >= 0, (to_end, _COMPOSITE)),  # composite
        (is_before_id, (words.hashes, np.roll(words.hashes, -1))),  # Composite_id
        (words_after >= 0, (to_end,)),  # species
    ):
        yield _Keys(label[where], arrays.combine(*key)[where])
    yield _keys(has_name, table.text.as_lines(LOWER_CASE).hashes)


def _joined(keys: Iterator[_Keys]) -> _Keys:
    return _Keys(*map(np.concatenate, zip(*keys, strict=True)))


@shared
def matches(batch: EmfBatch) -> Matches:
    table, heading, label_table = trees(batch), blocks(batch), labels(batch)
    lines = seqs(batch)
    is_reversed = lines.start.ints > lines.end.ints
    has_sound_seqs = has_sound_heading(batch) & (count_in_blocks(batch, lines, is_reversed) == 0)
    is_checkable = (has_sound_seqs & (heading.seq_count > 0))[table.block]
    is_checkable &= arrays.count_by(label_table.tree, len(table)) > 0
    counts = heading.seq_count[table.block] * is_checkable
    first_seq = arrays.offsets(heading.seq_count)[table.block]
    seq, tree = arrays.ranges(first_seq, counts)

    # A block may have several trees, and each gets its own copy of the names.
    names = _joined(_names(batch))
    block = lines.block[names.owner]
    tree_counts = arrays.count_by(table.block, len(heading), is_checkable)
    number, name = arrays.ranges(arrays.offsets(tree_counts)[block], tree_counts[block])
    name_tree = is_checkable.nonzero()[0][number]
    name_seq, name_keys = names.owner[name], arrays.keys_in(name_tree, names.key[name])

    label, keys = _joined(_readings(batch))
    label_keys = arrays.keys_in(label_table.tree[label], keys)
    first = arrays.first_equal(np.concatenate((name_keys, label_keys)))
    first_of_names, match = first[: len(name_keys)], first[len(name_keys) :]
    label, match = label[match < len(name_keys)], match[match < len(name_keys)]
    seq_of_labels = np.full(len(label_table), -1)
    seqs_per_label = np.zeros(len(label_table), np.int64)
    # The last write wins, so these two are written backwards to keep a label's first reading.
    seq_of_labels[label[::-1]] = name_seq[match[::-1]]
    seqs_per_label[label[::-1]] = arrays.count_by(first_of_names, len(name_keys))[match[::-1]]
    is_used = np.zeros(len(name_keys), np.bool_)
    is_used[match] = True
    member = (arrays.offsets(counts) - first_seq)[name_tree] + name_seq
    is_in_tree = arrays.count_by(member, len(seq), is_used[first_of_names]) > 0
    return Matches(Members(tree, seq, is_in_tree), is_checkable, seq_of_labels, seqs_per_label)
