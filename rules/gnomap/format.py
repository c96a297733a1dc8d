"""How a feature table is recognised. Its rows stand alone, so it can be cut anywhere."""

import re
from pathlib import Path

from alnlint.framework import Batch
from alnlint.framework.format import Format, Likeness

from .dialect import Dialect, read_dialect
from .files import IDMAP_NAME, beside, chromosome_of, plain_name
from .grammar import GRAMMAR

_VERSIONED = re.compile(rb"(\s*#[^\n]*\n)*?\s*#+[ \t]*(gnomap|flatfeat)-version")
_SPAN = re.compile(rb"\d\.\.[<>]?-?\d")
_MAYBE = re.compile(rb"\t|\d\.\.|\A(\s*#[^\n]*\n)*+\s*\Z")


class Table(Format[Dialect]):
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

    def companions(self, file: Path) -> list[Path]:
        name = plain_name(file)
        names = [f"{name}.idx", f"{name}.ranges"]
        names += [IDMAP_NAME, f"{IDMAP_NAME}.idx"] if chromosome_of(name) else []
        return [found for found in (beside(file, name) for name in names) if found]


TABLE = Table()
TableBatch = Batch[Dialect]
