"""Cuts a file's text into batches, has them checked, and enters their results in order."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import cache
from inspect import signature
from typing import Any

from alnlint.checking.batch_job import BatchJob, BatchResult, Measure, active_rules
from alnlint.checking.ledger import Ledger
from alnlint.checking.listener import Listener
from alnlint.checking.stretch_job import StretchMapper, stretch_jobs
from alnlint.checking.task import BatchMapper, Mappers, Task
from alnlint.findings import Place, as_many
from alnlint.framework.format import Format
from alnlint.framework.rule import Rule, Stage
from alnlint.reading.batches import Ending, RawBatch
from alnlint.reading.entries import can_be_entered
from alnlint.reading.reader import Reader
from alnlint.reading.stretches import Stretches


@cache
def _takes_settings(rule: Rule) -> bool:
    return bool(signature(rule.check).parameters)


class TextCheck:
    """`run` leaves the findings in the ledger, and all else in the public attributes."""

    def __init__(
        self,
        task: Task,
        format: Format[Any],
        reader: Reader,
        ledger: Ledger,
        listeners: Sequence[Listener],
    ) -> None:
        self._task, self._format, self._reader = task, format, reader
        self._ledger, self._listeners = ledger, listeners
        self._measures: dict[Listener, Measure] = {}
        rules = active_rules(format, task.settings, Stage.FILE)
        self._file_rules = {
            rule: rule.check(task.settings) if _takes_settings(rule) else rule.check()
            for rule in rules
        }
        self.lines = self.blocks = 0
        self.possible_cut: Place | None = None
        self.facts: dict[str, Any] = {}  # for each rule's Comparison, by code

    def run(self, chunks: Iterator[bytes], context: Any, mappers: Mappers) -> None:
        format, reader = self._format, self._reader
        for listener in self._listeners:
            listener.begin_text(format, context, self._ledger.findings)
            if measure := listener.measure():
                self._measures[listener] = measure
        stretches = Stretches(
            self._announced(chunks),
            cut=format.cut_between_sound_lines,
            scale=format.batch_scale,
            context=context,
            restart=format.restart(context),
            batch_bytes=self._task.settings.batch_bytes,
            ending=reader.ending,
        )
        if mappers.stretches and stretches.restart and self._may_be_read_by_others():
            self._check_batches(stretches.batches_of_stretch(), mappers.batches)
            self._hand_out(stretches, mappers.stretches)
        self._check_batches(stretches.remaining_batches(), mappers.batches)
        self._finish_file_rules()

    def _announced(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        for chunk in chunks:
            for listener in self._listeners:
                listener.note_text(chunk)
            yield chunk

    def _may_be_read_by_others(self) -> bool:
        is_needed_here = any(listener.needs_every_byte for listener in self._listeners)
        return can_be_entered(self._reader.saved.codec) and not is_needed_here

    def _job(self, raw: RawBatch) -> BatchJob:
        return BatchJob(
            format=self._format,
            raw=raw,
            ignored=self._ledger.read_comments(raw),
            settings=self._task.settings,
            source=self._task.source,
            wants_fixes=self._ledger.wants_fixes,
            is_verbatim=self._reader.saved.is_verbatim and raw.ending is Ending.MORE,
            is_illustrated=self._task.is_illustrated,
            measures=tuple(self._measures.values()),
            full_lists=self._ledger.findings.full_lists(),
        )

    def _check_batches(self, batches: Iterator[RawBatch], mapper: BatchMapper) -> None:
        for job, outcome in mapper(map(self._job, batches)):
            self._enter(outcome, job.raw.lines)
            for listener in self._listeners:
                listener.note_batch(job.raw)
            del job, outcome  # a huge block must be gone before the next one is read

    def _hand_out(self, stretches: Stretches, mapper: StretchMapper) -> None:
        """Has workers read and check as many of the remaining stretches as they will."""
        saved, offset, line = self._reader.saved, stretches.offset, stretches.line
        is_suppressed = line in self._ledger.suppressions.by_line
        if stretches.is_at_end or not saved.is_unconverted or is_suppressed:
            return
        template = self._job(RawBatch(b"", offset, line, 0, None, Ending.MORE))
        with closing(mapper(stretch_jobs(template, stretches, saved.codec), line)) as results:
            for job, (batches, saved_at_end) in results:
                if batches and (batches[0].offset, batches[0].first_line) != (offset, line):
                    break
                for batch in batches:
                    self._enter(batch.result, batch.lines)
                    offset, line = offset + batch.length, line + batch.lines
                reached = job.size_and_time[0] if saved_at_end else job.entry.stored_offset
                for listener in self._listeners:
                    listener.note_read_by_others(reached)
                if saved_at_end:
                    self._reader.note_read_by_others(reached, saved_at_end)
                    stretches.is_at_end = True
                    return
        stretches.skip_to(offset, line)

    def _enter(self, outcome: BatchResult, lines: int) -> None:
        """For each batch, in order."""
        ledger = self._ledger
        self.lines += lines
        self.blocks += outcome.blocks
        self.possible_cut = outcome.possible_cut
        ledger.findings.merge(outcome.findings)
        ledger.findings.open_line = outcome.findings.open_line
        for rule, state in self._file_rules.items():
            ledger.add(rule, as_many(state.add(outcome.summaries[rule.code]) or ()))
        for listener, value in zip(self._measures, outcome.measured, strict=True):
            listener.note_measured(value)
        ledger.pass_on_fixes()

    def _finish_file_rules(self) -> None:
        is_whole = not self._reader.damage
        for rule, state in self._file_rules.items():
            self._ledger.add(rule, as_many(state.finish(is_whole) or ()))
            if is_whole and (facts := state.facts()) is not None:
                self.facts[rule.code] = facts
