"""How PAF is recognised. Its lines stand alone, so a batch may end at any and needs no context."""

import re

from alnlint.framework import Batch, Spans
from alnlint.framework.format import DATA_LINE, Foreign, Format, Likeness, Restart
from alnlint.framework.model import Grammar

GRAMMAR = Grammar(
    "paf",
    [
        *("line", "tag", "tag_parts", "cigar", "differences", "plain_differences"),
        *("mistake", "log_text", "spaced_tags", "later_columns", "record_shape"),
    ],
)

# GAF has the same columns, with a path such as >s1<s2 for the target.
_RECORD = rb"[^\t\n]+(\t\d+){3}\t[-+*]\t[^\t\n<>][^\t\n]*(\t\d+){6}[\t\n]"
# A group that captures under `*+` can make Python's `re` raise SystemError.
_SURE = re.compile(rb"(?:#[^\n]*\n|(?:\[|nohup: )[^\t\n]*\n|[ \t]*\n)*+" + _RECORD)
_MAYBE = re.compile(rb"^\[|^nohup: |[ \t]\d+[ \t]|\t\d", re.M)
_BEFORE_LINE = re.compile(rb"\n(?=.)", re.S)
_SAM = re.compile(rb"@(HD|SQ|PG)\t[A-Z]{2}:|[^\t\n]+\t\d+\t[^\t\n]+\t\d+\t\d+\t(\*|\d+[MIDSH=X])")


class Paf(Format[None]):
    name = "paf"
    title = "a PAF alignment"
    grammar = GRAMMAR
    suffixes = (".paf",)

    def recognise(self, head: bytes) -> Likeness:
        if _SURE.match(head):
            return Likeness.SURE
        return Likeness.MAYBE if _MAYBE.search(head) or not DATA_LINE.search(head) else Likeness.NO

    def impostor(self, head: bytes) -> Foreign | None:
        if _SAM.match(head):
            return Foreign("SAM", "minimap2 writes SAM when it is given -a; for PAF, give -c")
        return None

    def first_context(self, head: bytes) -> None:
        return None

    def restart(self, first_context: None) -> Restart:
        return Restart(_BEFORE_LINE, None)

    def count_blocks(self, batch: Batch[None]) -> int:
        return int(batch.all.is_a("record").sum())

    def names(self, batch: Batch[None]) -> list[Spans]:
        return batch.lines("record").fields("QUERY_NAME", "TARGET_NAME")


PAF = Paf()
PafBatch = Batch[None]
