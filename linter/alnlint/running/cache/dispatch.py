"""Takes a file's results from the cache, or has the file checked and keeps them."""

import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, TypeVar

import alnlint.framework.picture  # noqa: F401 (PlainData must know its classes)
from alnlint.checking.result import FileResult
from alnlint.checking.task import Task
from alnlint.errors import describe_os_error
from alnlint.framework import registry
from alnlint.running.cache.entries import Entries
from alnlint.running.cache.keys import Key, Keys, packages_of_code
from alnlint.running.cache.plain_data import NotPlainError, PlainData
from alnlint.running.dispatch import Dispatcher
from alnlint.running.progress import Progress
from alnlint.running.workers import Workers

Value = TypeVar("Value")


def _of_one_task(results: Iterator[FileResult]) -> Iterator[FileResult]:
    """Those of an archive's members, if any, and then the file's own."""
    for result in results:
        is_last = not result.archive
        yield result
        if is_last:
            return


class CachingDispatcher(Dispatcher):
    """Only this process touches the cache, so workers need not reach its folder."""

    def __init__(self, workers: Workers | None, progress: Progress, folder: Path) -> None:
        super().__init__(workers, progress)
        self._folder, self._entries = folder, Entries(folder)
        registry.rules()  # it imports the classes of contexts and facts, for PlainData
        self._plain = PlainData(packages_of_code())
        self._keys = Keys(self._plain)
        self._keys_at_start: dict[int, Key | None] = {}  # by the `id` of a task with a worker

    def check_all(self, tasks: Sequence[Task]) -> Iterator[FileResult]:
        if not self.workers:
            yield from super().check_all(tasks)
            return
        keys = [self._keys.of_task(task) for task in tasks]
        have_entry = [key and self._entries.state_of(key.name) in key.states for key in keys]
        missing = [task for task, has in zip(tasks, have_entry, strict=True) if not has]
        checked = super().check_all(missing)
        for task, has_entry in zip(tasks, have_entry, strict=True):
            yield from self.check_here(task) if has_entry else _of_one_task(checked)
        next(checked, None)

    def check_here(self, task: Task) -> Iterator[FileResult]:
        key = self._keys.of_task(task)
        if (results := self._load(key, FileResult)) is None:
            yield from self._keeping(task, key, super().check_here(task))
            return
        self.progress.leave_out(task.source.size or 0)
        for result in results:
            result.is_cached = True
            yield result

    def note_submitted(self, bundle: Sequence[Task]) -> None:
        self._keys_at_start |= {id(task): self._keys.of_task(task) for task in bundle}

    def note_finished(self, bundle: Sequence[Task], results: list[FileResult]) -> None:
        remaining = iter(results)
        for task in bundle:
            list(self._keeping(task, self._keys_at_start.pop(id(task)), _of_one_task(remaining)))

    def checksums_of(self, path: str, algorithms: frozenset[str]) -> dict[str, str]:
        key = self._keys.of_checksums(path, algorithms)
        if kept := self._load(key, dict):
            return dict(kept[0])
        sums = super().checksums_of(path, algorithms)
        if key.is_settled and key == self._keys.of_checksums(path, algorithms):
            self._store(key.name, key.state, [self._line(sums)])
        return sums

    def close(self) -> None:
        self._entries.prune()

    def _keeping(
        self, task: Task, key: Key | None, results: Iterable[FileResult]
    ) -> Iterator[FileResult]:
        """Each is written down before it is passed on, since the rules across files change it."""
        lines: list[str] = []
        is_wanted = bool(key and key.is_settled)
        for result in results:
            is_wanted &= not result.failure  # its cause may pass
            try:
                lines += [self._line(result)] if is_wanted else []
            except NotPlainError as error:
                self.notices[f"{result.format} files cannot be cached: {error}"] = None
                is_wanted = False
            if key and is_wanted and not result.archive and key == self._keys.of_task(task):
                may_be_archive = result.format in (None, "tar")
                self._store(key.name, key.archive_state if may_be_archive else key.state, lines)
            yield result

    def _line(self, value: Any) -> str:
        return json.dumps(self._plain.encode(value), separators=(",", ":")) + "\n"

    def _store(self, name: str, state: str, lines: list[str]) -> None:
        try:
            self._entries.write(name, state, "".join(lines).encode())
        except OSError as error:
            reason = describe_os_error(error)
            self.notices[f"cannot write to the cache {self._folder}: {reason}"] = None

    def _load(self, key: Key | None, kind: type[Value]) -> list[Value] | None:
        body = self._entries.read(key.name, key.states) if key else None
        if not body:
            return None
        try:
            values = [self._plain.decode(json.loads(line)) for line in body.splitlines()]
        except Exception:  # whatever is wrong with an entry, it is just a miss
            return None
        return values if all(isinstance(value, kind) for value in values) else None
