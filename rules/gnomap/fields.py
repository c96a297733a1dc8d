"""The fields of a row, other than its location."""

from collections.abc import Iterator

from alnlint.framework import (
    ERROR,
    WARNING,
    Finding,
    Findings,
    Found,
    Spans,
    arrays,
    explain,
    syntax_errors,
)
from alnlint.framework.repeats import Names, RepeatedNames

from .cells import Cells, cells
from .format import TABLE, TableBatch
from .grammar import GRAMMAR, is_null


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
    found = cells(batch)
    rows = found.all_rows

    def word(index: int) -> Finding:
        character = rows.character(index, rows.stops[index] - rows.start[index])
        return Finding(
            character.place(0), f"a field holds the control character {character.quoted(0)}"
        )

    yield rows.each(~rows.sound, word)
    keys = found.column("sort_key")
    yield syntax_errors(GRAMMAR.parse(keys.take(keys.present), "sort_key"), words=False)


def _nulls(found: Cells, role: str) -> Findings:
    column, number = found.column(role), found.dialect.columns[role] + 1

    def word(index: int) -> Finding:
        if column.present[index]:
            return Finding(column.place(index), f"the {role} (field {number}) must not be null")
        return Finding(found.rows.place(index), f"the row ends before its {role} (field {number})")

    return column.each(is_null(column), word)


@TABLE.rule("GNO202", "null-field", ERROR, yields_to=("malformed-row",), syntax=True)
def null_field(batch: TableBatch) -> Iterator[Found]:
    """A row's feature and location are not null: `-`, empty or left off.

    Any other field may be. Feature names are free, and need not be INSDC's.

    Bad:
        gene→aaa→21A→-
                     ^

    Good:
        gene→-→-→100..900
    """
    found = cells(batch)
    for role in ("chromosome", "feature", "location"):
        if role in found.dialect.columns:
            yield _nulls(found, role)


def _surplus(found: Cells, filled: bool) -> Findings:
    """The first surplus field that is filled or, in a row with none of those, the first."""
    width = found.dialect.width or 1 << 40
    rows = found.rows.take(found.rows.end_node - found.rows.first_node > width)
    every = rows.all("cell")
    number = arrays.running_total(every.present, every.owner)
    is_filled = (number > width) & ~is_null(every)
    if filled:
        is_blamed = arrays.first_in_group(every.owner, is_filled)
    else:
        has_filled = arrays.total_by(every.owner, is_filled.astype(int), len(rows)) > 0
        is_blamed = (number == width + 1) & ~has_filled[every.owner]
    return every.each(
        is_blamed,
        lambda i: Finding(
            every.place(i),
            f"field {number[i]}, {every.quoted(i)}, is past the table's {width} columns",
        ),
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
    yield _surplus(cells(batch), filled=True)


@TABLE.rule("GNO204", "surplus-null", WARNING, yields_to=("malformed-location", "null-field"))
def surplus_null(batch: TableBatch) -> Iterator[Found]:
    """A row has no null field past the table's last column.

    Bad:
        gene→aaa→-→100..900→G1→-→-→-
                                   ^

    Good:
        gene→aaa→-→100..900→G1→-→-
    """
    yield _surplus(cells(batch), filled=False)


@TABLE.rule(
    "GNO205",
    "malformed-qualifiers",
    ERROR,
    yields_to=("malformed-location", "null-field"),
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
    lists = cells(batch).qualifiers

    def word(index: int) -> Finding:
        finding = explain(lists, index, words=False)
        if lists.source.data[lists.stops[index]] == ord('"') and lists.raw(index).count(b'"') % 2:
            return finding._replace(message="malformed qualifiers: a quote is not closed")
        return finding._replace(message=f"malformed qualifiers: {finding.message}")

    yield lists.each(~lists.sound, word)


@TABLE.rule("GNO206", "malformed-db-xref", WARNING, yields_to=("malformed-location", "null-field"))
def malformed_db_xref(batch: TableBatch) -> Iterator[Found]:
    """A db_xref is `DATABASE:ID`, and several are separated by commas or semicolons.

    Bad:
        gene→aaa→-→100..900→G1→AntBase:7,AB12
                                         ^^^^

    Good:
        gene→aaa→-→100..900→G1→AntBase:7,GenBank:AB12
    """
    yield syntax_errors(GRAMMAR.parse(cells(batch).values("db_xref"), "xrefs"), words=False)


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
        found = cells(batch)
        ids: Spans = found.values("id")
        # A source row's id is its chromosome or its accession.
        return Names.of(ids.take(~found.is_source[found.rows.row.searchsorted(ids.row)]))
