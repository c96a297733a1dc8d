"""All that the packages under rules/ take from the engine. See docs/architecture.md."""

from alnlint.checking.batch import Batch, shared, syntax_errors
from alnlint.checking.folder import FindingIn, Folder
from alnlint.checking.format import Format, Likeness
from alnlint.checking.reading import Reading
from alnlint.checking.repeats import Names, RepeatedNames
from alnlint.checking.siblings import batches_of, head_of, line_offsets
from alnlint.checking.rule import FileRule, Stage
from alnlint.config.settings import Settings
from alnlint.diagnostics import Edit, Excerpt, Fix, Severity
from alnlint.findings import (
    WHOLE_FILE,
    Finding,
    Findings,
    Found,
    Note,
    Place,
    safe_fix,
    unsafe_fix,
)
from alnlint.reading.codecs import SUFFIXES, split_suffix
from alnlint.reading.foreign import Foreign
from alnlint.reading.pieces import Ending
from alnlint.scanning import arrays
from alnlint.scanning.arrays import Array, Hashes, Ints, Mask
from alnlint.scanning.explain import explain
from alnlint.scanning.grammar import Grammar, Section
from alnlint.scanning.interner import Interner, append_rows
from alnlint.scanning.parsed import Node, Parsed, Repeated
from alnlint.scanning.spans import Spans, all_but
from alnlint.scanning.text import Text
from alnlint.wording import decode, encode, plural, quote, series, suggestion

ERROR = Severity.ERROR
WARNING = Severity.WARNING

__all__ = [
    "SUFFIXES", "Names", "RepeatedNames", "batches_of", "head_of", "line_offsets", "ERROR", "WARNING", "WHOLE_FILE", "Array", "Batch", "Edit", "Ending", "Excerpt", "FileRule",
    "Finding", "FindingIn", "Findings", "Fix", "Folder", "Foreign", "Format", "Found", "Grammar",
    "Hashes", "Interner", "Ints", "Likeness", "Mask", "Node", "Note", "Parsed", "Place", "Reading",
    "Repeated", "Section", "Settings", "Spans", "Stage", "Text", "all_but", "append_rows", "arrays",
    "decode", "encode", "explain", "plural", "quote", "safe_fix", "series", "shared",
    "split_suffix", "suggestion", "syntax_errors", "unsafe_fix",
]  # fmt: skip
