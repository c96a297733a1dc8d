"""The outcome of checking one file."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from alnlint.checking.collector import FindingCollector
from alnlint.checking.line_histogram import LineHistogram
from alnlint.diagnostics import Diagnostic, Excerpt, Related, Severity
from alnlint.findings import Finding, Note, Place
from alnlint.framework import registry
from alnlint.framework.settings import Entry, FailOn, Settings
from alnlint.reading.manifest import Manifest
from alnlint.reading.normalise import SavedForm

if TYPE_CHECKING:
    from alnlint.framework.picture import Picture

ExcerptFinder = Callable[[Place], Excerpt | None]
COUNTS = "counts"  # the key of a file's counts among its facts. They are what JSON can hold.


class RuleCount(NamedTuple):
    total: int
    first: Diagnostic


@dataclass(eq=False, repr=False)
class ArchiveContents:
    """What the rules about folders need to know of an archive. Paths are ARCHIVE/MEMBER."""

    files: dict[str, None] = field(default_factory=dict)  # in order; they have results
    unread: list[str] = field(default_factory=list)  # they are there, but were not looked into
    folders: set[str] = field(default_factory=set)  # also those with no file of their own
    has_excluded: bool = False
    manifests: list[Manifest] = field(default_factory=list)
    checksums: dict[str, dict[str, str]] = field(default_factory=dict)  # by `file_key`, of all


@dataclass(eq=False, repr=False)
class FileResult:
    """All that a run learns of one file."""

    path: str
    format: str | None = None
    lines: int = 0
    blocks: int = 0
    stored_bytes: int = 0
    diagnostics: list[Diagnostic] = field(default_factory=list)
    counts: dict[str, RuleCount] = field(default_factory=dict)  # by code, listed or not
    fail_on: FailOn = "error"
    failure: str | None = None  # why it could not be checked
    skipped: str | None = None  # why it was passed over
    ignored_codes: frozenset[str] = frozenset()  # by its own comments
    suppressed: int = 0
    known: dict[str, int] = field(default_factory=dict)  # by code: those that a baseline passes
    recorded: dict[str, Entry] = field(default_factory=dict)  # by code, for a new baseline
    unchecked_lines: int = 0  # those with a syntax error whose rule is off
    fixable: Counter[str] = field(default_factory=Counter)  # by "safe" and "unsafe"
    fixed: int = 0
    saved: SavedForm = field(default_factory=SavedForm)
    has_offsets: bool = False
    is_damaged: bool = False
    is_cached: bool = False  # this run did not read the file
    checksums: dict[str, str] = field(default_factory=dict)  # by algorithm
    context: Any = None  # what the format learnt from the head, for folder rules
    facts: dict[str, Any] = field(default_factory=dict)  # for each rule's Comparison, by code
    companions: list[Path] = field(default_factory=list)
    archive: str | None = None  # the path of the one that it is in, whose bytes include its own
    contents: ArchiveContents | None = None  # of an archive that could be read whole
    # Only for a task that is illustrated. Pictures are by a finding's code, line and column.
    histograms: dict[Severity, LineHistogram] = field(default_factory=dict)
    pictures: "dict[tuple[str, int, int], Picture]" = field(default_factory=dict)

    def total(self, severity: Severity) -> int:
        return sum(n for n, first in self.counts.values() if first.severity is severity)

    @property
    def fails(self) -> bool:
        failing = {"error": [Severity.ERROR], "warning": list(Severity), "never": []}
        return any(self.total(severity) for severity in failing[self.fail_on])

    @property
    def not_listed(self) -> int:
        return sum(n for n, _ in self.counts.values()) - len(self.diagnostics)

    @property
    def all_counts(self) -> Counter[str]:
        """By code, with the known findings, which are fixed like any other."""
        return Counter(self.known) + Counter({code: n for code, (n, _) in self.counts.items()})

    def has_more_errors_than(self, before: "FileResult", settings: Settings) -> bool:
        added = self.all_counts - before.all_counts
        return any(settings.rules[code] is Severity.ERROR for code in added)

    def enter(
        self,
        findings: FindingCollector,
        settings: Settings,
        find_excerpt: ExcerptFinder = lambda _: None,
    ) -> None:
        """Turns the collected findings into this file's diagnostics."""
        for code, count in sorted(findings.counts.items()):
            listed = [
                _diagnostic(self.path, code, finding, settings, find_excerpt)
                for finding in findings.listed(code)
            ]
            self.diagnostics += listed
            self.counts[code] = RuleCount(count, listed[0])
            if not self.is_damaged:
                self.fixable.update(findings.fixable[code])
        for code, histogram in (findings.histograms or {}).items():
            self.histograms.setdefault(settings.rules[code], LineHistogram()).merge(histogram)
        self.suppressed, self.unchecked_lines = findings.suppressed, findings.unchecked_lines
        self.diagnostics.sort(key=lambda d: (d.line, d.column, d.byte_offset or 0, d.code))
        self.fail_on = settings.fail_on


def _diagnostic(
    path: str, code: str, finding: Finding, settings: Settings, find_excerpt: ExcerptFinder
) -> Diagnostic:
    def related(note: Note) -> Related:
        at = note.place
        excerpt = at.excerpt or (None if note.path else find_excerpt(at))
        span = (at.line, at.column, at.line, at.end_column)
        return Related(note.path or path, *span, note.message, excerpt)

    place, consequence = finding.place, settings.consequences.get(code)
    return Diagnostic(
        path=path,
        line=place.line,
        column=place.column,
        end_line=place.line,
        end_column=place.end_column,
        severity=settings.rules[code],
        code=code,
        rule=registry.find_rule(code).name,
        message=f"{finding.message}; {consequence}" if consequence else finding.message,
        help=finding.help,
        related=tuple(map(related, finding.related)),
        fix=finding.fix,
        byte_offset=place.byte_offset,
        excerpt=place.excerpt or find_excerpt(place),
    )
