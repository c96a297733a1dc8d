"""The three kinds of companion, which are known by their names."""

from collections.abc import Iterator
from pathlib import Path

from alnlint.framework import ERROR, WHOLE_FILE, Batch, Finding, Stage, StoredFile, quote
from alnlint.framework.format import Format, Likeness
from alnlint.framework.neighbours import head_of, is_dead_file

from .files import IDMAP_NAME, beside, chromosome_of, indexed_name, plain_name, tables_beside
from .format import TABLE
from .grammar import GRAMMAR


def _is_table(file: Path) -> bool:
    return TABLE.recognise(head_of(file)) is Likeness.SURE


class _Companion(Format[None]):
    name = TABLE.name
    grammar = GRAMMAR
    is_companion = True
    start = ""

    def recognise(self, head: bytes) -> Likeness:
        return Likeness.MAYBE

    def first_context(self, head: bytes) -> None:
        return None

    def section(self, context: None) -> str:
        return self.start

    def cut(self, data: bytearray, end: int, context: None) -> tuple[int, None]:
        return 0, None  # whether it is stale is a question about all of it


class _OfOneFile(_Companion):
    def is_ours(self, file: Path) -> bool:
        """Other programs write .tsv.idx files too."""
        name = indexed_name(file)
        table = beside(file, name)
        if not table:
            return bool(chromosome_of(name)) or name == IDMAP_NAME
        if name == IDMAP_NAME:
            return IDMAP.is_ours(table)
        return bool(chromosome_of(name)) or _is_table(table)


class Index(_OfOneFile):
    title = "a gnomap index"
    suffixes = (".tsv.idx", ".fff.idx")
    is_binary = True


class Ranges(_OfOneFile):
    title = "a gnomap ranges file"
    suffixes = (".tsv.ranges", ".fff.ranges")
    start = "ranges_line"


class IdMap(_Companion):
    title = "a gnomap ID map"
    start = "idmap_line"
    has_offsets = True

    def claims(self, name: str) -> bool:
        return name == IDMAP_NAME

    def is_ours(self, file: Path) -> bool:
        if is_dead_file(file) or any(map(_is_table, tables_beside(file).values())):
            return True
        return len(GRAMMAR.parse_lines(head_of(file), self.start).of("mapping")) > 0

    def may_be_empty(self, file: Path | None) -> bool:
        """The indexer writes an empty one if the tables have no ID of the kind that it maps."""
        from .catalogue import catalogue

        tables = tables_beside(file).values() if file else ()
        return bool(tables) and not any(catalogue(t).names["is_indexed"].any() for t in tables)

    def companions(self, file: Path) -> list[Path]:
        index = beside(file, f"{plain_name(file)}.idx")
        return [index] if index else []


INDEX, RANGES, IDMAP = Index(), Ranges(), IdMap()
CompanionBatch = Batch[None]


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
