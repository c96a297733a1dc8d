"""The version comment, the key line and the first row."""

from collections.abc import Iterator

from alnlint.framework import (
    ERROR,
    WARNING,
    WHOLE_FILE,
    Ending,
    Finding,
    Found,
    Unchecked,
    syntax_errors,
)

from ..format import TABLE
from ..model.dialect import HAS_KEY_LINE, TAB_STAND_INS, TableBatch, version_of
from ..model.rows import rows_of


@TABLE.rule("GNO101", "unknown-version", ERROR)
def unknown_version(batch: TableBatch) -> Iterator[Found]:
    """The version is gnomap's 1, 2a or 2b, or flatfeat's 1 or 2.

    Bad file:
        # gnomap-version 3
                         ^
        source→ant→2L→1..9000

    Good file:
        # gnomap-version 1
        source→ant→2L→1..9000
    """
    yield syntax_errors(batch.broken("version"), words=False)
    lines = batch.lines("version")
    for index in range(len(lines)):
        if version_of(lines, index) not in HAS_KEY_LINE:
            help = f"the versions are {', '.join(HAS_KEY_LINE)}"
            version = lines["VERSION"]
            yield Finding(version.place(index), f"unknown version {version.quoted(index)}", help)


@TABLE.rule("GNO102", "no-version", WARNING)
def no_version(batch: TableBatch) -> Iterator[Found]:
    """The table has a `# gnomap-version` comment.

    Without one, the columns are worked out from the first rows.

    Bad file:
        source→ant→2L→1..9000

    Good file:
        # gnomap-version 1
        source→ant→2L→1..9000
    """
    if batch.text.first_line == 1 and not batch.context.has_version_line:
        yield Finding(WHOLE_FILE, "the table has no '# gnomap-version' comment")


@TABLE.rule("GNO103", "bad-key-line", ERROR, syntax=True)
def bad_key_line(batch: TableBatch) -> Iterator[Found]:
    """In versions 2a and 2b, the first line that is no comment names the columns.

    It names at least the feature and the location. If it is missing, or the rows agree with each
    other and not with it, only their locations are checked.

    Bad file:
        # gnomap-version 2a
        source→1..9000→ant
        ^^^^^^^^^^^^^^^^^^

    Good file:
        # gnomap-version 2a
        Feature→location→gene
        source→1..9000→ant
    """
    dialect = batch.context
    if fault := dialect.key_fault:
        line = dialect.key_line or dialect.first_row_line or 1
        yield batch.all.each(batch.all.line == line, lambda i: Finding(batch.all.place(i), fault))
        if dialect.width is None:
            yield Unchecked(rows_of(batch).all.line)


@TABLE.rule("GNO104", "tabs-became-blanks", ERROR, syntax=True)
def tabs_became_blanks(batch: TableBatch) -> Iterator[Found]:
    """Fields are separated by tabs.

    Editors and web pages turn tabs into blanks, which names may hold too. A table that has lost
    all its tabs gets one error.

    Bad:
        gene aaa - 100..900
        ^^^^^^^^^^^^^^^^^^^

    Good:
        gene→aaa→-→100..900
    """
    rows, lacks_tabs, dialect = rows_of(batch).all, rows_of(batch).lacks_tabs, batch.context
    subject = "the table's" if dialect.lacks_tabs else "this row's"
    is_blamed = rows.line == dialect.first_row_line if dialect.lacks_tabs else lacks_tabs

    def finding(index: int) -> Finding:
        text = rows.raw(index)
        most_used = max(TAB_STAND_INS, key=text.count) if dialect.lacks_tabs else b" "
        message = f"{subject} tabs seem to have been turned into {TAB_STAND_INS[most_used]}"
        return Finding(rows.place(index), message, "separate fields with tabs")

    yield rows.each(is_blamed, finding)
    yield Unchecked(rows.line[lacks_tabs])


@TABLE.rule("GNO105", "no-source-row", WARNING, yields_to=("null-field",))
def no_source_row(batch: TableBatch) -> Iterator[Found]:
    """The first row is the `source`, which gives the organism, the chromosome and its range.

    Bad file:
        # gnomap-version 1
        gene→aaa→-→100..900
        ^^^^

    Good:
        gene→aaa→-→100..900
    """
    rows, dialect = rows_of(batch), batch.context
    has_no_rows = not dialect.first_row_line and batch.ending is not Ending.DAMAGE
    if has_no_rows and batch.text.first_line == 1:
        yield Finding(WHOLE_FILE, "the table has no source row, and no other")
    features = rows.column("feature")
    yield features.each(
        (features.line == dialect.first_row_line) & features.present & ~rows.is_source,
        lambda i: Finding(
            features.place(i), f"the first row is {features.quoted(i)}, not 'source'"
        ),
    )
