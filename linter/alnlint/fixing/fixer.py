"""Fixes one file: check, rewrite into a draft, check the draft, and only then replace."""

import os
import stat
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, nullcontext
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple, TextIO

from alnlint.checking.checker import check_file
from alnlint.checking.file_or_archive import is_archive
from alnlint.checking.listener import FixListener
from alnlint.checking.progress_meter import ProgressMeter
from alnlint.checking.result import FileResult
from alnlint.checking.task import Mappers, Task
from alnlint.drafts import Draft
from alnlint.errors import RunError, describe_os_error
from alnlint.fixing import diff, stale_files
from alnlint.fixing.edit_store import EditStore
from alnlint.fixing.packing import pack
from alnlint.fixing.rewrite import changes
from alnlint.framework import registry
from alnlint.framework.settings import Fixing
from alnlint.reading.reader import Reader
from alnlint.reading.source import FileSource
from alnlint.reading.unchanged import version_of
from alnlint.running.dispatch import Dispatcher
from alnlint.running.jobs import or_failure
from alnlint.running.progress import Progress
from alnlint.wording import decode, escape, plural, without_ci_commands

_MOST_PASSES = 10


class _Outcome(NamedTuple):
    before: FileResult
    after: FileResult
    draft: Draft | None
    fixed: int
    diff: TextIO | None


@dataclass
class FileFixer:
    unsafe: bool
    preview: TextIO | None  # where diffs go, if files are to be left alone
    tell: Callable[[str], None]
    dispatcher: Dispatcher
    _manifests: stale_files.ManifestLookup = field(default_factory=stale_files.ManifestLookup)

    @property
    def progress(self) -> Progress:
        return self.dispatcher.progress

    def fix(self, task: Task) -> Iterator[FileResult]:
        """The file's result, and a failure as well if its fixes had to be refused."""
        return or_failure(task, self._results(task))

    def _results(self, task: Task) -> Iterator[FileResult]:
        if _is_archive(task):
            for result in self.dispatcher.check_here(task):
                yield result
            if not (result.skipped or result.failure):
                self.tell(f"{task.path}: not fixed: archives are left alone; unpack it first")
            return
        file = Path(task.path)
        status = file.stat()
        if not file.is_file():
            raise RunError("only a regular file can be fixed")
        if not (obstacle := self._obstacle(task.path, status)):
            yield self._fix(task, file, status)
            return
        with closing(EditStore()) as edits:
            yield self._check(task, file, edits, self.unsafe, is_first=True)
            if edits.count():
                yield FileResult(task.path, failure=f"not fixed: {obstacle}")

    def _obstacle(self, path: str, status: os.stat_result) -> str | None:
        if not self.preview and not _may_write(Path(path), status):
            return "it is read-only"
        # A fix would replace the evidence, and pass for the reason why the sum is wrong.
        if manifest := self._manifests.failed_by(path):
            return f"it does not have the checksum that {manifest} gives, so it may be damaged"
        return None

    def _fix(self, task: Task, file: Path, status: os.stat_result) -> FileResult:
        with ExitStack() as stack:
            outcome = self._converge(task, file, self.unsafe, stack, is_first=True)
            if self.unsafe and outcome.after.has_more_errors_than(outcome.before, task.settings):
                self.tell(f"{task.path}: unsafe fixes were left out: they would add errors")
                outcome = self._converge(task, file, False, stack, is_first=False)
            before, after, draft, fixed, shown = outcome
            if not draft:
                return before
            if after.has_more_errors_than(before, task.settings):
                self.tell(f"{task.path}: not fixed: the fixes would add errors")
                return before
            after.fixed = fixed
            if self.preview and shown:
                shown.seek(0)
                diff.copy_out(shown, self.preview)
                self.tell(f"{task.path}: would apply {plural(fixed, 'fix', 'fixes')}")
                before.fixed = fixed
                return before
            if version_of(file.stat()) != version_of(status):
                raise RunError("not fixed: the file changed in the meantime")
            draft.commit()
        self._tell_what_changed(task.path, fixed, status)
        return after

    def _converge(
        self, task: Task, file: Path, unsafe: bool, stack: ExitStack, is_first: bool
    ) -> _Outcome:
        shown = stack.enter_context(diff.temporary_text()) if self.preview else None
        folder = Path(tempfile.gettempdir()) if self.preview else file.resolve().parent
        draft: Draft | None = None
        before, fixed = None, 0
        for _ in range(_MOST_PASSES):
            source = draft.path if draft else file
            with closing(EditStore(str(folder))) as edits:
                result = self._check(task, source, edits, unsafe, is_first and not draft)
                before = before or result
                if not edits.count() or not self._may_rewrite(task, result, unsafe):
                    return _Outcome(before, result, draft, fixed, shown)
                try:
                    earlier, draft = draft, stack.enter_context(Draft(file, folder))
                    with self.progress.extra_pass("fixing", result.stored_bytes):
                        _write(task, source, result, edits, draft.path, shown, self.progress)
                except OSError as error:
                    raise RunError(f"not fixed: {describe_os_error(error)}") from None
                fixed += edits.count()
                if earlier:
                    earlier.discard()
        raise RunError("not fixed: the fixes do not converge, please report it")

    def _check(
        self, task: Task, content: Path, edits: EditStore, unsafe: bool, is_first: bool
    ) -> FileResult:
        source = FileSource(task.path, task.source.file or content, draft=content)
        progress, mappers = self.progress, Mappers(self.dispatcher.map_batches)

        def check(fixing: Fixing, is_first: bool) -> FileResult:
            own = replace(task, source=source, settings=replace(task.settings, fixing=fixing))
            listeners = [ProgressMeter(progress.advance), FixListener(edits.add)]
            with nullcontext() if is_first else progress.extra_pass("rechecking", source.size or 0):
                return check_file(own, listeners, mappers)

        result = check(Fixing(unsafe), is_first)
        # A comment at the very end of the file can still switch a rule off.
        if edits.count() and any(registry.find_rule(code).fix for code in result.ignored_codes):
            edits.clear()
            result = check(Fixing(unsafe, result.ignored_codes), is_first=False)
        return result

    def _may_rewrite(self, task: Task, result: FileResult, unsafe: bool) -> bool:
        if result.is_damaged:
            self.tell(f"{task.path}: not fixed: the file is damaged")
            return False
        if result.has_offsets and not unsafe and stale_files.indexes_of(task.path):
            self.tell(
                f"{task.path}: not fixed: its index would go stale; --unsafe-fixes rebuilds it"
            )
            return False
        return True

    def _tell_what_changed(self, path: str, fixed: int, status: os.stat_result) -> None:
        self.tell(f"{path}: applied {plural(fixed, 'fix', 'fixes')}")
        for manifest in self._manifests.listing(path):
            self.tell(f"{manifest} is now stale, since {path} has changed")
        for index in stale_files.files_made_from(path):
            self.tell(f"{index} was made before {path} changed, and may be stale")
        if os.stat(path).st_uid != status.st_uid:
            self.tell(f"{path}: it was another user's file, and is now yours")
        if status.st_nlink > 1:
            self.tell(f"{path}: its other hard links keep the old content")


