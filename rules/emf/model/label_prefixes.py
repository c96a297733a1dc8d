"""The species that the prefix of a compara label stands for, as Hsap in Hsap_1_100_200[+]."""

from functools import lru_cache

import numpy as np

from alnlint.framework import Ints, Spans, arrays
from alnlint.framework.model import LOWER_CASE

from .context import EmfBatch
from .grammar import GRAMMAR
from .regions import seqs
from .tree_matches import matches
from .trees import labels

_LETTERS = 3


@lru_cache(maxsize=4096)
def _abbreviation(species: bytes) -> bytes:
    """The first letter, and three after the last underscore that has three left."""
    underscore = species.rfind(b"_", 0, len(species) - _LETTERS)
    return species[:1] + species[underscore + 1 :][:_LETTERS]


def prefixes(batch: EmfBatch) -> tuple[Ints, Spans]:
    """The labels that match a SEQ line by its coordinates, and the prefix of each."""
    text, lines, seq = labels(batch).text, seqs(batch), matches(batch).seq_of_labels
    label = (seq >= 0).nonzero()[0]
    text, seq = text.take(label), seq[label]
    mark = GRAMMAR.parse(text, "label_words")["LABEL_MARK"].length
    location = sum(field.length[seq] + 1 for field in (lines.region, lines.start, lines.end))
    prefix = text.part(text.start, text.end - mark - location)
    has_prefix = prefix.length > 0
    return label[has_prefix], prefix.take(has_prefix)


def seq_named_by_mistake(batch: EmfBatch, label: Ints, prefix: Spans) -> Ints:
    """For each prefix that does not fit its SEQ line, another one that it fits, or -1."""
    lines, seq = seqs(batch), matches(batch).seq_of_labels[label]
    species = lines.species_in_lower_case
    distinct, number = np.unique(arrays.first_equal(species.hashes), return_inverse=True)
    short = Spans.from_texts(map(_abbreviation, species.take(distinct).raws())).hashes[number]
    found = prefix.as_lines(LOWER_CASE).hashes

    def first_fitting(key_of_seqs: arrays.Hashes) -> Ints:
        known = [arrays.combine(key_of_seqs, name) for name in (short, species.hashes)]
        index = arrays.index_in(arrays.combine(key_of_seqs[seq], found), np.concatenate(known))
        return np.where(index < 0, -1, index % max(len(lines), 1))

    # Two species may have the same region and coordinates, and then either prefix is right.
    is_right = first_fitting(lines.in_block(lines.region, lines.start, lines.end)) >= 0
    return np.where(is_right, -1, first_fitting(lines.in_block()))
