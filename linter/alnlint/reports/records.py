"""Diagnostics and totals as the JSON objects that schema.py describes."""

from typing import Any

from alnlint.checking.result import RuleCount
from alnlint.diagnostics import Diagnostic, Edit, Related
from alnlint.wording import escape

SCHEMA_VERSION = 1
Record = dict[str, Any]


def valid_unicode(text: str) -> str:
    """The text as it is, but for bytes that are not UTF-8, which JSON cannot carry."""
    if text.isascii():
        return text
    return "".join(escape(c) if "\ud800" <= c <= "\udfff" else c for c in text)


def _span(at: Diagnostic | Related | Edit) -> Record:
    return {
        "line": at.line,
        "column": at.column,
        "end_line": at.end_line,
        "end_column": at.end_column,
    }


def diagnostic_record(diagnostic: Diagnostic) -> Record:
    fix = diagnostic.fix
    record = {
        "path": valid_unicode(diagnostic.path),
        **_span(diagnostic),
        "severity": diagnostic.severity,
        "code": diagnostic.code,
        "rule": diagnostic.rule,
        "message": escape(diagnostic.message),
        "help": diagnostic.help and escape(diagnostic.help),
        "related": [
            {"path": valid_unicode(note.path), **_span(note), "message": escape(note.message)}
            for note in diagnostic.related
        ],
        "fix": fix
        and {
            "message": escape(fix.message),
            "safe": fix.safe,
            "edits": [{**_span(edit), "text": valid_unicode(edit.text)} for edit in fix.edits],
        },
    }
    if diagnostic.byte_offset is not None:
        record["byte_offset"] = diagnostic.byte_offset
    return record


def rule_record(count: RuleCount) -> Record:
    first = count.first
    return {
        "code": first.code,
        "rule": first.rule,
        "severity": first.severity,
        "count": count.total,
        "first": {"path": valid_unicode(first.path), "line": first.line, "column": first.column},
    }
