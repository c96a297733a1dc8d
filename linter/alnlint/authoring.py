"""All that the packages under rules/ take from the engine. See docs/architecture.md."""

from alnlint.diagnostics import Edit, Excerpt, Fix, Severity
from alnlint.findings import (
    WHOLE_FILE,
    Finding,
    Findings,
    Found,
    Note,
    Place,
    Unchecked,
    safe_fix,
    unsafe_fix,
)
from alnlint.framework import genomes as genome_checks
from alnlint.framework.batch import Batch, shared, syntax_errors
from alnlint.framework.folder import FindingIn, Folder
from alnlint.framework.format import Format, Likeness
from alnlint.framework.repeats import Keyed, Names, Nowhere, OncePerKey, RepeatedNames
from alnlint.framework.rule import FileRule, Stage
from alnlint.framework.settings import Reference, Settings
from alnlint.framework.siblings import batches_of, head_of, is_dead_file, line_offsets
from alnlint.framework.stored_file import StoredFile
from alnlint.genomes.library import Genome, open_genome
from alnlint.reading.batches import Ending
from alnlint.reading.codecs import SUFFIXES, split_suffix
from alnlint.reading.foreign import Foreign
from alnlint.reading.reader import DATA_LINE
from alnlint.scanning import arrays
from alnlint.scanning.arrays import Array, Hashes, Ints, Mask
from alnlint.scanning.explain import explain
from alnlint.scanning.grammar import Grammar, Section
from alnlint.scanning.interner import Interner, append_rows
from alnlint.scanning.lookalikes import lookalike_in
from alnlint.scanning.parsed import Node, Parsed, Repeated
from alnlint.scanning.spans import Spans, all_but
from alnlint.scanning.text import Text
from alnlint.wording import decode, encode, plural, quote, series, suggestion

ERROR = Severity.ERROR
WARNING = Severity.WARNING

__all__ = [
    "DATA_LINE",
    "ERROR",
    "SUFFIXES",
    "WARNING",
    "WHOLE_FILE",
    "Array",
    "Batch",
    "Edit",
    "Ending",
    "Excerpt",
    "FileRule",
    "Finding",
    "FindingIn",
    "Findings",
    "Fix",
    "Folder",
    "Foreign",
    "Format",
    "Found",
    "Genome",
    "Grammar",
    "Hashes",
    "Interner",
    "Ints",
    "Keyed",
    "Likeness",
    "Mask",
    "Names",
    "Node",
    "Note",
    "Nowhere",
    "OncePerKey",
    "Parsed",
    "Place",
    "Reference",
    "Repeated",
    "RepeatedNames",
    "Section",
    "Settings",
    "Spans",
    "Stage",
    "StoredFile",
    "Text",
    "Unchecked",
    "all_but",
    "append_rows",
    "arrays",
    "batches_of",
    "decode",
    "encode",
    "explain",
    "genome_checks",
    "head_of",
    "is_dead_file",
    "line_offsets",
    "lookalike_in",
    "open_genome",
    "plural",
    "quote",
    "safe_fix",
    "series",
    "shared",
    "split_suffix",
    "suggestion",
    "syntax_errors",
    "unsafe_fix",
]  # fmt: skip
