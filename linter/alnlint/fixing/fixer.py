"""Fixes one file: check, rewrite into a draft, check the draft, and only then replace."""

import os
import stat
import tempfile
from collections import Counter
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
from alnlint.fixing.drafting import Drafting
from alnlint.fixing.edit_store import EditStore
from alnlint.framework import registry
from alnlint.framework.settings import Fixing
from alnlint.reading.reader import Reader
from alnlint.reading.source import FileSource
from alnlint.reading.unchanged import version_of
from alnlint.running.dispatch import Dispatcher
from alnlint.running.jobs import or_failure
from alnlint.running.progress import Progress
from alnlint.wording import plural, series

_MOST_PASSES = 10


class _Check(NamedTuple):
    result: FileResult
    contents: Counter[str]  # counted only for unsafe fixes


@dataclass
class _Attempt:
    """One way to fix a file, and how far it has got."""

    unsafe: bool
    may_sort: bool
    diff: TextIO | None
    checks: list[_Check] = field(default_factory=list)  # of the file, and then of each draft
    draft: Draft | None = None
    fixed: int = 0
    is_sorted: bool = False
    why_not_sorted: str | None = None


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
            yield self._check(task, file, edits, self.unsafe, is_first=True).result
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
            attempt, adds_errors = self._attempt(task, file, stack)
            before, after = attempt.checks[0].result, attempt.checks[-1].result
            if self.unsafe and not attempt.unsafe:
                self.tell(f"{task.path}: unsafe fixes were left out: they would add errors")
            if adds_errors:
                self.tell(f"{task.path}: not fixed: the fixes would add errors")
            elif why := attempt.why_not_sorted if attempt.may_sort else "that would add errors":
                self.tell(f"{task.path}: not sorted: {why}")
            if adds_errors or not attempt.draft:
                return before
            if self.preview and attempt.diff:
                attempt.diff.seek(0)
                diff.copy_out(attempt.diff, self.preview)
                self.tell(f"{task.path}: {_work_done(attempt, 'would apply', 'remove')}")
                before.fixed = attempt.fixed
                return before
            if version_of(file.stat()) != version_of(status):
                raise RunError("not fixed: the file changed in the meantime")
            attempt.draft.commit()
        self.tell(f"{task.path}: {_work_done(attempt, 'applied', 'removed')}")
        self._tell_what_is_stale(task.path, status)
        after.fixed = attempt.fixed
        return after

    def _attempt(self, task: Task, file: Path, stack: ExitStack) -> tuple[_Attempt, bool]:
        """If the fixes add errors, leaves out the sorting, then the unsafe ones, and then both."""
        is_first = True
        for unsafe in (True, False) if self.unsafe else (False,):
            for may_sort in (True, False):
                stack.close()
                shown = stack.enter_context(diff.temporary_text()) if self.preview else None
                attempt = _Attempt(unsafe, may_sort, shown)
                self._converge(task, file, attempt, stack, is_first)
                before, after = attempt.checks[0].result, attempt.checks[-1].result
                if not after.has_more_errors_than(before, task.settings):
                    return attempt, False
                is_first = False
                if not attempt.is_sorted:
                    break
        return attempt, True

    def _converge(
        self, task: Task, file: Path, attempt: _Attempt, stack: ExitStack, is_first: bool
    ) -> None:
        folder = Path(tempfile.gettempdir()) if self.preview else file.resolve().parent
        for _ in range(_MOST_PASSES):
            source = attempt.draft.path if attempt.draft else file
            with closing(EditStore(str(folder))) as edits:
                check = self._check(
                    task, source, edits, attempt.unsafe, is_first and not attempt.draft
                )
                attempt.checks.append(check)
                if not attempt.may_sort:
                    edits.whole_file = {fix for fix in edits.whole_file if not fix.sort_keys}
                attempt.why_not_sorted, result = None, check.result
                if not edits.count() or not self._may_rewrite(task, result, attempt.unsafe):
                    return
                drafting = Drafting(
                    task.path, source, result.saved, edits, attempt.diff, self.progress.advance
                )
                try:
                    draft = stack.enter_context(Draft(file, folder))
                    with self.progress.extra_pass("fixing", result.stored_bytes):
                        fixed, is_sorted, attempt.why_not_sorted = drafting.write(draft.path)
                except OSError as error:
                    raise RunError(f"not fixed: {describe_os_error(error)}") from None
            if not fixed:
                return
            if attempt.draft:
                attempt.draft.discard()
            attempt.draft = draft
            attempt.fixed += fixed
            attempt.is_sorted |= is_sorted
        raise RunError("not fixed: the fixes do not converge, please report it")

    def _check(
        self, task: Task, content: Path, edits: EditStore, unsafe: bool, is_first: bool
    ) -> _Check:
        source = FileSource(task.path, task.source.file or content, draft=content)
        progress, mappers = self.progress, Mappers(self.dispatcher.map_batches)

        def check(fixing: Fixing, is_first: bool) -> _Check:
            own = task._replace(source=source, settings=replace(task.settings, fixing=fixing))
            listener = FixListener(edits.add, counts_contents=unsafe)
            with nullcontext() if is_first else progress.extra_pass("rechecking", source.size or 0):
                result = check_file(own, [ProgressMeter(progress.advance), listener], mappers)
            return _Check(result, listener.contents)

        found = check(Fixing(True, unsafe), is_first)
        # A comment at the very end of the file can still switch a rule off.
        ignored = found.result.ignored_codes
        if edits.count() and any(registry.find_rule(code).fix for code in ignored):
            edits.clear()
            found = check(Fixing(True, unsafe, ignored), is_first=False)
        return found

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

    def _tell_what_is_stale(self, path: str, status: os.stat_result) -> None:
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


def _work_done(attempt: _Attempt, applied: str, removed: str) -> str:
    words = f"{applied} {plural(attempt.fixed, 'fix', 'fixes')}"
    gone = attempt.checks[0].contents - attempt.checks[-1].contents
    counts = [plural(count, noun) for noun, count in gone.items()]
    return f"{words}, and {removed} {series(counts, 'and')}" if counts else words
