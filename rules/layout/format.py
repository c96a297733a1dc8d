"""How a layout file is recognised, and cut into batches."""

import re

from alnlint.framework import Parsed, Spans, arrays
from alnlint.framework.format import Foreign, Format, Legibility, Likeness

from .model.cutting import cut_before_read
from .model.grammar import GRAMMAR, Continued, LayoutBatch
from .model.lines import is_foreign

_READ = rb"\S+[ \t]+[+-][ \t]+\d"
_HEADER = rb"(?:\s*#[^\n]*\n)*+\s*>[ \t]*\S+[ \t]+\d+[ \t]+-?\d+[ \t]+-?\d"
# Sequence lines before the first read are a fault, but they do not make the file FASTA.
_SURE = re.compile(_HEADER + rb"[^\n]*\n(?:\s*+[A-Za-z*-]++[ \t]*\n)*+\s*" + _READ)
_ENDLESS_SEQUENCE = re.compile(_HEADER + rb"\d*\s[A-Za-z*\s-]{200000,}+\Z")  # it fills the head
_MAYBE = re.compile(rb"^(>|" + _READ + rb")", re.M)
_AS_WRITTEN = "save it as plain text, with blanks or tabs between its fields"
_IMPOSTORS = {
    rb"\s*AS \d+ \d+\s+CO ": Foreign(
        "an ACE assembly", "clview reads it too, but alnlint does not"
    ),
    rb'">[^\n]*"': Foreign("a table with quoted fields", _AS_WRITTEN),
    rb">[^\s,]+,\d+,-?\d+,\S+\n[^\s,]+,[+-],": Foreign("a comma-separated table", _AS_WRITTEN),
    rb">[^\s;]+;\d+;-?\d+;\S+\n[^\s;]+;[+-];": Foreign("a semicolon-separated table", _AS_WRITTEN),
}


class Layout(Format[Continued | None]):
    name = "layout"
    title = "a clview layout"
    grammar = GRAMMAR
    suffixes = (".lyt",)

    def recognise(self, head: bytes) -> Likeness:
        if _SURE.match(head) or _ENDLESS_SEQUENCE.match(head):
            return Likeness.SURE
        return Likeness.MAYBE if _MAYBE.search(head) else Likeness.NO

    def impostor(self, head: bytes) -> Foreign | None:
        return next((kind for start, kind in _IMPOSTORS.items() if re.match(start, head)), None)

    def cut(
        self, data: bytearray, end: int, context: Continued | None
    ) -> tuple[int, Continued | None]:
        if last_header := data.rfind(b"\n>", 0, end) + 1:
            return last_header, None
        return cut_before_read(data, end, context)

    def legibility(self, texts: Spans, origins: Parsed, context: Continued | None) -> Legibility:
        lines = GRAMMAR.parse(texts, "line")
        attributes = lines.all("ATTRIBUTE")
        is_faulty = ~GRAMMAR.parse(attributes, "attribute").sound
        has_fault = arrays.count_by(attributes.owner, len(lines), is_faulty) > 0
        return Legibility(lines.sound & ~has_fault, is_foreign(lines))

    def count_blocks(self, batch: LayoutBatch) -> int:
        return int(batch.all.is_a("header").sum())

    def names(self, batch: LayoutBatch) -> list[Spans]:
        return [batch.lines("header")["CONTIG"], batch.lines("read")["READ"]]


LAYOUT = Layout()
