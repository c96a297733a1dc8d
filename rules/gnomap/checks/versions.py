"""The comment that gives a table's version."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import (
    ERROR,
    WARNING,
    WHOLE_FILE,
    Finding,
    Found,
    Note,
    Place,
    Unchecked,
    explain,
)

from ..format import TABLE
from ..model.dialect import HAS_KEY_LINE, TableBatch, other_versions, version_of
from ..model.grammar import GRAMMAR, data_rows
from ..model.rows import rows_of
from .heading import SPLIT_HELP, is_cut_in_heading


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
    broken, form = batch.broken("version"), "write it as in '# gnomap-version 1', with nothing more"

    def malformed(index: int) -> Finding:
        place = explain(broken, index, words=False).place
        return Finding(place, "the version comment is malformed", form)

    yield broken.each(None, malformed)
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
    is_first, dialect = batch.text.first_line == 1, batch.context
    if is_first and not dialect.version_line and not is_cut_in_heading(batch):
        yield Finding(WHOLE_FILE, "the table has no '# gnomap-version' comment")
    comments = batch.lines("comment")
    message, help = "readers do not take this for the version", "start it with '# gnomap-version'"
    yield comments.report(comments.line == dialect.version_line, message, help)


@TABLE.rule("GNO108", "misplaced-version", WARNING, yields_to=("unknown-version", "second-version"))
def misplaced_version(batch: TableBatch) -> Iterator[Found]:
    """A table has one version comment, before its rows.

    Bad:
        # gnomap-version 1
        ^^^^^^^^^^^^^^^^^^

    Good:
        # any other comment
    """
    dialect, lines = batch.context, batch.lines("version")

    def finding(index: int) -> Finding:
        if not is_late[index]:
            note = Note(Place(dialect.version_line), "the first one")
            return Finding(lines.place(index), "a second version comment", related=(note,))
        message = "a version comment stands among the rows: two tables seem to be concatenated"
        return Finding(lines.place(index), message, SPLIT_HELP)

    is_late = (lines.line > dialect.first_row_line) & (dialect.first_row_line > 0)
    is_misplaced = is_late | (lines.line > dialect.version_line)
    if is_misplaced.any():
        # A key line that follows gets the finding.
        data_lines = np.append(data_rows(batch.all).line, 0)
        following = data_lines[data_lines[:-1].searchsorted(lines.line)]
        heads_key_line = np.isin(following, rows_of(batch).late_key_lines.line)
        is_foreign = lines.line > rows_of(batch).last_own_line
        yield lines.each(is_misplaced & ~heads_key_line & ~is_foreign, finding)


@TABLE.rule("GNO111", "second-version", ERROR, syntax=True)
def second_version(batch: TableBatch) -> Iterator[Found]:
    """All version comments of a file name the same version.

    `cat` leaves two where it joins tables of different versions. Readers take the second table's
    fields for the columns of the first, so its rows are not checked.

    Bad:
        # gnomap-version 2b
        ^^^^^^^^^^^^^^^^^^^
        Feature→location→qualifiers

    Good:
        # any other comment
    """
    dialect, rows = batch.context, rows_of(batch)
    others = other_versions(batch.all, dialect)
    instead = f"but the table is {dialect.version}: two tables seem to be concatenated"
    yield others.report(
        others.line == rows.last_own_line,
        lambda i: f"this says {version_of(others, i)}, {instead}",
        SPLIT_HELP,
        note=lambda _: Note(Place(dialect.version_line), "the table's version"),
    )
    yield Unchecked(rows.all.line[rows.is_foreign])


@TABLE.rule("GNO112", "version-in-row", ERROR, yields_to=("malformed-row",))
def version_in_row(batch: TableBatch) -> Iterator[Found]:
    """No row ends in a version comment.

    `cat` leaves one there if the first of two tables lacks its last line end. Readers take it for
    a part of the row's last field.

    Bad:
        gene→aaa→-→100..900→G1# gnomap-version 1
                              ^^^^^^^^^^^^^^^^^^

    Good:
        gene→aaa→-→100..900→G1
    """
    rows = rows_of(batch).readable
    rows = rows.take(rows.find(b"#") >= 0)
    if len(rows):
        parsed = GRAMMAR.parse(rows, "run_on_version")
        comments = parsed["RUN_ON_VERSION"].through(parsed["VERSION"])
        message = "a version comment ends this row: two tables seem to be concatenated"
        yield comments.report(parsed.sound, message, SPLIT_HELP)
