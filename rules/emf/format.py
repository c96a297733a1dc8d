"""How EMF is recognised and cut: between blocks, or between two rows of a long one."""

import re

import numpy as np

from alnlint.framework import Batch, Parsed, Spans
from alnlint.framework.format import Format, Likeness

from .model.context import Context, first_context
from .model.grammar import GRAMMAR
from .model.outline import Columns, Outline, is_row, outlines

_SURE = re.compile(
    rb"(\s*#[^\n]*\n)*?\s*##FORMAT[ \t]*\((compara|resequencing|gene_)"
    rb"|(\s*#[^\n]*\n)*+\s*SEQ([ \t]+\S+){5}[^\n]*\n(SEQ|TREE|DATA|SCORE|COMP|ID)\b"
)
_MAYBE = re.compile(rb"^(##(FORMAT|DATE|RELEASE)|(SEQ|COMP|SCORE|TREE)[ \t]|DATA[ \t]*$)", re.M)
_HEADING_REACH = 1 << 16


class Emf(Format[Context]):
    name = "emf"
    title = "an Ensembl EMF file"
    grammar = GRAMMAR
    suffixes = (".emf",)
    example_header = "##FORMAT (compara)\n##DATE 2024-05-01\n##RELEASE 112\n"

    def claims(self, name: str) -> bool:
        # Ensembl's folders have a README.emf, which is prose.
        return super().claims(name) and not name.startswith("readme")

    def recognise(self, head: bytes) -> Likeness:
        if _SURE.match(head):
            return Likeness.SURE
        return Likeness.MAYBE if _MAYBE.search(head) else Likeness.NO

    def first_context(self, head: bytes) -> Context:
        return first_context(head)

    def section(self, context: Context) -> str:
        return "grid" if context.is_in_grid else "heading"

    def cut(self, data: bytearray, end: int, context: Context) -> tuple[int, Context]:
        terminator = _last_line_start(data, end, b"//")
        if terminator >= 0:
            return data.index(b"\n", terminator) + 1, context._replace(
                is_in_grid=False, columns=None
            )
        last_line = data.rfind(b"\n", 0, end - 1) + 1
        if not is_row(GRAMMAR.parse_lines(data[last_line:end], "grid"))[0]:
            return 0, context
        last_heading = max(_last_line_start(data, end, word) for word in (b"SEQ", b"COMP"))
        if context.is_in_grid and last_heading < 0:
            return last_line, context
        # Nothing after the last heading can leave the grid, so a little of it is enough to scan.
        near = data.find(b"\n", min(max(last_heading, 0) + _HEADING_REACH, last_line - 1), end) + 1
        for stop in dict.fromkeys((near, last_line)):
            lines = GRAMMAR.parse_lines(data[: min(stop, last_line)], self.section(context))
            blocks = outlines(lines, context.is_in_grid)
            if blocks and blocks[-1].rows and lines.scan.next_section == "grid":
                block = blocks[-1]
                if lines.take(is_row(lines)).kind(block.rows[0]) == "tree_row":
                    break  # a tree needs its SEQ lines beside it
                columns = context.columns if block.is_continued else columns_of(block, lines)
                return last_line, context._replace(is_in_grid=True, columns=columns)
        return 0, context

    def is_last_line_whole(self, batch: Batch[Context]) -> bool:
        return bool(batch.all.is_a("end", "blank")[-1])

    def count_blocks(self, batch: Batch[Context]) -> int:
        return int(batch.all.is_a("data").sum())

    def names(self, batch: Batch[Context]) -> list[Spans]:
        from .model.blocks import seq_forms

        sound = [form.take(form.sound) for form in seq_forms(batch)]
        return [form[name] for form in sound for name in ("SPECIES", "REGION", "MEMBER_ID")]


def _last_line_start(data: bytearray, end: int, word: bytes) -> int:
    # Looking for the last letter alone is many times faster, and DNA has none of them.
    end = data.rfind(word[-1:], 0, end) + 1
    found = data.rfind(b"\n" + word, 0, end)
    return found + 1 if found >= 0 else 0 if data.startswith(word) else -1


def columns_of(block: Outline, lines: Parsed) -> Columns | None:
    if not block.is_described:
        return None
    seqs = GRAMMAR.parse(lines.take(np.array(block.heading["seq"])), "compara_seq")
    return Columns(tuple(seqs["SPECIES"].raws()), len(block.heading["score"]))


EMF = Emf()
EmfBatch = Batch[Context]
