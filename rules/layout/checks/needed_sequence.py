"""`D:` in a layout whose contig has no sequence."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import (
    WARNING,
    Finding,
    Findings,
    Found,
    Mask,
    Note,
    arrays,
)

from ..format import LAYOUT
from ..model.differences import differences_of
from ..model.grammar import LayoutBatch
from ..model.layouts import layouts_of, reads_of
from ..model.sequences import contigs_of
from .whole_layouts import LayoutRule


@LAYOUT.rule("LYT424", "differences-without-sequence", WARNING)
class DifferencesWithoutSequence(LayoutRule[Finding | None]):
    """A layout with `D:` attributes gives its contig's sequence, which they are differences from.

    The first one of a layout is reported.

    Bad:
        >c1 1 1 4
        r1 + 4 1 0 0 D:2T
                     ^^^^

    Good:
        >c1 1 1 4 ACGT
        r1 + 4 1 0 0 D:2T
    """

    @classmethod
    def check_batch(cls, batch: LayoutBatch) -> Iterator[Found]:
        yield _without_sequence(batch, layouts_of(batch).is_whole)

    @classmethod
    def part(cls, batch: LayoutBatch, layout: int) -> Finding | None:
        findings = _without_sequence(batch, np.arange(len(layouts_of(batch))) == layout)
        return findings.build(0) if len(findings.lines) else None

    def judge(self, parts: list[Finding | None]) -> list[Finding]:
        return [part for part in parts if part][:1]


def _without_sequence(batch: LayoutBatch, is_chosen: Mask) -> Findings:
    layouts, reads, (attributes, _) = layouts_of(batch), reads_of(batch), differences_of(batch)
    lacks = is_chosen & ~contigs_of(batch).sequence.present & ~layouts.is_wrapped
    layout = reads.layout[attributes.read]
    return attributes.text.each(
        arrays.first_in_group(layout, lacks[layout] & reads.has_contig[attributes.read]),
        lambda i: Finding(
            attributes.text.place(i),
            "D: gives differences from a contig that has no sequence",
            related=(Note(layouts.header.place(layout[i]), "the header"),),
        ),
    )
