"""Checks one file from its first byte to its result."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, Any

from alnlint.checking.batch_job import BatchJob, BatchResult, active_rules, run_batch
from alnlint.checking.collector import FindingCollector
from alnlint.checking.identify import expected_format, identify
from alnlint.checking.result import FileResult
from alnlint.checking.suppressions import Suppressions
from alnlint.diagnostics import Diagnostic, Excerpt, Fix, Severity
from alnlint.findings import Place
from alnlint.framework import registry
from alnlint.framework.format import Format, Identity
from alnlint.framework.rule import GENERAL, FileRule, Stage
from alnlint.framework.settings import Settings
from alnlint.framework.stored_file import StoredFile
from alnlint.reading.batches import Ending, RawBatch, cut_into_batches
from alnlint.reading.checksums import Checksums
from alnlint.reading.foreign import foreign_text
from alnlint.reading.reader import HEAD_BYTES, Reader
from alnlint.scanning.text import Text

BatchMapper = Callable[[Iterable[BatchJob]], Iterator[tuple[BatchJob, BatchResult]]]
FixSink = Callable[[list[tuple[str, Fix]]], None]
_LARGEST_KEPT_BATCH = 16 << 20


@dataclass(frozen=True)
class Task:
    """One file to check."""

    path: str  # as it is shown
    file: Path | None
    settings: Settings
    format: str | None = None
    may_skip: bool = False  # pass it over if it is in none of the formats
    algorithms: frozenset[str] = frozenset()  # of the checksums that manifests give for it
    is_stream: bool = False  # the text comes from elsewhere; `file` only says where it belongs


def map_here(jobs: Iterable[BatchJob]) -> Iterator[tuple[BatchJob, BatchResult]]:
    for job in jobs:
        yield job, run_batch(job)
        del job  # before the next batch is read


def check_stream(
    task: Task,
    stream: IO[bytes],
    map_batches: BatchMapper = map_here,
    on_bytes: Callable[[int], None] | None = None,
    on_fixes: FixSink | None = None,
) -> FileResult:
    checksums = Checksums(task.algorithms)
    observers: list[Callable[[bytes], None]] = [checksums.update]
    if on_bytes:
        observers.append(lambda chunk: on_bytes(len(chunk)))
    reader = Reader(stream, observers)
    result = _FileCheck(task, reader, map_batches, on_fixes).run()
    if task.algorithms:
        reader.skip_rest()
        result.checksums = checksums.by_algorithm()
    result.stored_bytes = reader.stored_bytes
    return result


class _FileCheck:
    def __init__(
        self, task: Task, reader: Reader, map_batches: BatchMapper, on_fixes: FixSink | None
    ) -> None:
        self.task, self.reader, self.settings = task, reader, task.settings
        self.map_batches, self.on_fixes = map_batches, on_fixes
        self.result = FileResult(task.path, saved=reader.saved)
        self.findings = FindingCollector(self.settings, wants_fixes=on_fixes is not None)
        self.suppressions = Suppressions()
        self.ignored = {} if self.settings.ignore_suppressions else self.suppressions.by_line
        self.possible_cut: Place | None = None
        self.first_batch: RawBatch | None = None
        self.first_text: Text | None = None

    def run(self) -> FileResult:
        task, result = self.task, self.result
        # Among files that may be skipped, a format is a filter and does not say what a file is.
        forced = None if task.may_skip else task.format
        format = expected_format(task.path, forced)
        if (
            format
            and task.may_skip
            and task.file
            and not (task.is_stream or format.is_ours(task.file))
        ):
            self._skips(None)
            return result
        identity, saved = Identity(format, True), self.reader.saved
        stored = StoredFile(task.path, task.file, task.is_stream, self.settings, identity, saved)
        if format and format.is_binary and not self._skips(format):
            content = self.reader.content()
            if foreign := foreign_text(content[:HEAD_BYTES]):
                stored.identity = Identity(format, False, foreign)
            else:
                stored.content = content
        else:
            head, chunks = self.reader.text(self.settings.max_line_bytes)
            stored.identity = identify(task.path, forced, self.reader.signature, head)
            format = stored.identity.format
            if self._skips(format):
                return result
            stored.is_blank = not head.strip() and self.reader.is_all_in_head
            if format and stored.identity.fits and not stored.is_blank:
                stored.context = result.context = format.first_context(head)
                self._check_text(format, chunks, stored.context)
            elif stored.is_blank and self.reader.damage:
                result.lines = head.count(b"\n")
        self._check_reading(stored)
        return result

    def _skips(self, format: Format[Any] | None) -> bool:
        if self.task.may_skip and not (format and self.task.format in (None, format.name)):
            self.result.skipped = f"not {self.task.format or 'in a known format'}"
        return self.result.skipped is not None

    def _check_text(self, format: Format[Any], chunks: Iterator[bytes], context: Any) -> None:
        settings, number = self.settings, registry.formats().index(format)
        ignored, wants_fixes = self.ignored, self.on_fixes is not None

        def job(raw: RawBatch) -> BatchJob:
            here = self.suppressions.read(raw)
            is_verbatim = self.reader.saved.is_verbatim and raw.ending is Ending.MORE
            is_verbatim &= not self.task.is_stream
            return BatchJob(
                number,
                raw,
                {} if settings.ignore_suppressions else here,
                settings,
                self.task.path,
                self.task.file,
                wants_fixes,
                is_verbatim,
            )

        file_rules = active_rules(format, settings, Stage.FILE)
        states: list[FileRule[Any]] = [rule.check(settings) for rule in file_rules]
        batches = cut_into_batches(
            chunks, format.cut, context, settings.batch_bytes, self.reader.ending
        )
        for done, outcome in self.map_batches(map(job, batches)):
            if done.raw.first_line == 1 and len(done.raw.data) <= _LARGEST_KEPT_BATCH:
                self.first_batch = done.raw
            self.result.lines += done.raw.lines
            self.result.blocks += outcome.blocks
            self.findings.merge(outcome.findings)
            self.findings.open_line, self.possible_cut = (
                outcome.findings.open_line,
                outcome.possible_cut,
            )
            for rule, state in zip(file_rules, states, strict=True):
                self.findings.add(rule, state.add(outcome.summaries[rule.code]), ignored)
            self._pass_on_fixes()
            del done  # a huge block must be gone before the next one is read
        for rule, state in zip(file_rules, states, strict=True):
            self.findings.add(rule, state.finish(not self.reader.damage), ignored)

    def _check_reading(self, stored: StoredFile) -> None:
        result, findings, (format, fits, _) = self.result, self.findings, stored.identity
        stored.damage, stored.lines = self.reader.damage, result.lines
        stored.faulty_suppressions = self.suppressions.faults
        cuts = [finding.place.line for some in findings.truncations.values() for finding in some]
        stored.possible_cut = None if findings.open_line in cuts else self.possible_cut
        for rule in active_rules(format, self.settings, Stage.STORED):
            if fits or rule.owner is GENERAL:
                findings.add(rule, rule.check(stored), self.ignored)
        self._pass_on_fixes()
        if not self.settings.ignore_suppressions:
            self._apply_suppressions(format)
        rules = registry.rules()
        result.format = format.name if format else None
        result.is_damaged = any(rules[code].always for code in findings.counts) or any(
            rules[code].severity is Severity.ERROR for code in findings.truncations
        )
        if format and fits and stored.file and not self.task.is_stream:
            result.has_offsets = format.has_offsets
            result.companions = format.companions(stored.file)
        result.enter(findings, self.settings, self._find_excerpt)
        result.diagnostics = list(map(self._finished, result.diagnostics))

    def _apply_suppressions(self, format: Format[Any] | None) -> None:
        self.result.ignored_codes = self.suppressions.whole_file
        for code in self.suppressions.whole_file:
            if not registry.rules()[code].always:
                self.findings.suppress_everywhere(code)
        if not self.reader.damage:
            for rule in active_rules(format, self.settings, Stage.SUPPRESSIONS):
                used = self.suppressions.with_their_use(
                    self.findings.suppressed_at, self.settings.rules
                )
                self.findings.add(rule, rule.check(used), {})

    def _finished(self, diagnostic: Diagnostic) -> Diagnostic:
        """With what is known only at the end of the file."""
        if diagnostic.fix:
            return replace(diagnostic, fix=self.suppressions.kept_attached(diagnostic.fix))
        return diagnostic

    def _pass_on_fixes(self) -> None:
        if self.on_fixes and self.findings.fixes:
            attached = self.suppressions.kept_attached
            self.on_fixes([(code, attached(fix)) for code, fix in self.findings.fixes])
            self.findings.fixes = []

    def _find_excerpt(self, place: Place) -> Excerpt | None:
        """File rules may keep a bare place. In a small file, its line is still at hand."""
        if self.first_batch is None or place.column == place.end_column:
            return None
        self.first_text = self.first_text or Text(self.first_batch.data)
        return self.first_text.excerpt_at(place.line, place.column)
