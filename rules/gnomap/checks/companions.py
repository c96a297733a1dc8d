"""What holds for every kind of companion."""

import os
from collections.abc import Iterator
from itertools import product

from alnlint.framework import (
    ERROR,
    WHOLE_FILE,
    Ending,
    Finding,
    Found,
    Mask,
    Stage,
    StoredFile,
    Unchecked,
    explain,
    quote,
    syntax_errors,
)
from alnlint.framework.neighbours import SUFFIXES

from ..format import IDMAP, INDEX, RANGES, TABLE
from ..model.dialect import CompanionBatch, tab_stand_in
from ..model.files import IDMAP_NAME, beside, companion_names, indexed_name, tables_beside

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
    `ID chromosome start..end`. A file in which no line has them gets one error.
    """
    broken = batch.broken()
    if len(broken) < 2 or len(batch.lines("base_line", "class_line", "mapping")):
        yield syntax_errors(broken, words=False)
        return
    first = explain(broken, 0, words=False)
    if (broken.find(b"|") >= 0).all():
        message = "the fields are separated by '|'"
        yield first._replace(message=message, help="the specification's '|' stands for a tab")
    elif (stand_in := tab_stand_in(broken)) and not broken.count(b"\t").any():
        message = f"the file's tabs seem to have been turned into {stand_in}"
        yield first._replace(message=message, help="separate fields with tabs")
    else:
        yield first._replace(
            message=f"all {len(broken)} lines are malformed; first, {first.message}"
        )
    yield Unchecked(broken.line)


@TABLE.rule("GNO403", "companion-not-a-file", ERROR, Stage.STORED, also=(IDMAP,))
def companion_not_a_file(stored: StoredFile) -> Iterator[Finding]:
    """What has the name of a companion is a file, and not a dangling link or a folder.

    The companion could not be checked otherwise, and readers fail to open it.
    """
    if not (file := stored.source.file):
        return
    names = companion_names(file)
    if IDMAP_NAME in names and beside(file, IDMAP_NAME):
        names.remove(f"{IDMAP_NAME}.idx")  # the ID map reports its own index
    for name, suffix in product(names, ("", *SUFFIXES)):
        path = file.parent / (name + suffix)
        if os.path.lexists(path) and not os.path.isfile(path):
            what = "is not a file" if os.path.exists(path) else "is a link to nothing"
            yield Finding(WHOLE_FILE, f"its companion {quote(path.name)} {what}")


@RANGES.rule("GNO404", "companion-without-entries", ERROR, also=(IDMAP,))
def companion_without_entries(batch: CompanionBatch) -> Iterator[Finding]:
    """A `.ranges` file or `idmap.tsv` holds more than comments.

    Otherwise it was cut short, or its job failed.
    """
    is_comment = batch.all.is_a("comment", "blank") & batch.all.sound
    if batch.ending is not Ending.DAMAGE and is_comment.all():
        yield Finding(
            WHOLE_FILE, "the file has only comments, so it may be cut", is_truncation=True
        )
