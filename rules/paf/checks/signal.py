"""The ss tag, which aligns the samples of a nanopore signal to bases."""

from collections.abc import Iterator

from alnlint.framework import ERROR, WARNING, Finding, Findings, Found, Mask, Note, plural
from alnlint.framework.once import OncePerFile
from alnlint.framework.sides import QUERY, Side

from ..format import PAF, PafBatch
from ..model.dialects import is_signal
from ..model.operations import SS, Alignments, moves
from ..model.records import records, span
from ..model.sums import is_unlike_span


@PAF.rule("PAF421", "ss-unlike-target", ERROR, yields_to=("invalid-range",))
def ss_unlike_target(batch: PafBatch) -> Iterator[Found]:
    """An `ss` tag of nanopore signal covers as many bases as lie between tStart and tEnd.

    `12,` is a base with 12 samples, `12I` is samples of no base, and `12D` is bases without any.
    A tag that does not start with one of these is another writer's, and is not checked.

    Bad:
        read1→90→0→30→+→chr1→500→20→24→4→4→255→ss:Z:10,5,15,
                                               ^^^^^

    Good:
        read1→90→0→30→+→chr1→500→20→24→4→4→255→ss:Z:10,5,1D15,
    """
    if not is_signal(batch).any():
        return
    found, target = moves(batch), records(batch).target

    def malformed(index: int) -> Finding:
        bad = found.text.character(index, found.stop[index] - found.text.start[index])
        message = f"expected a number and then ',', I or D in ss, found {bad.quoted(0)}"
        return Finding(bad.place(0), message)

    yield found.text.each(~found.is_sound, malformed)
    is_unlike = found.counts.used(target.role) != abs(span(target))[found.record]
    yield _unlike_span(found, target, found.is_sound & is_unlike)


@PAF.rule("PAF422", "ss-unlike-query", WARNING)
class SsUnlikeQuery(OncePerFile):
    """An `ss` tag of nanopore signal covers as many samples as lie between qStart and qEnd.

    Real files have a few lines that do not, so there is one warning for a file.

    Bad:
        read1→90→0→35→+→chr1→500→20→23→3→3→255→ss:Z:10,5,15,
                                               ^^^^^

    Good:
        read1→90→0→35→+→chr1→500→20→23→3→3→255→ss:Z:10,5,5I15,
    """

    @classmethod
    def faults(cls, batch: PafBatch) -> Findings | None:
        if not is_signal(batch).any():
            return None
        found, (query, target) = moves(batch), records(batch).sides
        fits_bases = found.counts.used(target.role) == abs(span(target))[found.record]
        return _unlike_span(found, query, is_unlike_span(found, query) & fits_bases)


def _unlike_span(found: Alignments, side: Side, where: Mask) -> Findings:
    def finding(index: int) -> Finding:
        record, unit = found.record[index], SS.query_unit if side.role == QUERY else "base"
        covered = plural(int(found.counts.used(side.role)[index]), unit)
        ends = f"{side.labels.start} and {side.labels.end} are {abs(span(side)[record])} apart"
        note = Note(side.start.through(side.end).place(record), f"the {side.role}'s start and end")
        return Finding(found.tag.place(index), f"ss covers {covered}, but {ends}", related=(note,))

    return found.text.each(where, finding)
