"""The fields of a row, other than its location."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import (
    ERROR,
    WARNING,
    Finding,
    Findings,
    Found,
    Mask,
    arrays,
    explain,
    syntax_errors,
)
from alnlint.framework.repeats import Names, RepeatedNames

from ..format import TABLE
from ..model.dialect import TableBatch
from ..model.grammar import all_cells, cell_counts, is_null
from ..model.mistakes import quotes_advice, shift_advice
from ..model.rows import Rows, rows_of

_QUALIFIER_HELP = "write /key=value ; /key=value, and quote a value that holds ';' or '/'"


@TABLE.rule("GNO201", "malformed-row", ERROR, syntax=True)
def malformed_row(batch: TableBatch) -> Iterator[Found]:
    """A row holds no control characters, and a merged row's second field is an integer.

    Bad file:
        # gnomap-version 1
        2L→-9999999→source→ant→2L→1..9000
        2L→100→gene→aaa→-→100..900
        2L→x→gene→bbb→-→950..990
           ^

    Good file:
        # gnomap-version 1
        2L→-9999999→source→ant→2L→1..9000
        2L→950→gene→bbb→-→950..990
    """
    rows = rows_of(batch)
    yield syntax_errors(rows.all, words=False)
    yield syntax_errors(rows.sort_keys, words=False)


def _nulls(rows: Rows, role: str, where: Mask) -> Findings:
    column, number = rows.column(role), rows.dialect.columns[role] + 1

    def finding(index: int) -> Finding:
        field, help = f"{role} (field {number})", shift_advice(rows, index)
        if column.present[index]:
            return Finding(column.place(index), f"the {field} must not be null", help)
        return Finding(rows.readable.place(index), f"the row ends before its {field}", help)

    return column.each(where, finding)


@TABLE.rule(
    "GNO202", "null-field", ERROR, yields_to=("malformed-row", "malformed-location"), syntax=True
)
def null_field(batch: TableBatch) -> Iterator[Found]:
    """A row's feature and location are not null: `-`, empty or left off.

    Any other field may be. Feature names are free, and need not be INSDC's.

    Bad:
        gene→aaa→21A→-
                     ^

    Good:
        gene→-→-→100..900
    """
    rows = rows_of(batch)
    is_reported = np.zeros(len(rows.readable), np.bool_)  # one stray tab can empty two fields
    for role in ("chromosome", "feature", "location"):
        if role in rows.dialect.columns:
            is_blamed = is_null(rows.column(role)) & ~is_reported
            is_reported |= is_blamed
            yield _nulls(rows, role, is_blamed)


def _surplus(rows: Rows, filled: bool) -> Findings:
    """The first surplus field that is filled or, in a row with none of those, the first."""
    width = rows.dialect.width or 1 << 40
    too_wide = rows.readable.take(cell_counts(rows.readable) > width)
    cells, owner = all_cells(too_wide)
    number = arrays.running_total(cells.present, owner)
    is_filled = (number > width) & ~is_null(cells)
    if filled:
        is_blamed = arrays.first_in_group(owner, is_filled)
    else:
        has_filled = arrays.count_by(owner, len(too_wide), is_filled) > 0
        is_blamed = (number == width + 1) & ~has_filled[owner]
    return cells.report(
        is_blamed,
        lambda i: f"field {number[i]}, {cells.quoted(i)}, is past the table's {width} columns",
    )


@TABLE.rule("GNO203", "surplus-field", ERROR, yields_to=("malformed-location", "null-field"))
def surplus_field(batch: TableBatch) -> Iterator[Found]:
    """A row has no data past the table's last column.

    Readers drop it. A stray tab is the usual cause.

    Bad:
        gene→aaa→-→100..900→G1→-→note→more
                                      ^^^^

    Good:
        gene→aaa→-→100..900→G1→-→note more
    """
    yield _surplus(rows_of(batch), filled=True)


@TABLE.rule("GNO204", "surplus-null", WARNING, yields_to=("malformed-location", "null-field"))
def surplus_null(batch: TableBatch) -> Iterator[Found]:
    """A row has no null field past the table's last column.

    Bad:
        gene→aaa→-→100..900→G1→-→-→-
                                   ^

    Good:
        gene→aaa→-→100..900→G1→-→-
    """
    yield _surplus(rows_of(batch), filled=False)


@TABLE.rule(
    "GNO205",
    "malformed-qualifiers",
    ERROR,
    yields_to=("malformed-location", "null-field", "version-in-row"),
    syntax=True,
)
def malformed_qualifiers(batch: TableBatch) -> Iterator[Found]:
    """Qualifiers are `/key`, `/key=value` or `/key="value"`, separated by ` ; `.

    A quote inside quotes is doubled.

    Bad file:
        # gnomap-version 2b
        Feature→location→qualifiers
        source→1..9000→/organism=ant ; chromosome=2L
                                       ^^^^^^^^^^

    Good file:
        # gnomap-version 2b
        Feature→location→qualifiers
        source→1..9000→/organism=ant ; /chromosome=2L
    """
    lists = rows_of(batch).qualifiers

    def finding(index: int) -> Finding:
        fault = explain(lists, index, words=False)
        fault = fault._replace(help=quotes_advice(lists, index) or fault.help or _QUALIFIER_HELP)
        if lists.source.data[lists.stops[index]] == ord('"') and lists.raw(index).count(b'"') % 2:
            return fault._replace(message="malformed qualifiers: a quote is not closed")
        return fault._replace(message=f"malformed qualifiers: {fault.message}")

    yield lists.each(~lists.sound, finding)


@TABLE.rule(
    "GNO206",
    "malformed-db-xref",
    WARNING,
    yields_to=(
        "malformed-location",
        "null-field",
        "surplus-field",
        "shifted-location",
        "version-in-row",
    ),
)
def malformed_db_xref(batch: TableBatch) -> Iterator[Found]:
    """A db_xref is `DATABASE:ID`, and several are separated by commas or semicolons.

    Bad:
        gene→aaa→-→100..900→G1→AntBase:7,AB12
                                         ^^^^

    Good:
        gene→aaa→-→100..900→G1→AntBase:7,GenBank:AB12
    """
    xrefs = rows_of(batch).xrefs

    def finding(index: int) -> Finding:
        fault = explain(xrefs, index, words=False)
        return fault._replace(help=quotes_advice(xrefs, index) or fault.help)

    yield xrefs.each(~xrefs.sound, finding)


@TABLE.rule("GNO207", "repeated-id", WARNING)
class RepeatedId(RepeatedNames):
    """Each id occurs once in a table.

    A lookup by id finds only the first row.

    Bad:
        gene→aaa→-→100..900→G1
        gene→bbb→-→950..990→G1
                            ^^

    Good:
        gene→aaa→-→100..900→G1
        gene→bbb→-→950..990→G2
    """

    noun = "id"

    @classmethod
    def summarise(cls, batch: TableBatch) -> Names:
        rows = rows_of(batch)
        ids = rows.values("id")
        # A source row's id is its chromosome or its accession.
        return Names.of(
            ids.take(~rows.is_source[rows.row_of(ids)]) if rows.is_source.any() else ids
        )
