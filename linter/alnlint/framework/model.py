"""For a format's model, and for the few rules that work on bytes or build their own fixes."""

from alnlint.diagnostics import Edit, Fix
from alnlint.framework.batch import shared
from alnlint.framework.table import Table
from alnlint.reading.batches import RawBatch
from alnlint.reading.source import Source
from alnlint.scanning.arrays import Array, Hashes
from alnlint.scanning.grammar import Grammar, Section
from alnlint.scanning.interner import Interner, append_rows
from alnlint.scanning.lookalikes import lookalike_in
from alnlint.scanning.parsed import LARGEST_SUM, Node, Repeated
from alnlint.scanning.spans import LOWER_CASE
from alnlint.scanning.text import SelectedLines, Text
from alnlint.wording import decode, encode, escape

__all__ = [
    "LARGEST_SUM",
    "LOWER_CASE",
    "Array",
    "Edit",
    "Fix",
    "Grammar",
    "Hashes",
    "Interner",
    "Node",
    "RawBatch",
    "Repeated",
    "Section",
    "SelectedLines",
    "Source",
    "Table",
    "Text",
    "append_rows",
    "decode",
    "encode",
    "escape",
    "lookalike_in",
    "shared",
]
