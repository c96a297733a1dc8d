"""Lines that are no records, or whose twelve columns cannot be read."""

from collections.abc import Iterator

from alnlint.framework import ERROR, Found, explain

from ..format import PAF, PafBatch
from ..model.mistakes import mistakes


@PAF.rule("PAF101", "malformed-record", ERROR, syntax=True)
def malformed_record(batch: PafBatch) -> Iterator[Found]:
    """A record has twelve columns with tabs between them, each of the right form.

    Numbers are non-negative integers of up to 18 digits, and a strand is `+` or `-`. The checks
    that need a broken line stay quiet.

    Bad:
        read1→90→10→50→?→chr1→500→20→60→38→40→60
                       ^

    Good:
        read1→90→10→50→+→chr1→500→20→60→38→40→60
    """
    if len(batch.broken()):
        lines = mistakes(batch).lines
        yield lines.each(None, lambda i: explain(lines, i))
