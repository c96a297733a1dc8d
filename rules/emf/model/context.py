"""What a batch must know of the text before it."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from alnlint.framework import Batch, Parsed, Place

from .grammar import GRAMMAR, Subformat, parse_seqs

_DECLARED = {**{str(subformat): subformat for subformat in Subformat}, "gene_tree": Subformat.GENE}
_FIRST_RELEASE_WITH_EXACT_COMPOSITES = 79


class Column(NamedTuple):
    is_score: bool
    name: bytes  # the species, or the score's description
    second_field: bytes  # of a SEQ line: the region, the individual or the gene's ID


class Context(NamedTuple):
    subformat: Subformat  # by which the file is checked
    declared: Subformat | None  # by ##FORMAT
    releases: tuple[int, ...]
    release_place: Place | None
    is_extended: bool | None  # by the `# Alignments` comment; None if it names no known method
    region_species: bytes  # these two are by the `# Region` comment, and empty without one
    region: bytes
    region_place: Place | None
    first_species: bytes  # of the first SEQ line
    is_in_grid: bool = False  # the batch starts among the rows of a block
    columns: tuple[Column, ...] = ()  # of that block, if they are known

    @property
    def section(self) -> str:
        return "grid" if self.is_in_grid else "heading"

    @property
    def has_exact_composites(self) -> bool:
        return max(self.releases, default=0) >= _FIRST_RELEASE_WITH_EXACT_COMPOSITES


EmfBatch = Batch[Context]


def first_context(heading: bytes) -> Context:
    """From the lines before the file's first DATA."""
    lines = GRAMMAR.parse_lines(heading, "heading")
    formats, releases, seqs = (lines.of(kind) for kind in ("format", "release", "seq"))
    declared = _DECLARED[formats["SUBFORMAT"].text(0)] if len(formats) else None
    comments = lines.of("comment")
    region = _first_comment(comments, "region_comment")
    first_species = GRAMMAR.parse(seqs, "compara_seq")["SPECIES"].raw(0) if len(seqs) else b""
    return Context(
        subformat=_subformat(seqs, declared),
        declared=declared,
        releases=tuple(releases.take(slice(1)).all("RELEASE").ints.tolist()),
        release_place=releases.place(0) if len(releases) else None,
        is_extended=_is_extended(_first_comment(comments, "alignments_comment")),
        region_species=b"_".join(region.all("SPECIES_WORD").raws()).lower(),
        region=b"".join(region["SLICE_NAME"].raws()),
        region_place=region["SLICE_NAME"].place(0) if region["SLICE_NAME"].present.any() else None,
        first_species=first_species.lower(),
    )


def _first_comment(comments: Parsed, form: str) -> Parsed:
    return GRAMMAR.parse(comments, form).of(form).take(slice(1))


def _is_extended(comment: Parsed) -> bool | None:
    words = {word.lower() for word in comment.all("SET_WORD").raws()}
    if b"2x" in words or any(b"extended" in word or b"coverage" in word for word in words):
        return True
    return False if words & {b"epo", b"pecan"} else None


def _subformat(seqs: Parsed, declared: Subformat | None) -> Subformat:
    """The declared one, unless none of the first SEQ lines fits it and all fit another."""
    fitting: Counter[Subformat] = Counter()
    for subformat in Subformat:
        forms = parse_seqs(seqs, np.arange(len(seqs)) == 0, subformat)
        fitting[subformat] = sum(int(form.sound.sum()) for form in forms.values())
        # Almost any line would do for an individual, so there must be one sound reference.
        if subformat is Subformat.RESEQUENCING and forms["reference_seq"].sound.tolist() != [True]:
            fitting[subformat] = int(declared is subformat and forms["reference_seq"].sound.any())
    best, count = fitting.most_common(1)[0]
    if declared and (fitting[declared] or count < max(2, len(seqs))):
        return declared
    return best
