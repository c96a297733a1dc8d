"""How a feature table and its three kinds of companion are recognised and cut into batches."""

import re
from functools import lru_cache
from pathlib import Path

from alnlint.framework import Parsed, Spans
from alnlint.framework.format import Format, Legibility, Likeness
from alnlint.framework.neighbours import batches_of, head_of, is_dead_file

from .model.catalogue import Catalogue, catalogue_idmap, catalogue_table
from .model.cutting import cut_table
from .model.dialect import Dialect, read_dialect
from .model.files import (
    IDMAP_NAME,
    beside,
    chromosome_of,
    companions_of,
    indexed_name,
    neighbours_of,
    plain_name,
    tables_beside,
)
from .model.grammar import GRAMMAR
from .model.legibility import legibility

_VERSIONED = re.compile(rb'(\s*"?#[^\n]*\n)*?\s*"?#+[ \t]*(gnomap|flatfeat)-version')
_SPAN = re.compile(rb"\d\.\.[<>]?-?\d")
_MAYBE = re.compile(rb"\t|\d\.\.|\A(?:\s*#[^\n]*\n)*+\s*\Z")


class FeatureTable(Format[Dialect]):
    """Known by its content."""

    name = "gnomap"
    title = "a gnomap feature table"
    grammar = GRAMMAR
    has_offsets = True
    example_header = "# gnomap-version 1\nsource→ant→2L→1..9000\n"

    def shares_name(self, name: str) -> bool:
        return bool(chromosome_of(name)) or name.endswith(".fff")

    def recognise(self, head: bytes) -> Likeness:
        if _VERSIONED.match(head):
            return Likeness.SURE
        if b"\t" in head and _SPAN.search(head) and read_dialect(head).has_spans:
            return Likeness.SURE
        return Likeness.MAYBE if _MAYBE.search(head) else Likeness.NO

    def first_context(self, head: bytes) -> Dialect:
        return read_dialect(head)

    def cut(self, data: bytearray, end: int, context: Dialect) -> tuple[int, Dialect]:
        return cut_table(data, end, context)

    def legibility(self, texts: Spans, origins: Parsed, context: Dialect) -> Legibility:
        return legibility(texts, origins, context)

    def companions(self, file: Path) -> list[Path]:
        return companions_of(file)

    def neighbours(self, file: Path) -> list[Path]:
        return neighbours_of(file)


class _Companion(Format[None]):
    """Known by its name. It is one batch, since only all of it shows whether it is stale."""

    name = FeatureTable.name
    grammar = GRAMMAR
    is_companion = True
    start_rule = ""

    def section(self, context: None) -> str:
        return self.start_rule

    def cut(self, data: bytearray, end: int, context: None) -> tuple[int, None]:
        return 0, None


class _OffsetFile(_Companion):
    def is_ours(self, file: Path) -> bool:
        """Other programs write .tsv.idx files too."""
        name = indexed_name(file)
        table = beside(file, name)
        if not table:
            return bool(chromosome_of(name)) or name == IDMAP_NAME
        if name == IDMAP_NAME:
            return IDMAP.is_ours(table)
        return bool(chromosome_of(name)) or _is_table(table)


class Index(_OffsetFile):
    title = "a gnomap index"
    suffixes = (".tsv.idx", ".fff.idx")
    is_binary = True


class Ranges(_OffsetFile):
    title = "a gnomap ranges file"
    suffixes = (".tsv.ranges", ".fff.ranges")
    start_rule = "ranges_line"


class IdMap(_Companion):
    title = "a gnomap ID map"
    start_rule = "idmap_line"
    has_offsets = True

    def claims(self, name: str) -> bool:
        return name == IDMAP_NAME

    def is_ours(self, file: Path) -> bool:
        if is_dead_file(file) or any(map(_is_table, tables_beside(file).values())):
            return True
        return len(GRAMMAR.parse_lines(head_of(file), self.start_rule).of("mapping")) > 0

    def may_be_empty(self, file: Path | None) -> bool:
        """The indexer writes an empty one if the tables have no ID of the kind that it maps."""
        tables = tables_beside(file).values() if file else ()
        has_ids = (catalogue_of(table).identifiers.is_indexed.any() for table in tables)
        return bool(tables) and not any(has_ids)

    def companions(self, file: Path) -> list[Path]:
        return companions_of(file)


TABLE, INDEX, RANGES, IDMAP = FeatureTable(), Index(), Ranges(), IdMap()


def _is_table(file: Path) -> bool:
    return TABLE.recognise(head_of(file)) is Likeness.SURE


def catalogue_of(file: Path) -> Catalogue:
    """Reads a table or an ID map. Its companions ask in turn, so the last two are kept."""
    status = file.stat()
    return _read_catalogue(file.absolute(), status.st_ino, status.st_size, status.st_mtime_ns)


@lru_cache(maxsize=2)
def _read_catalogue(file: Path, *_version: int) -> Catalogue:
    if plain_name(file).lower() == IDMAP_NAME:
        return catalogue_idmap(file, next(batches_of(file, IDMAP)))
    return catalogue_table(file, batches_of(file, TABLE))


def indexed_table(companion: Path | None) -> Catalogue | None:
    """What an `.idx` or `.ranges` file points into, unless that is missing or damaged."""
    file = companion and beside(companion, indexed_name(companion))
    table = catalogue_of(file) if file else None
    return table if table and table.is_whole else None
