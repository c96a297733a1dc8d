"""What holds for every kind of companion."""

from collections.abc import Iterator

from alnlint.framework import (
    ERROR,
    WHOLE_FILE,
    Finding,
    Found,
    Mask,
    Stage,
    StoredFile,
    quote,
    syntax_errors,
)

from ..format import IDMAP, INDEX, RANGES
from ..model.dialect import CompanionBatch
from ..model.files import beside, indexed_name, tables_beside

CUT_TABLE_HELP = "the table may be truncated; if it is whole, index it again"


def is_stale(is_wrong: Mask) -> bool:
    """Whether entries, in the table's order, are wrong in the way that an edit makes them.

    An edit moves all that comes after it. A few wrong entries among right ones are single faults.
    """
    wrong = int(is_wrong.sum())
    return wrong > 3 or (wrong > 1 and (bool(is_wrong[-2:].all()) or 2 * wrong > len(is_wrong)))


@INDEX.rule("GNO401", "table-missing", ERROR, Stage.STORED, also=(RANGES, IDMAP))
def table_missing(stored: StoredFile) -> Iterator[Finding]:
    """A companion has its table beside it.

    `X.tsv.idx` and `X.tsv.ranges` need `X.tsv`, and `idmap.tsv` needs a `features-*.tsv`.
    """
    if not (file := stored.source.file):
        return
    if stored.identity.format is IDMAP:
        if not tables_beside(file):
            yield Finding(
                WHOLE_FILE, "its tables are missing: there is no features-*.tsv beside it"
            )
    elif not beside(file, name := indexed_name(file)):
        yield Finding(WHOLE_FILE, f"its table is missing: there is no {quote(name)} beside it")


@RANGES.rule("GNO402", "malformed-companion-line", ERROR, also=(IDMAP,), syntax=True)
def malformed_companion_line(batch: CompanionBatch) -> Iterator[Found]:
    """Each line of a `.ranges` file or of `idmap.tsv` has its fields, separated by tabs.

    In `.ranges` they are `base offset` or `feature offset location`, and in `idmap.tsv`
    `ID chromosome start..end`.
    """
    yield syntax_errors(batch.broken(), words=False)
