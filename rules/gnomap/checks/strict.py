"""What the specification asks and real tables often lack. `--profile strict` turns these on."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import (
    WARNING,
    WHOLE_FILE,
    FileRule,
    Finding,
    Found,
    Note,
    Spans,
    Stage,
    StoredFile,
    all_but,
    arrays,
    quote,
    quote_apart,
)
from alnlint.framework.common_checks import first_of
from alnlint.framework.model import encode

from ..format import IDMAP, TABLE, catalogue_of
from ..model.dialect import CompanionBatch, TableBatch
from ..model.files import beside, chromosome_of, plain_name, tables_beside
from ..model.grammar import column_names, is_null
from ..model.rows import rows_of

_NOT_PRINTABLE = all_but(bytes(range(0x20, 0x7F)))


@TABLE.rule("GNO501", "writer-dialect", WARNING, default=False, yields_to=("bad-key-line",))
def writer_dialect(batch: TableBatch) -> Iterator[Found]:
    """The table is in version 1, 2a or 2b as the specification gives them.

    readseq writes `flatfeat` versions and takes `Key` and `range` for `Feature` and `location`.
    GMODTools writes merged tables, whose rows start with a chromosome and a position. Every
    column has a name, and version 2b has only three.

    Bad file:
        # flatfeat-version 1
        ^^^^^^^^^^^^^^^^^^^^
        source→ant→2L→1..9000

    Good file:
        # gnomap-version 1
        source→ant→2L→1..9000
    """
    dialect, lines, cells = batch.context, batch.all, rows_of(batch).key_cells
    names = column_names(cells)

    def on_line(line: int, message: str) -> Found:
        return lines.report(lines.line == line, message)

    if dialect.version and dialect.version.startswith("flatfeat"):
        yield on_line(dialect.version_line, f"{dialect.version} is readseq's format, not gnomap")
    elif "sort_key" in dialect.columns:
        yield on_line(dialect.first_row_line, "the rows start with a chromosome and a position")
    elif dialect.version == "gnomap 2b" and (
        len(names) != 3 or not names.equals(b"qualifiers").any()
    ):
        yield on_line(
            dialect.key_line, "version 2b has three columns: Feature, location and qualifiers"
        )
    elif is_null(cells).any():
        yield on_line(dialect.key_line, f"column {is_null(cells).argmax() + 1} has no name")
    else:
        yield cells.report(
            names.equals(b"key", b"range"),
            lambda i: f"the keys are 'Feature' and 'location', not {cells.quoted(i)}",
        )


@TABLE.rule("GNO502", "db-xref-separator", WARNING, default=False)
def db_xref_separator(batch: TableBatch) -> Iterator[Found]:
    """Only commas separate the references of a db_xref.

    GMODTools ends each reference with a semicolon.

    Bad:
        gene→aaa→-→100..900→G1→AntBase:7;GenBank:AB12
                                        ^

    Good:
        gene→aaa→-→100..900→G1→AntBase:7,GenBank:AB12
    """
    xrefs = rows_of(batch).xrefs
    offsets = xrefs.find(b"; ")

    def finding(index: int) -> Finding:
        place = xrefs.character(index, offsets[index]).place(0, trim=False)
        return Finding(place, "references are separated by commas alone")

    yield xrefs.each(xrefs.sound & (offsets >= 0), finding)


@TABLE.rule("GNO503", "second-chromosome", WARNING, default=False)
class SecondChromosome(FileRule[Spans]):
    """All source rows of a table name the same chromosome.

    Bad:
        source→ant→X→1..5000
                   ^

    Good:
        gene→aaa→21A→100..900
    """

    first: Spans | None = None

    @classmethod
    def summarise(cls, batch: TableBatch) -> Spans:
        rows = rows_of(batch)
        names = rows.values("map" if "map" in rows.dialect.columns else "chromosome")
        return names.take(rows.is_source[rows.row_of(names)]).detached()

    def add(self, summary: Spans) -> Iterator[Found]:
        if len(summary):
            first = self.first = self.first or summary
            yield summary.report(
                summary.hashes != first.hashes[0],
                lambda i: (
                    "the table is of chromosome "
                    + ", not ".join(quote_apart(first.raw(0), summary.raw(i)))
                ),
                "give each chromosome a table of its own",
                note=lambda _: Note(first.place(0), "the first source"),
            )


@TABLE.rule("GNO504", "companion-missing", WARNING, Stage.STORED, default=False, also=(IDMAP,))
def companion_missing(stored: StoredFile) -> Iterator[Found]:
    """A `features-X.tsv` has its `.idx` and `.ranges` beside it, and `idmap.tsv` its `.idx`."""
    if not (file := stored.source.file):
        return
    name, is_idmap = plain_name(file), stored.identity.format is IDMAP
    if is_idmap or chromosome_of(name):
        for companion in [f"{name}.idx"] if is_idmap else [f"{name}.idx", f"{name}.ranges"]:
            if not beside(file, companion):
                yield Finding(WHOLE_FILE, f"there is no {quote(companion)} beside it")


@IDMAP.rule("GNO505", "chromosome-not-mapped", WARNING, default=False)
def chromosome_not_mapped(batch: CompanionBatch) -> Iterator[Found]:
    """`idmap.tsv` has lines for each table beside it that has gene IDs."""
    if len(batch.broken()):  # the lines that seem to be missing may be among these
        return
    names = batch.all["CHROMOSOME"]
    tables = tables_beside(batch.source.file) if batch.source.file else {}
    for chromosome, table in tables.items():
        is_mapped = names.equals(encode(chromosome)).any()
        if not is_mapped and catalogue_of(table).identifiers.is_indexed.any():
            yield Finding(WHOLE_FILE, f"none of the IDs in {quote(table.name)} is mapped")


@TABLE.rule("GNO506", "qualifier-text", WARNING, default=False)
def qualifier_text(batch: TableBatch) -> Iterator[Found]:
    """A qualifier's value is printable ASCII, and holds a quote only doubled and within quotes.

    INSDC allows no other text.

    Bad file:
        # gnomap-version 2b
        Feature→location→qualifiers
        source→1..9000→/note=3"end
                              ^

    Good file:
        # gnomap-version 2b
        Feature→location→qualifiers
        source→1..9000→/note="3""end"
    """
    _, values = rows_of(batch).pairs
    yield first_of(values, _NOT_PRINTABLE, "{} is not printable ASCII")
    yield first_of(
        values.take(~values.first_byte_in(b'"')), b'"', "{} is in a value without quotes"
    )


@TABLE.rule("GNO507", "qualifier-separator", WARNING, default=False)
def qualifier_separator(batch: TableBatch) -> Iterator[Found]:
    """The semicolon between two qualifiers has a blank on each side.

    The first qualifier of a row that follows another separator is reported.

    Bad file:
        # gnomap-version 2b
        Feature→location→qualifiers
        source→1..9000→/organism=ant;/chromosome=2L
                                     ^^^^^^^^^^^

    Good file:
        # gnomap-version 2b
        Feature→location→qualifiers
        source→1..9000→/organism=ant ; /chromosome=2L
    """
    lists = rows_of(batch).qualifiers
    keys = lists.take(lists.sound).all("KEY")
    is_first = arrays.first_of_runs(keys.owner)
    before = keys.part(np.where(is_first, keys.start, keys.start - len(" ; /")), keys.start)
    names = keys.part(keys.start - 1, keys.end)
    yield names.report(
        arrays.first_in_group(keys.owner, ~is_first & ~before.equals(b" ; /")),
        lambda i: f"{names.quoted(i)} does not follow ' ; '",
    )
