"""The key line and the first row."""

from collections.abc import Iterator

from alnlint.framework import (
    ERROR,
    WARNING,
    WHOLE_FILE,
    Ending,
    Finding,
    Found,
    Note,
    Place,
    Spans,
    Unchecked,
    quote,
)
from alnlint.framework.repeats import repeats

from ..format import TABLE
from ..model.dialect import ROLES, TableBatch, tab_stand_in
from ..model.grammar import column_names, is_null, parses_as
from ..model.rows import rows_of

SPLIT_HELP = "keep each chromosome's table in a file of its own"


def _has_no_rows(batch: TableBatch) -> bool:
    return not batch.context.first_row_line and batch.ending is not Ending.DAMAGE


def is_cut_in_heading(batch: TableBatch) -> bool:
    is_whole_heading = batch.context.version_line and batch.ending is not Ending.END_WITHOUT_NEWLINE
    return _has_no_rows(batch) and not is_whole_heading


@TABLE.rule("GNO103", "bad-key-line", ERROR, syntax=True)
def bad_key_line(batch: TableBatch) -> Iterator[Found]:
    """In versions 2a and 2b, the first line that is no comment names the columns.

    It names at least the feature and the location. If it is missing, or the rows agree with each
    other and not with it, only their locations are checked. So it is too when the rows of version 1
    all have their location in another column than the fourth.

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
        yield batch.all.report(batch.all.line == line, fault)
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
    is_blamed = rows.line == dialect.first_row_line if dialect.lacks_tabs else lacks_tabs

    def finding(index: int) -> Finding:
        place, help = rows.place(index), "separate fields with tabs"
        if dialect.lacks_tabs:
            stand_in = tab_stand_in(rows.take(slice(index, index + 1)))
            return Finding(
                place, f"the table's tabs seem to have been turned into {stand_in}", help
            )
        if parses_as("indented_comment", rows, index):
            return Finding(place, "a comment's '#' must be the first character of its line")
        if parses_as("holds_span", rows, index):
            return Finding(place, "this row's tabs seem to have been turned into blanks", help)
        help = "start a comment with '#', and keep a row on one line, with tabs between its fields"
        return Finding(place, "this line has no tabs and no location", help)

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
    if _has_no_rows(batch) and not is_cut_in_heading(batch):
        yield Finding(WHOLE_FILE, "the table has no source row, and no other", is_truncation=True)
    features = rows.column("feature")

    def finding(index: int) -> Finding:
        message = f"the first row is {quote(features.raw(index))}, not 'source'"
        return Finding(features.place(index, trim=False), message)

    is_first = (features.line == dialect.first_row_line) & features.present
    yield features.each(is_first & ~rows.is_source, finding)


@TABLE.rule("GNO106", "repeated-column", ERROR, yields_to=("bad-key-line",))
def repeated_column(batch: TableBatch) -> Iterator[Found]:
    """The key line names each column once.

    A reader takes one of the two and drops the other. Case does not count, `Key` is the same as
    `Feature`, and `range` as `location`.

    Bad file:
        # gnomap-version 2a
        Feature→location→gene→Gene
                              ^^^^
        source→1..9000→ant

    Good file:
        # gnomap-version 2a
        Feature→location→gene→map
        source→1..9000→ant
    """
    key_cells = rows_of(batch).key_cells
    cells = key_cells.take(~is_null(key_cells))
    roles = Spans.from_texts(
        ROLES[name].encode() if name in ROLES else name for name in column_names(cells).raws()
    )
    yield repeats(cells, roles.hashes, "the column {} is named twice")


@TABLE.rule("GNO107", "second-key-line", ERROR, syntax=True)
def second_key_line(batch: TableBatch) -> Iterator[Found]:
    """No key line stands among the rows.

    `cat` leaves one where it joins two tables, and readers take it for a feature.

    Bad file:
        # gnomap-version 2a
        Feature→location
        source→1..9000
        Feature→location
        ^^^^^^^^^^^^^^^^

    Good file:
        # gnomap-version 2a
        Feature→location
        source→1..9000
    """
    lines, first = rows_of(batch).late_key_lines, batch.context.key_line
    notes = (Note(Place(first), "the table's key line"),) if first else ()
    message = "a key line stands among the rows: two tables seem to be concatenated"
    yield lines.each(None, lambda i: Finding(lines.place(i), message, SPLIT_HELP, notes))


@TABLE.rule("GNO109", "quoted-fields", ERROR, syntax=True)
def quoted_fields(batch: TableBatch) -> Iterator[Found]:
    """Fields are not in quotes.

    R and spreadsheets can save a table that way. It gets one error.

    Bad file:
        # gnomap-version 1
        "source"→"ant"→"2L"→"1..9000"
        ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^

    Good file:
        # gnomap-version 1
        source→ant→2L→1..9000
    """
    lines, rows, dialect = batch.all, rows_of(batch), batch.context
    if dialect.first_quoted_line and not dialect.lacks_tabs:
        message, help = "the table's fields are in quotes", "save it without quotes"
        yield lines.report(lines.line == dialect.first_quoted_line, message, help)
        yield Unchecked(rows.all.line[rows.is_quoted])


@TABLE.rule("GNO110", "no-table-content", ERROR, syntax=True)
def no_table_content(batch: TableBatch) -> Iterator[Found]:
    """A table has a row, or at least its version comment and a last line end.

    Otherwise it was cut short, or its job failed.

    Bad file:
        # Features for ant

    Good file:
        # Features for ant
        # gnomap-version 1
        source→ant→2L→1..9000
    """
    if is_cut_in_heading(batch):
        message = "the file ends in the table's heading, so it may be cut"
        yield Finding(WHOLE_FILE, message, is_truncation=True)


@TABLE.rule("GNO113", "no-qualifiers-column", WARNING, yields_to=("bad-key-line", "writer-dialect"))
def no_qualifiers_column(batch: TableBatch) -> Iterator[Found]:
    """The key line of version 2b names a `qualifiers` column.

    That column is what sets 2b apart from 2a, which gives each qualifier a column of its own.

    Bad file:
        # gnomap-version 2b
        Feature→location→gene
        ^^^^^^^^^^^^^^^^^^^^^
        source→1..9000→ant

    Good file:
        # gnomap-version 2a
        Feature→location→gene
        source→1..9000→ant
    """
    dialect, lines = batch.context, batch.all
    if dialect.version == "gnomap 2b" and "qualifiers" not in dialect.columns:
        message = "the version is 2b, but the key line names no qualifiers column"
        help = "if each qualifier has a column of its own, the version is 2a"
        yield lines.report(lines.line == dialect.key_line, message, help)
