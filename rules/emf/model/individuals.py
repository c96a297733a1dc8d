"""The individuals of resequencing blocks, and the SCORE lines that name them."""

from dataclasses import dataclass

import numpy as np

from alnlint.framework import Ints, Spans, arrays
from alnlint.framework.model import Hashes, Table, shared

from .blocks import blocks, sound_lines
from .context import EmfBatch
from .grammar import GRAMMAR
from .regions import seq_forms


@dataclass
class Individuals(Table):
    """A row for each sound SEQ line, with the references first."""

    block: Ints
    species: Spans
    name: Spans  # all the words before the source, which is taken to be one word


@shared
def individuals(batch: EmfBatch) -> Individuals:
    forms = seq_forms(batch)
    references, others = (forms[form].of(form) for form in ("reference_seq", "individual_seq"))
    words = others.all("INDIVIDUAL", "SOURCE")
    name_ends = words.end[arrays.last_of_runs(words.owner).nonzero()[0] - 1]
    names = (references["INDIVIDUAL"], others.part(others["INDIVIDUAL"].start, name_ends))
    name = Spans.joined(names)
    species = Spans.joined((references["SPECIES"], others["SPECIES"]))
    return Individuals(blocks(batch).of(name), species, name)


def possible_names(batch: EmfBatch) -> Hashes:
    """Keys, within a block, for each run of words that may name an individual in a SCORE line."""
    forms, keys = seq_forms(batch), []
    for form in ("reference_seq", "individual_seq"):
        lines = forms[form].of(form)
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
