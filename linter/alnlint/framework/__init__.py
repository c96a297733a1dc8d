"""What rules and formats are made of. The packages under rules/ import nothing else of the engine.

Most rules need only the names listed here. The modules beside this one serve particular jobs:

    format, model   describing a format, and building its tables
    records         a record that can be longer than a batch
    gathering       what can be judged only at the end of a file, or of a run
    overlaps        ranges that share positions
    repeats         a name that is used twice
    once            a fault that is reported once for a key, or for a file
    places          places without their text, to keep across batches
    lengths         one length for each name
    common_checks   the bodies of rules that differ only in their format
    fixes           fixes for many findings at once
    genomes         checks against --reference
    genome_use      whether those genomes fit the file
    sides           the target and the query of a pairwise format
    packing         readers that take only some kinds of compression
    neighbours      reading another file
    folder          rules about the files of a folder
    counting        a format's counts of bases, and `tally`, `sets` and `previous` for their sums
"""

from alnlint.diagnostics import Severity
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
from alnlint.framework.batch import Batch, syntax_errors
from alnlint.framework.rule import FileRule, Stage
from alnlint.framework.settings import Settings
from alnlint.framework.stored_file import StoredFile
from alnlint.reading.batches import Ending
from alnlint.scanning import arrays
from alnlint.scanning.arrays import Ints, Mask
from alnlint.scanning.explain import explain
from alnlint.scanning.parsed import Parsed
from alnlint.scanning.spans import NOT_ASCII, Spans, all_but
from alnlint.wording import plural, quote, quote_apart, series, suggestion

ERROR = Severity.ERROR
WARNING = Severity.WARNING

__all__ = [
    "ERROR",
    "NOT_ASCII",
    "WARNING",
    "WHOLE_FILE",
    "Batch",
    "Ending",
    "FileRule",
    "Finding",
    "Findings",
    "Found",
    "Ints",
    "Mask",
    "Note",
    "Parsed",
    "Place",
    "Settings",
    "Spans",
    "Stage",
    "StoredFile",
    "Unchecked",
    "all_but",
    "arrays",
    "explain",
    "plural",
    "quote",
    "quote_apart",
    "safe_fix",
    "series",
    "suggestion",
    "syntax_errors",
    "unsafe_fix",
]
