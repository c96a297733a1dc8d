"""How EMF is recognised and cut: between blocks, or between two rows of a long one."""

import re

from alnlint.framework import Parsed, Spans
from alnlint.framework.format import Format, Legibility, Likeness, Restart

from .model.blocks import find_blocks, is_row, lines_of
from .model.columns import name_columns
from .model.context import Context, EmfBatch, first_context
from .model.grammar import GRAMMAR
from .model.legibility import legibility
from .model.regions import seqs

__all__ = ["EMF", "EmfBatch"]

_SURE = re.compile(
    rb"(\s*#[^\n]*\n)*?\s*##FORMAT[ \t]*\((compara|resequencing|gene_)"
    rb"|(?:\s*#[^\n]*\n)*+\s*SEQ([ \t]+\S+){5}[^\n]*\n(SEQ|TREE|DATA|SCORE|COMP|ID)\b"
)
_MAYBE = re.compile(rb"^(##(FORMAT|DATE|RELEASE)|(SEQ|COMP|SCORE|TREE)[ \t]|DATA[ \t]*$)", re.M)
_FIRST_DATA = re.compile(rb"^DATA[ \t]*\n", re.M)
_AFTER_BLOCK = re.compile(rb"\n//\n(?=.)", re.S)
_PLAIN_ROW = re.compile(rb"[A-Za-z.~-]++(?: +-?[0-9.]+)? ?")  # residues, and at most one score
_INTERLEAVED_ROW = re.compile(rb"(?!SEQ|COMP|SCORE|TREE)[A-Za-z.~ -]*+[0-9. -]++[A-Za-z~]")
_HEADING_REACH = 1 << 16


class Emf(Format[Context]):
    name = "emf"
    title = "an Ensembl EMF file"
    grammar = GRAMMAR
    suffixes = (".emf",)
    example_header = "##FORMAT (compara)\n##DATE 2024-05-01\n##RELEASE 112\n"

    def recognise(self, head: bytes) -> Likeness:
        if _SURE.match(head):
            return Likeness.SURE
        return Likeness.MAYBE if _MAYBE.search(head) else Likeness.NO

    def first_context(self, head: bytes) -> Context:
        first_data = _FIRST_DATA.search(head)
        return first_context(head[: first_data.start() if first_data else head.rfind(b"\n") + 1])

    def section(self, context: Context) -> str:
        return "grid" if context.is_in_grid else "heading"

    def cut(self, data: bytearray, end: int, context: Context) -> tuple[int, Context]:
        terminator = _last_line_start(data, end, b"//")
        if terminator >= 0:
            return data.index(b"\n", terminator) + 1, context._replace(is_in_grid=False, columns=())
        last_line = data.rfind(b"\n", 0, end - 1) + 1
        if not is_row(GRAMMAR.parse_lines(data[last_line:end], "grid"), has_more=True)[0]:
            return 0, context
        last_heading = max(_last_line_start(data, end, word) for word in (b"SEQ", b"COMP"))
        if context.is_in_grid and last_heading < 0:
            return last_line, context
        # Nothing after the last heading can leave the grid, so a little of it is enough to scan.
        near = data.find(b"\n", min(max(last_heading, 0) + _HEADING_REACH, last_line - 1), end) + 1
        for stop in dict.fromkeys((near, last_line)):
            lines = GRAMMAR.parse_lines(data[: min(stop, last_line)], self.section(context))
            row_mask = is_row(lines, has_more=True)
            blocks = find_blocks(lines, row_mask, context.is_in_grid)
            if len(blocks) and blocks.row_count[-1] and lines.scan.next_section == "grid":
                if lines.take(row_mask).kind(blocks.first_row[-1]) == "tree_row":
                    break  # a tree needs its SEQ lines beside it
                columns = context.columns if blocks.is_continued[-1] else ()
                if blocks.lists_its_columns[-1]:
                    columns = name_columns(
                        lines.take(slice(blocks.first_line[-1], blocks.data[-1]))
                    )
                return last_line, context._replace(is_in_grid=True, columns=columns)
        return 0, context

    def legibility(self, texts: Spans, origins: Parsed, context: Context) -> Legibility:
        return legibility(texts, origins, context.subformat)

    def batch_scale(self, data: bytearray) -> float:
        end = max(data.rfind(b"\n"), 0)
        start = data.rfind(b"\n", 0, end) + 1
        if _PLAIN_ROW.fullmatch(data, start, end):
            is_in_long_block = data.find(b"/", -_HEADING_REACH) < 0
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


def _last_line_start(data: bytearray, end: int, word: bytes) -> int:
    # Looking for the last letter alone is many times faster, and DNA has none of them.
    end = data.rfind(word[-1:], 0, end) + 1
    found = data.rfind(b"\n" + word, 0, end)
    return found + 1 if found >= 0 else 0 if data.startswith(word) else -1


EMF = Emf()
