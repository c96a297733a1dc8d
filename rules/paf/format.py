"""How PAF is recognised. Its lines stand alone, so a batch may end at any and needs no context."""

import re

import numpy as np

from alnlint.framework import Batch, Parsed, Spans, arrays
from alnlint.framework.format import DATA_LINE, Foreign, Format, Legibility, Likeness, Restart
from alnlint.framework.model import Grammar

from ..general.model.log_messages import holds_bracketed_message

GRAMMAR = Grammar(
    "paf",
    [
        *("line", "tag", "tag_parts", "cigar", "differences", "plain_differences"),
        *("protein_cigar", "protein_differences", "moves", "moves_start"),
        *("trimmed", "wfmash_chain", "miniprot_residues"),
        *("mistake", "spaced_tags", "leading_digits", "later_columns", "record_shape"),
    ],
)

# GAF has the same columns, with a path such as >s1<s2 for the target.
_HIT = rb"(\t\d+){2}\t[-+*]\t[^\t\n<>][^\t\n]*(\t\d+){5}"
_RECORD = rb"[^\t\n]+\t\d+(" + _HIT + rb"|(\t\*){9})\t\d+[ \t\n]"
# A group that captures under `*+` can make Python's `re` raise SystemError.
_SURE = re.compile(rb"(?:#[^\n]*\n|(?:\[|nohup: )[^\t\n]*\n|[ \t]*\n)*+" + _RECORD)
_MAYBE = re.compile(rb"^\[|^nohup: |[ \t]\d+[ \t]|\t\d", re.M)
_BEFORE_RECORD = re.compile(rb"\n(?=[^\t\n]{1,200}\t\d+(?:\t\d+|\t\*){2}\t)")
_LONGEST_LOOKED_INTO = 100_000  # parsed cells take a hundred times the bytes of their text
_FEW_TABS = 6  # a line with fewer is no attempt at a record
_SAM = re.compile(rb"@(HD|SQ|PG)\t[A-Z]{2}:|[^\t\n]+\t\d+\t[^\t\n]+\t\d+\t\d+\t(\*|\d+[MIDSH=X])")


def without_trailing_blanks(lines: Parsed) -> Parsed:
    """The lines, parsed again if a record ends with blanks, which its last cell has taken in."""
    is_padded = lines.sound & lines.is_a("record")
    last = lines.end[is_padded] - 1
    last -= lines.byte_at(last) == ord("\t")  # a trailing tab alone needs no second parse
    is_padded[is_padded] = lines.byte_at(last) == ord(" ")
    if not is_padded.any():
        return lines
    ends = lines.end.copy()
    ends[is_padded] = GRAMMAR.parse(lines.take(is_padded), "trimmed")["BEFORE_BLANKS"].end
    return GRAMMAR.parse(lines.part(lines.start, ends), "line")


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

    def legibility(self, texts: Spans, origins: Parsed, context: None) -> Legibility:
        ends = np.minimum(texts.end, texts.start + _LONGEST_LOOKED_INTO)
        lines = without_trailing_blanks(GRAMMAR.parse(texts.part(texts.start, ends), "line"))
        cells = lines.all("CELL")
        tags = GRAMMAR.parse(cells, "tag")
        is_tag = tags.sound & ~tags.is_a("text")
        for kind, notation in (("cg", "cigar"), ("cs", "differences")):
            is_unread = tags.is_a(kind) & tags["OPERATIONS"].present
            for start in (notation, f"protein_{notation}"):
                is_unread &= ~GRAMMAR.accepts(tags["OPERATIONS"], start, where=is_unread)
            is_tag &= ~is_unread
        has_only_tags = arrays.count_by(cells.owner, len(lines), ~is_tag) == 0
        is_well_formed = lines.sound & (has_only_tags | (ends < texts.end))
        is_well_formed &= ~(lines.is_a("record") & holds_bracketed_message(texts))
        is_foreign = ~lines.sound & ~lines["QUERY_START"].present & (lines.count(b"\t") < _FEW_TABS)
        is_foreign &= ~GRAMMAR.accepts(lines, "mistake", where=is_foreign)
        return Legibility(is_well_formed, is_foreign)

    def restart(self, first_context: None) -> Restart:
        return Restart(_BEFORE_RECORD, None)

    def count_blocks(self, batch: Batch[None]) -> int:
        return int(batch.all.is_a("record").sum())

    def names(self, batch: Batch[None]) -> list[Spans]:
        return batch.lines("record").fields("QUERY_NAME", "TARGET_NAME")


PAF = Paf()
PafBatch = Batch[None]
