"""The individuals of resequencing blocks, and the SCORE lines that name them."""

import numpy as np

from alnlint.framework import Ints, Parsed, Spans, arrays
from alnlint.framework.model import Hashes, Table, shared

from .blocks import blocks, sound_lines
from .context import EmfBatch
from .grammar import GRAMMAR
from .regions import seq_forms, seqs


class Individuals(Table):
    """An entry for each sound SEQ line."""

    block: Ints
    species: Spans
    name: Spans  # all the words before the source, which is taken to be one word


def _sound_forms(batch: EmfBatch) -> list[Parsed]:
    """The references, and the other individuals."""
    sound = seqs(batch).lines.line_index[seqs(batch).is_sound]
    return [form.take(np.isin(form.line_index, sound)) for form in seq_forms(batch).values()]


@shared
def individuals(batch: EmfBatch) -> Individuals:
    references, others = _sound_forms(batch)
    words = others.all("INDIVIDUAL", "SOURCE")
    name_ends = words.end[arrays.last_of_runs(words.owner).nonzero()[0] - 1]
    names = (references["INDIVIDUAL"], others.part(others["INDIVIDUAL"].start, name_ends))
    name, species = Spans.joined(names), Spans.joined((references["SPECIES"], others["SPECIES"]))
    order = name.line_index.argsort()
    return Individuals(blocks(batch).of(name), species, name).take(order)


def possible_names(batch: EmfBatch) -> Hashes:
    """Keys, within a block, for each run of words that may name an individual in a SCORE line."""
    keys = []
    for lines in _sound_forms(batch):
        words = lines.all("INDIVIDUAL", "SOURCE")
        names = words.part(lines["INDIVIDUAL"].start[words.owner], words.end)
        keys.append(arrays.keys_in(blocks(batch).of(names), names.hashes))
    return np.concatenate(keys)


def scored_names(batch: EmfBatch) -> Spans:
    """NAME in each `SCORE aligned NAME reads`."""
    parsed = GRAMMAR.parse(sound_lines(batch, "score")["SCORE_TYPE"], "aligned_score")
    words = parsed.of("aligned_score").all("SCORE_WORD")
    first = arrays.first_of_runs(words.owner).nonzero()[0]
    last = arrays.last_of_runs(words.owner).nonzero()[0]
    has_form = words.equals(b"reads")[last] & (last > first)
    return words.take(first[has_form]).through(words.take(last[has_form] - 1))


def stray_coordinates(batch: EmfBatch) -> Spans:
    """Each run of a start, an end and a strand where an individual's source should be."""
    words = _sound_forms(batch)[1].all("SOURCE")
    strand = words.equals(b"1", b"-1", b"+1", b"+", b"-").nonzero()[0]
    strand = strand[strand >= 2]
    is_position = GRAMMAR.parse(words, "position").sound
    is_run = is_position[strand - 2] & is_position[strand - 1]
    is_run &= words.owner[strand - 2] == words.owner[strand]
    strand = strand[arrays.first_in_group(words.owner[strand], is_run)]
    return words.take(strand - 2).through(words.take(strand))
