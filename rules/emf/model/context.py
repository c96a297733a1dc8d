"""What the head of a file says about all of it."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from alnlint.framework import Parsed, Place

from .grammar import GRAMMAR, Subformat, parse_seqs
from .outline import Columns

_DECLARED = {**{str(subformat): subformat for subformat in Subformat}, "gene_tree": Subformat.GENE}
_FIRST_RELEASE_WITH_EXACT_COMPOSITES = 79
_FIRST_DATA = re.compile(rb"^DATA[ \t]*\n", re.M)
_EXTENDED = re.compile(rb"^# *Alignments.*(low.coverage|extended)", re.M | re.I)
_REGION_SPECIES = re.compile(rb"^# *Region: *([A-Z][a-z]+ [a-z ]+) \S+:", re.M)


class Context(NamedTuple):
    subformat: Subformat  # by which the file is checked
    declared: Subformat | None
    releases: tuple[int, ...]
    release_place: Place | None
    is_extended: bool
    main_species: bytes
    is_in_grid: bool = False  # the piece starts among the rows of a block
    columns: Columns | None = None  # of that block, if its heading can be trusted

    @property
    def has_exact_composites(self) -> bool:
        return max(self.releases, default=0) >= _FIRST_RELEASE_WITH_EXACT_COMPOSITES


def first_context(head: bytes) -> Context:
    first_data = _FIRST_DATA.search(head)
    head = head[: first_data.start() if first_data else head.rfind(b"\n") + 1]
    lines = GRAMMAR.parse_lines(head, "heading")
    formats, releases, seqs = (lines.of(kind) for kind in ("format", "release", "seq"))
    declared = _DECLARED[formats["SUBFORMAT"].text(0)] if len(formats) else None
    region = _REGION_SPECIES.search(head)
    first_species = GRAMMAR.parse(seqs, "compara_seq")["SPECIES"].raw(0) if len(seqs) else b""
    return Context(
        subformat=_subformat(seqs, declared),
        declared=declared,
        releases=tuple(releases.take(slice(1)).all("RELEASE").ints.tolist()),
        release_place=releases.place(0) if len(releases) else None,
        is_extended=bool(_EXTENDED.search(head)),
        main_species=region[1].lower().replace(b" ", b"_") if region else first_species,
    )


def _subformat(seqs: Parsed, declared: Subformat | None) -> Subformat:
    """The declared one, unless none of the first SEQ lines fits it and all fit another."""
    fitting: Counter[Subformat] = Counter()
    for subformat in Subformat:
        forms = parse_seqs(seqs, np.arange(len(seqs)) == 0, subformat)
        # Almost any line would do for an individual, so the reference has to fit.
        if subformat is not Subformat.RESEQUENCING or forms[0].sound.all():
            fitting[subformat] = sum(int(form.sound.sum()) for form in forms)
    best, count = fitting.most_common(1)[0]
    if declared and (fitting[declared] or count < max(2, len(seqs))):
        return declared
    return best
