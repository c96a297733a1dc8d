"""Checks one file from its first byte to its result. `check_file` is the way in."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from alnlint.checking.batch_job import BatchJob, BatchResult, active_rules, run_batch
from alnlint.checking.collector import FindingCollector
from alnlint.checking.identify import FormatChoice
from alnlint.checking.illustrator import Illustrator
from alnlint.checking.progress_meter import ProgressMeter
from alnlint.checking.result import FileResult
from alnlint.checking.stretch_job import StretchMapper, stretch_jobs
from alnlint.checking.suppressions import Suppressions
from alnlint.diagnostics import Diagnostic, Excerpt, Fix, Severity
from alnlint.findings import CodedFixes, Place
from alnlint.framework import registry
from alnlint.framework.format import Format, Identity
from alnlint.framework.rule import GENERAL, FileRule, Rule, Stage
from alnlint.framework.settings import Settings
from alnlint.framework.stored_file import StoredFile
from alnlint.reading.batches import Ending, RawBatch
from alnlint.reading.checksums import Checksums
from alnlint.reading.entries import can_be_entered
from alnlint.reading.foreign import foreign_text
from alnlint.reading.reader import HEAD_BYTES, Reader
from alnlint.reading.source import Source
from alnlint.reading.stretches import Stretches
from alnlint.scanning.text import Text

BatchMapper = Callable[[Iterable[BatchJob]], Iterator[tuple[BatchJob, BatchResult]]]
FixSink = Callable[[CodedFixes], None]
_LARGEST_KEPT_BATCH = 16 << 20


@dataclass(frozen=True)
class Task:
    """One file to check."""

    source: Source
    settings: Settings
    format: FormatChoice = FormatChoice()  # noqa: RUF009 (it is frozen)
    algorithms: frozenset[str] = frozenset()  # of the checksums that manifests give for it
    is_illustrated: bool = False  # a report wants histograms and pictures of its findings

    @property
    def path(self) -> str:
        return self.source.path


def map_here(jobs: Iterable[BatchJob]) -> Iterator[tuple[BatchJob, BatchResult]]:
    for job in jobs:
        yield job, run_batch(job)
        del job  # before the next batch is read


def check_file(
    task: Task,
    map_batches: BatchMapper = map_here,
    on_bytes: Callable[[int], None] | None = None,
    on_fixes: FixSink | None = None,
    map_stretches: StretchMapper | None = None,
) -> FileResult:
    """The two mappers decide where the work is done. Raises OSError if reading fails."""
    if task.algorithms or task.is_illustrated:  # these need every byte in this process
        map_stretches = None
    checksums, meter = Checksums(task.algorithms), ProgressMeter(on_bytes)
    with task.source.open() as stream:
        reader = Reader(stream, [checksums.update, meter.note_read])
        result = _FileCheck(task, reader, meter, map_batches, map_stretches, on_fixes).run()
        meter.end_checking()
        if task.algorithms:
            reader.skip_rest()
            result.checksums = checksums.by_algorithm()
    result.stored_bytes = reader.stored_bytes
    return result


class _FileCheck:
    def __init__(
        self,
        task: Task,
        reader: Reader,
        meter: ProgressMeter,
        map_batches: BatchMapper,
        map_stretches: StretchMapper | None,
        on_fixes: FixSink | None,
    ) -> None:
        self.source, self.settings, self.choice = task.source, task.settings, task.format
        self.reader, self.map_batches, self.on_fixes = reader, map_batches, on_fixes
        self.meter, self.map_stretches = meter, map_stretches
        self.file_rules: list[tuple[Rule, FileRule[Any]]] = []
        self.result = FileResult(task.path, saved=reader.saved)
        self.findings = FindingCollector(self.settings, on_fixes is not None, task.is_illustrated)
        self.is_illustrated = task.is_illustrated
        self.illustrator: Illustrator | None = None
        self.suppressions = Suppressions()
        self.ignored = {} if self.settings.ignore_suppressions else self.suppressions.by_line
        self.possible_cut: Place | None = None
        self.first_batch: RawBatch | None = None
        self.first_text: Text | None = None

    def run(self) -> FileResult:
        named = self.choice.expected(self.source.path)
        stored = self._read_binary(named) if named and named.is_binary else self._read_text()
        if stored:
            self._check_stored(stored)
            self._finish(stored.identity)
        return self.result

    def _stored_file(self, identity: Identity, head: bytes = b"") -> StoredFile | None:
        """None if the file is to be skipped."""
        self.result.skipped = self.choice.reason_to_skip(self.source, identity.format, head)
        if self.result.skipped:
            return None
        return StoredFile(self.source, self.settings, identity, self.reader.saved)

    def _read_binary(self, format: Format[Any]) -> StoredFile | None:
        if stored := self._stored_file(Identity(format, fits=True)):
            stored.content = self.reader.content()
            if foreign := foreign_text(stored.content[:HEAD_BYTES]):
                stored.identity = Identity(format, fits=False, instead=foreign)
        return stored

    def _read_text(self) -> StoredFile | None:
        head, chunks = self.reader.text(self.settings.max_line_bytes)
        identity = self.choice.identify(self.source.path, self.reader.signature, head)
        if stored := self._stored_file(identity, head):
            stored.is_blank = not head.strip() and self.reader.is_all_in_head
            if identity.format and identity.fits and not stored.is_blank:
                stored.context = self.result.context = identity.format.first_context(head)
                self._check_text(identity.format, chunks, stored.context)
            elif stored.is_blank and self.reader.damage:
                self.result.lines = head.count(b"\n")
        return stored

    def _job(self, format: Format[Any], raw: RawBatch) -> BatchJob:
        ignored = self.suppressions.read(raw)
        return BatchJob(
            format=format,
            raw=raw,
            ignored={} if self.settings.ignore_suppressions else ignored,
            settings=self.settings,
            source=self.source,
            wants_fixes=self.on_fixes is not None,
            is_verbatim=self.reader.saved.is_verbatim and raw.ending is Ending.MORE,
            is_illustrated=self.is_illustrated,
        )

    def _check_text(self, format: Format[Any], chunks: Iterator[bytes], context: Any) -> None:
        settings, findings, reader = self.settings, self.findings, self.reader
        rules = active_rules(format, settings, Stage.FILE)
        self.file_rules = [(rule, rule.check(settings)) for rule in rules]
        if self.is_illustrated:
            self.illustrator = Illustrator(format, settings, self.source, context, findings)
        stretches = Stretches(
            self.meter.measuring(chunks),
            cut=format.cut_between_sound_lines,
            scale=format.batch_scale,
            context=context,
            restart=format.restart(context),
            batch_bytes=settings.batch_bytes,
            ending=reader.ending,
        )
        if self.map_stretches and stretches.restart and can_be_entered(reader.saved.codec):
            self._check_batches(format, stretches.batches_of_stretch())
            self._hand_out(format, stretches, self.map_stretches)
        self._check_batches(format, stretches.remaining_batches())
        for rule, state in self.file_rules:
            findings.add(rule, state.finish(not reader.damage), self.ignored)
            if not reader.damage and (facts := state.facts()) is not None:
                self.result.facts[rule.code] = facts

    def _check_batches(self, format: Format[Any], batches: Iterator[RawBatch]) -> None:
        for job, outcome in self.map_batches(map(partial(self._job, format), batches)):
            if job.raw.first_line == 1 and len(job.raw.data) <= _LARGEST_KEPT_BATCH:
                self.first_batch = job.raw
            self._enter(outcome, job.raw.lines)
            if self.illustrator:
                self.illustrator.add(job.raw)
            self.meter.note_checked(job.raw.offset + len(job.raw.data))
            del job, outcome  # a huge block must be gone before the next one is read

    def _hand_out(self, format: Format[Any], stretches: Stretches, mapper: StretchMapper) -> None:
        """Has workers read and check as many of the remaining stretches as they will."""
        saved, offset, line = self.reader.saved, stretches.offset, stretches.line
        if stretches.is_at_end or not saved.is_unconverted or line in self.suppressions.by_line:
            return
        template = self._job(format, RawBatch(b"", offset, line, 0, None, Ending.MORE))
        with closing(mapper(stretch_jobs(template, stretches, saved.codec), line)) as results:
            for job, (batches, saved_at_end) in results:
                if batches and (batches[0].offset, batches[0].first_line) != (offset, line):
                    break
                for batch in batches:
                    self._enter(batch.result, batch.lines)
                    offset, line = offset + batch.length, line + batch.lines
                self.meter.note_checked_by_others(job.entry.stored_offset)
                if saved_at_end:
                    self.reader.note_read_by_others(job.size_and_time[0], saved_at_end)
                    self.meter.note_checked_by_others(self.reader.stored_bytes)
                    stretches.is_at_end = True
                    return
        stretches.skip_to(offset, line)

    def _enter(self, outcome: BatchResult, lines: int) -> None:
        """For each batch, in order."""
        findings = self.findings
        self.result.lines += lines
        self.result.blocks += outcome.blocks
        findings.merge(outcome.findings)
        findings.open_line = outcome.findings.open_line
        self.possible_cut = outcome.possible_cut
        for rule, state in self.file_rules:
            findings.add(rule, state.add(outcome.summaries[rule.code]), self.ignored)
        self._pass_on_fixes()

    def _check_stored(self, stored: StoredFile) -> None:
        findings, (format, fits, _) = self.findings, stored.identity
        stored.damage, stored.lines = self.reader.damage, self.result.lines
        stored.faulty_suppressions = self.suppressions.faults
        cuts = [finding.place.line for some in findings.truncations.values() for finding in some]
        stored.possible_cut = None if findings.open_line in cuts else self.possible_cut
        for rule in active_rules(format, self.settings, Stage.STORED):
            if fits or rule.owner is GENERAL:
                findings.add(rule, rule.check(stored), self.ignored)
        self._pass_on_fixes()
        if not self.settings.ignore_suppressions:
            self._apply_suppressions(format)

    def _finish(self, identity: Identity) -> None:
        result, findings, rules = self.result, self.findings, registry.rules()
        format = identity.format
        result.format = format.name if format else None
        result.is_damaged = any(rules[code].always for code in findings.counts) or any(
            rules[code].severity is Severity.ERROR for code in findings.truncations
        )
        if format and identity.fits and self.source.file and self.source.stored_at:
            result.has_offsets = format.has_offsets
            result.companions = format.companions(self.source.file)
        result.enter(findings, self.settings, self._find_excerpt)
        result.diagnostics = list(map(self._with_attached_fix, result.diagnostics))
        if self.illustrator:
            result.pictures = self.illustrator.finish(self.first_batch)

    def _apply_suppressions(self, format: Format[Any] | None) -> None:
        self.result.ignored_codes = self.suppressions.whole_file
        self.findings.suppress_everywhere(
            {code for code in self.suppressions.whole_file if not registry.rules()[code].always}
        )
        if not self.reader.damage:
            for rule in active_rules(format, self.settings, Stage.SUPPRESSIONS):
                used = self.suppressions.with_their_use(
                    self.findings.suppressed_at, self.settings.rules
                )
                self.findings.add(rule, rule.check(used), {})

    def _with_attached_fix(self, diagnostic: Diagnostic) -> Diagnostic:
        """Only at the end of the file are all its suppression comments known."""
        if diagnostic.fix:
            return replace(diagnostic, fix=self.suppressions.kept_attached(diagnostic.fix))
        return diagnostic

    def _pass_on_fixes(self) -> None:
        if self.on_fixes and self.findings.fixes:
            attached = self.suppressions.kept_attached
            self.on_fixes(
                [
                    (code, attached(fix) if isinstance(fix, Fix) else fix)
                    for code, fix in self.findings.fixes
                ]
            )
            self.findings.fixes = []

    def _find_excerpt(self, place: Place) -> Excerpt | None:
        """File rules may keep a bare place. In a small file, its line is still at hand."""
        if self.first_batch is None or place.column == place.end_column:
            return None
        self.first_text = self.first_text or Text(self.first_batch.data)
        return self.first_text.excerpt_at(place.line, place.column)
