"""Checks one file from its first byte to its result. `check_file` is the way in.

The steps are: identify the file, check its text, check it as it is stored, and fill in the result.
"""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any, NamedTuple

from alnlint.checking.batch_job import active_rules
from alnlint.checking.first_batch import FirstBatch
from alnlint.checking.illustrator import Illustrator
from alnlint.checking.known import LineHashes, needs_fingerprints, take_out_known
from alnlint.checking.ledger import Ledger
from alnlint.checking.listener import ChecksumListener, Listener
from alnlint.checking.result import FileResult
from alnlint.checking.task import IN_THIS_PROCESS, Mappers, Task
from alnlint.checking.text_check import TextCheck
from alnlint.diagnostics import Severity
from alnlint.framework import registry
from alnlint.framework.format import Format, Identity
from alnlint.framework.rule import GENERAL, Stage
from alnlint.framework.stored_file import StoredFile
from alnlint.reading.foreign import foreign_text
from alnlint.reading.reader import HEAD_BYTES, Reader


def check_file(
    task: Task, listeners: Sequence[Listener] = (), mappers: Mappers = IN_THIS_PROCESS
) -> FileResult:
    """Raises OSError if reading fails."""
    with open_check(task, listeners) as check:
        check.check_content(mappers)
    return check.result


@contextmanager
def open_check(task: Task, listeners: Sequence[Listener] = ()) -> Iterator["FileCheck"]:
    """Its result is complete once this is left."""
    first_batch, hashes = FirstBatch(), LineHashes()
    listeners = [first_batch, *listeners]
    if task.algorithms:
        listeners.append(ChecksumListener(task.algorithms))
    if task.is_illustrated:
        listeners.append(Illustrator(task, first_batch))
    if task.settings.is_counted:
        from alnlint.checking.counter import CountListener

        listeners.append(CountListener(task))
    if needs_fingerprints(task.settings):
        listeners.append(hashes)
    with task.source.open() as stream, closing(hashes):
        reader = Reader(stream, [listener.note_stored for listener in listeners])
        result = FileResult(task.path, saved=reader.saved)
        ledger = Ledger(task, listeners)
        yield FileCheck(task, reader, listeners, first_batch, hashes, ledger, result)
        for listener in listeners:
            listener.end_text()
        if task.algorithms:
            reader.skip_rest()
        result.stored_bytes = reader.stored_bytes
        for listener in listeners:
            listener.finish(result)


class FileCheck(NamedTuple):
    """The check of one open file."""

    task: Task
    reader: Reader
    listeners: Sequence[Listener]
    first_batch: FirstBatch
    hashes: LineHashes
    ledger: Ledger
    result: FileResult

    def check_content(self, mappers: Mappers) -> None:
        named = self.task.format.expected(self.task.path)
        stored = self._read_binary(named) if named and named.is_binary else self._read_text(mappers)
        if stored:
            self.check_stored(stored)

    def stored_file(self, identity: Identity) -> StoredFile:
        return StoredFile(self.task.source, self.task.settings, identity, self.reader.saved)

    def _is_skipped(self, format: Format[Any] | None, head: bytes = b"") -> bool:
        self.result.skipped = self.task.format.reason_to_skip(self.task.source, format, head)
        return bool(self.result.skipped)

    def _read_binary(self, format: Format[Any]) -> StoredFile | None:
        if self._is_skipped(format):
            return None
        content = self.reader.content()
        foreign = foreign_text(content[:HEAD_BYTES])
        stored = self.stored_file(Identity(format, fits=not foreign, instead=foreign))
        stored.content = content
        return stored

    def _read_text(self, mappers: Mappers) -> StoredFile | None:
        task, reader, result = self.task, self.reader, self.result
        head, chunks = reader.text(task.settings.max_line_bytes)
        identity = task.format.identify(task.path, reader.signature, head)
        if self._is_skipped(identity.format, head):
            return None
        stored = self.stored_file(identity)
        stored.is_blank = not head.strip() and reader.is_all_in_head
        if identity.format and identity.fits and not stored.is_blank:
            species = task.settings.reference_species
            stored.context = result.context = identity.format.context_for(head, species)
            text = TextCheck(task, identity.format, reader, self.ledger, self.listeners)
            text.run(chunks, stored.context, mappers)
            result.lines, result.blocks, result.facts = text.lines, text.blocks, text.facts
            findings = self.ledger.findings
            cuts = [found.place.line for some in findings.truncations.values() for found in some]
            stored.possible_cut = None if findings.open_line in cuts else text.possible_cut
        elif stored.is_blank and reader.damage:
            result.lines = head.count(b"\n")
        return stored

    def check_stored(self, stored: StoredFile) -> None:
        """The last step: runs the rules about the file as a whole, and fills in the result."""
        ledger, (format, fits, _) = self.ledger, stored.identity
        stored.damage, stored.lines = self.reader.damage, self.result.lines
        stored.faulty_suppressions = ledger.suppressions.faults
        for rule in active_rules(format, self.task.settings, Stage.STORED):
            if fits or rule.owner is GENERAL:
                ledger.add(rule, rule.check(stored))
        ledger.pass_on_fixes()
        self.result.ignored_codes = ledger.close(format, is_all_read=not stored.damage)
        self._fill_in_result(stored.identity)

    def _fill_in_result(self, identity: Identity) -> None:
        result, findings, rule = self.result, self.ledger.findings, registry.find_rule
        format, source = identity.format, self.task.source
        result.format = format.name if format else None
        result.is_damaged = any(rule(code).always for code in findings.counts) or any(
            rule(code).severity is Severity.ERROR for code in findings.truncations
        )
        if format and identity.fits and source.file and source.stored_at:
            result.has_offsets = format.has_offsets
            result.companions = format.companions(source.file)
        take_out_known(findings, self.task.settings, self.hashes.fingerprint, result)
        result.enter(findings, self.task.settings, self.first_batch.find_excerpt)
        result.diagnostics = list(map(self.ledger.with_attached_fix, result.diagnostics))
