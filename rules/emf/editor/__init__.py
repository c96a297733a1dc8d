"""EMF in an editor: what each field is, whose column a cell is in, and the blocks."""

from collections.abc import Iterable, Iterator

from alnlint.framework import Parsed
from alnlint.framework.editor import Block, Cursor, Description, FieldSpans, FormatEditor, Location

from ..format import EMF
from ..model.context import Context, EmfBatch
from .fields import fields
from .outline import outline
from .subjects import subject_at


class EmfEditor(FormatEditor[Context]):
    format = EMF

    def fields(self, batch: EmfBatch, lines: Parsed) -> Iterator[FieldSpans]:
        return fields(batch, lines)

    def blocks(self, batches: Iterable[EmfBatch]) -> Iterator[Block]:
        return outline(batches)

    def describe(self, cursor: Cursor[Context]) -> Description | None:
        subject = subject_at(cursor)
        return subject.describe() if subject else None

    def definition(self, cursor: Cursor[Context]) -> Location | None:
        subject = subject_at(cursor)
        return subject.definition() if subject else None


EDITORS = (EmfEditor(),)
