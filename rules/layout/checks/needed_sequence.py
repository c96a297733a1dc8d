"""`D:` in a layout whose contig has no sequence."""

from collections.abc import Iterator

from alnlint.framework import WARNING, Found, Mask, Note
from alnlint.framework.once import Keyed, OncePerKey

from ..format import LAYOUT
from ..model.differences import differences_of
from ..model.grammar import LayoutBatch
from ..model.layouts import layouts_of, reads_of
from ..model.sequences import contigs_of


@LAYOUT.rule("LYT424", "differences-without-sequence", WARNING)
class DifferencesWithoutSequence(OncePerKey):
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
        yield cls.firsts(batch, _without_sequence(batch, layouts_of(batch).is_whole)).findings

    @classmethod
    def faults(cls, batch: LayoutBatch) -> Keyed:
        """Only a layout that spans batches has to be remembered."""
        return _without_sequence(batch, ~layouts_of(batch).is_whole)


def _without_sequence(batch: LayoutBatch, is_chosen: Mask) -> Keyed:
    layouts, reads, (attributes, _) = layouts_of(batch), reads_of(batch), differences_of(batch)
    lacks = is_chosen & ~contigs_of(batch).sequence.present & ~layouts.is_wrapped
    layout = reads.layout[attributes.read]
    is_faulty = lacks[layout] & reads.has_contig[attributes.read]
    findings = attributes.text.report(
        is_faulty,
        "D: gives differences from a contig that has no sequence",
        note=lambda i: Note(layouts.header.place(layout[i]), "the header"),
    )
    return Keyed(findings, layouts.header.line[layout[is_faulty]])