def _is_archive(task: Task) -> bool:
    if not task.source.can_be_read_again:
        return False
    with task.source.open() as stream:
        return is_archive(task, Reader(stream))


def _may_write(file: Path, status: os.stat_result) -> bool:
    """Replacing a file needs only a writable folder, and root may write anything, so ask first."""
    has_write_bit = status.st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH)
    as_effective_user = os.access in os.supports_effective_ids
    return bool(has_write_bit) and os.access(file, os.W_OK, effective_ids=as_effective_user)


def _write(
    task: Task,
    source: Path,
    result: FileResult,
    edits: EditStore,
    target: Path,
    shown: TextIO | None,
    progress: Progress,
) -> None:
    saved = result.saved
    rebuild = next((fix.rebuild for fix in edits.whole_file if fix.rebuild), None)
    with open(source, "rb") as stream, open(target, "wb") as output:
        if rebuild:
            if shown:
                shown.write(without_ci_commands(f"{escape(task.path)} would be rebuilt\n"))
            output.writelines(pack([rebuild()], saved.codec))
            return
        to_plain = bool(edits.whole_file)
        reader = Reader(stream, [lambda chunk: progress.advance(len(chunk))])
        changed = changes(reader, saved, edits.tables(), to_plain)
        if shown:
            changed = diff.showing(changed, task.path, shown, saved.line_end == b"\r")
        encoding = None if to_plain else saved.wide_encoding
        encoded = (decode(c.new).encode(encoding) if encoding else c.new for c in changed)
        output.writelines(pack(encoded, saved.codec))
        output.truncate(output.tell() + saved.padding)  # the padding may be the sign of a cut
