"""The names that a plug-in may rely on. docs/extending.md describes them."""

from alnlint.framework import (
    ERROR,
    WARNING,
    WHOLE_FILE,
    Batch,
    FileRule,
    Finding,
    Found,
    Note,
    Parsed,
    Place,
    Spans,
    safe_fix,
    unsafe_fix,
)
from alnlint.framework.format import Format, Likeness
from alnlint.framework.model import Grammar, shared

__all__ = [
    "ERROR",
    "WARNING",
    "WHOLE_FILE",
    "Batch",
    "FileRule",
    "Finding",
    "Format",
    "Found",
    "Grammar",
    "Likeness",
    "Note",
    "Parsed",
    "Place",
    "Spans",
    "safe_fix",
    "shared",
    "unsafe_fix",
]
