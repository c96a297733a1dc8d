"""SARIF 2.1.0, within the limits of GitHub code scanning."""

import json
import os
from pathlib import Path
from urllib.parse import quote

from alnlint.checking.result import FileResult
from alnlint.diagnostics import Diagnostic, Related, Severity
from alnlint.framework import registry
from alnlint.framework.manual import manual, markdown
from alnlint.framework.rule import Rule
from alnlint.reports.base import Reporter
from alnlint.reports.records import Record
from alnlint.reports.summary import Summary
from alnlint.version import __version__
from alnlint.wording import escape

_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)
MOST_RESULTS = 25_000
MOST_PACKED_BYTES = 9_500_000  # GitHub takes 10 MB, gzipped
_LONGEST_DESCRIPTION = 1024


def repository_path(path: str) -> str:
    """Relative to the current folder, which in CI is the repository, if it lies below it."""
    absolute = Path(os.path.abspath(path))
    inside = absolute.is_relative_to(Path.cwd())
    return (absolute.relative_to(Path.cwd()) if inside else Path(path)).as_posix()


def _location(at: Diagnostic | Related) -> Record:
    region = {"startLine": at.line, "startColumn": at.column}
    region |= {"endLine": at.end_line, "endColumn": at.end_column}
    return _region_in(at.path, region)


def _region_in(file: str, region: dict[str, int]) -> Record:
    path = repository_path(file)
    uri = Path(path).as_uri() if os.path.isabs(path) else quote(os.fsencode(path))
    return {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}


def _text(text: str) -> Record:
    # Square brackets would make a link, and braces a placeholder.
    plain = escape(text).replace("[", "\\[").replace("]", "\\]")
    return {"text": plain.replace("{", "{{").replace("}", "}}")}


def _result(found: Diagnostic) -> Record:
    related = [{**_location(note), "message": _text(note.message)} for note in found.related]
    # GitHub needs lines in the main region, and a region cannot have a byte offset as well.
    if found.byte_offset is not None:
        byte = _region_in(found.path, {"byteOffset": found.byte_offset})
        related.append({**byte, "message": _text(f"byte {found.byte_offset}")})
    return {
        "ruleId": found.code,
        "level": found.severity,
        "message": _text(f"{found.message} ({found.help})" if found.help else found.message),
        "locations": [_location(found)],
        "relatedLocations": [{"id": number, **location} for number, location in enumerate(related)],
    }


def _rule(rule: Rule) -> Record:
    prose = manual(rule).prose
    return {
        "id": rule.code,
        "name": rule.name,
        "shortDescription": {"text": rule.summary[:_LONGEST_DESCRIPTION]},
        "fullDescription": {"text": " ".join(prose.split())[:_LONGEST_DESCRIPTION]},
        "help": {"text": prose, "markdown": markdown(rule)},
        "defaultConfiguration": {"level": rule.severity},
    }


class Report(Reporter):
    def start(self) -> None:
        self._kept: dict[Severity, list[Diagnostic]] = {severity: [] for severity in Severity}

    def add(self, result: FileResult) -> None:
        for found in result.diagnostics:
            if len(self._kept[found.severity]) < MOST_RESULTS:
                self._kept[found.severity].append(found)

    def finish(self, summary: Summary) -> None:
        import zlib

        kept = (self._kept[Severity.ERROR] + self._kept[Severity.WARNING])[:MOST_RESULTS]
        text = json.dumps(_log(kept, summary))
        while kept and len(zlib.compress(text.encode())) > MOST_PACKED_BYTES:
            kept = kept[: len(kept) * 3 // 4]
            text = json.dumps(_log(kept, summary))
        self.stream.write(text + "\n")


def _log(kept: list[Diagnostic], summary: Summary) -> Record:
    notices = [("error", f"{path}: {reason}") for path, reason in summary.failures]
    notices += [("note", remark) for remark in (*summary.remarks, *summary.left_out)]
    if left_out := summary.total.errors + summary.total.warnings - len(kept):
        notices.append(("warning", f"{left_out} more findings are not listed"))
    rules = [_rule(registry.find_rule(code)) for code in sorted({found.code for found in kept})]
    invocation = {
        "executionSuccessful": not summary.failures,
        "toolExecutionNotifications": [
            {"level": level, "message": _text(text)} for level, text in notices
        ],
    }
    run = {
        "tool": {"driver": {"name": "alnlint", "version": __version__, "rules": rules}},
        "columnKind": "unicodeCodePoints",
        "invocations": [invocation],
        "results": list(map(_result, kept)),
    }
    return {"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}
