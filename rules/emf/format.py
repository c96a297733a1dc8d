"""How EMF is recognised, and what else the engine asks about it."""

import re

from alnlint.framework import Parsed, Settings, Spans
from alnlint.framework.format import Format, Legibility, Likeness, Restart
from alnlint.framework.model import RawBatch, Source

from .model.blocks import lines_of
from .model.context import Context, EmfBatch, first_context, settled
from .model.cutting import cut
from .model.grammar import GRAMMAR
from .model.legibility import legibility
from .model.regions import seqs

__all__ = ["EMF", "EmfBatch"]

_SURE = re.compile(
    rb"(\s*#[^\n]*\n)*?\s*##FORMAT[ \t]*\((compara|resequencing|gene_)"
    rb"|(?:\s*#[^\n]*\n)*+\s*SEQ([ \t]+\S+){5}[^\n]*\n(SEQ|TREE|DATA|SCORE|COMP|ID)\b"
)
_MAYBE = re.compile(
    rb"^(##(FORMAT|DATE|RELEASE)|(SEQ|COMP|SCORE|TREE)[ \t]|(DATA|//)[ \t]*$)"
    rb"|\A[^\n]*+\n([A-Za-z*~. -]++[0-9. -]*+\n){200}",  # the start was lost, inside a long block
    re.M,
)
_AFTER_BLOCK = re.compile(rb"\n//\n(?=.)", re.S)
_PLAIN_ROW = re.compile(rb"[A-Za-z.~-]++(?: +-?[0-9.]+)? ?")  # residues, and at most one score
_INTERLEAVED_ROW = re.compile(rb"(?!SEQ|COMP|SCORE|TREE)[A-Za-z.~ -]*+[0-9. -]++[A-Za-z~]")
_LONG_BLOCK = 1 << 16


class Emf(Format[Context]):
    name = "emf"
    title = "an Ensembl EMF file"
    grammar = GRAMMAR
    suffixes = (".emf",)
    first_word = b"##FORMAT"
    example_header = "##FORMAT (compara)\n##DATE 2024-05-01\n##RELEASE 112\n"

    def recognise(self, head: bytes) -> Likeness:
        if _SURE.match(head):
            return Likeness.SURE
        return Likeness.MAYBE if _MAYBE.search(head) else Likeness.NO

    def first_context(self, head: bytes) -> Context:
        return first_context(head)

    def section(self, context: Context) -> str:
        return context.section

    def cut(self, data: bytearray, end: int, context: Context) -> tuple[int, Context]:
        length, following = cut(data, end, context)
        if following.is_guess:
            return cut(data, end, settled(context, data[:length]))
        return length, following

    def parse(self, raw: RawBatch, settings: Settings, source: Source) -> EmfBatch:
        return super().parse(raw._replace(context=settled(raw.context, raw.data)), settings, source)

    def legibility(self, texts: Spans, origins: Parsed, context: Context) -> Legibility:
        return legibility(texts, origins, context.subformat)

    def batch_scale(self, data: bytearray) -> float:
        end = max(data.rfind(b"\n"), 0)
        start = data.rfind(b"\n", 0, end) + 1
        if _PLAIN_ROW.fullmatch(data, start, end):
            is_in_long_block = data.find(b"/", -_LONG_BLOCK) < 0
            return 2 if is_in_long_block else 1
        # With scores between the residues, the model has a table of all cells.
        return 1 / 3 if _INTERLEAVED_ROW.match(data, start, end) else 1

    def restart(self, first_context: Context) -> Restart:
        return Restart(_AFTER_BLOCK, first_context, rare_byte=b"/")

    def is_last_line_whole(self, batch: EmfBatch) -> bool:
        return bool(batch.all.is_a("end", "blank")[-1])

    def count_blocks(self, batch: EmfBatch) -> int:
        return len(lines_of(batch, "data"))

    def names(self, batch: EmfBatch) -> list[Spans]:
        lines = seqs(batch)
        return [field.take(lines.is_sound) for field in (lines.species, lines.region, lines.id)]


EMF = Emf()
