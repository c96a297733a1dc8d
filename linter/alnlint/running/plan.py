"""From the paths of a run to the list of its files."""

import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from alnlint.checking.identify import FormatChoice
from alnlint.checking.result import FileResult
from alnlint.checking.task import Task
from alnlint.config.resolver import Resolver
from alnlint.errors import describe_os_error
from alnlint.reading.manifest import Manifest, file_key, is_manifest, read_manifest
from alnlint.reading.source import FileSource, Source, StandardInput

if TYPE_CHECKING:
    from alnlint.framework.sets import CountedSet

STANDARD_INPUT = "-"
CACHE_ENTRIES = "alnlint-cache-entries"  # the one folder that alnlint makes in that of --cache


@dataclass(eq=False, repr=False)
class FolderPlan:
    """What a run has found in one folder."""

    path: str | None = None  # None for a file that was named by itself
    files: list[str] = field(default_factory=list)
    excluded: list[str] = field(default_factory=list)
    manifests: list[Manifest] = field(default_factory=list)


class Plan:
    def __init__(
        self,
        paths: Sequence[str],
        resolver: Resolver,
        format: str | None = None,
        stdin_name: str | None = None,
        skip_unknown: bool = False,
    ) -> None:
        self.resolver, self._format = resolver, format
        self.paths = paths
        self.tasks: list[Task] = []
        self.passed_over: list[FileResult] = []  # skipped or failed, without being read
        self.folders: list[FolderPlan] = []
        self.remarks: list[str] = []  # clauses for the summary; the run adds to them as it goes
        self.only_counts = False  # no set is judged
        self.sets: list[CountedSet] = []  # once the run is over, if it counts
        self.roots = [path for path in paths if path != STANDARD_INPUT and os.path.isdir(path)]
        self._seen: set[str] = set()
        self._walked: set[str] = set()
        self._named = {file_key(path) for path in paths if not skip_unknown}
        roots = set(self.roots)
        for path in dict.fromkeys(paths):
            if path == STANDARD_INPUT:
                self._add_stream(stdin_name, skip_unknown)
            elif path in roots:
                self._walk(path)
            else:
                self.folders.append(FolderPlan())
                self._add_file(path, self.folders[-1])
        # By `file_key`: each listed file's algorithms, and the files in a folder's manifest.
        self.listed: dict[str, frozenset[str]] = {}
        self.covered: set[str] = set()
        self.sums_in_archives: dict[str, dict[str, str]] = {}
        self._note_listed(manifest for folder in self.folders for manifest in folder.manifests)
        if self.listed:
            self.tasks = [
                task._replace(algorithms=self.listed.get(file_key(task.source.file), frozenset()))
                if task.source.file
                else task
                for task in self.tasks
            ]

    def note_archive(self, result: FileResult) -> None:
        """An archive is one of the run's folders. That shows only as its results come in."""
        if result.archive and result.archive not in self.roots[-1:]:
            self.roots.append(result.archive)
        contents, result.contents = result.contents, None
        if not contents:
            return
        inside = defaultdict(FolderPlan, {path: FolderPlan() for path in contents.folders})
        for path in sorted(contents.files):
            inside[os.path.dirname(path)].files.append(path)
        for path in sorted(contents.unread):
            inside[os.path.dirname(path)].excluded.append(path)
        for manifest in contents.manifests:
            inside[os.path.dirname(manifest.path)].manifests.append(manifest)
        self._note_listed(contents.manifests)
        self.sums_in_archives |= contents.checksums
        if file_key(result.path) in self.listed and not contents.manifests:
            self.listed |= dict.fromkeys(contents.checksums, frozenset())  # its sum covers them
        for around in self.folders:
            # Where no manifest should list the archive, its members are the data files.
            if not around.manifests and result.path in around.files:
                around.files.remove(result.path)
                around.excluded.append(result.path)
        self.folders += [replace(inside[path], path=path) for path in sorted(inside)]

    def _note_listed(self, manifests: Iterable[Manifest]) -> None:
        for manifest in manifests:
            for entry in manifest.entries:
                self.listed[entry.key] = self.listed.get(entry.key, frozenset()) | {entry.algorithm}
            if manifest.covers_folder:
                self.covered.update(entry.key for entry in manifest.entries)

    def _add_task(self, source: Source, may_skip: bool) -> None:
        resolver, file = self.resolver, Path(source.path)
        choice, options = FormatChoice(self._format, may_skip), resolver.path_options(file)
        self.tasks.append(Task(source, resolver.settings_for(file), choice, path_options=options))

    def is_new(self, key: str) -> bool:
        """True the first time that a file is asked about. It goes by its `file_key`."""
        is_new = key not in self._seen
        self._seen.add(key)
        return is_new

    def _add_stream(self, name: str | None, may_skip: bool) -> None:
        shown = name or STANDARD_INPUT
        if name and self.resolver.excludes(Path(name)):
            self.passed_over.append(FileResult(name, skipped="excluded"))
        else:
            file = Path(name) if name and Path(name).parent.is_dir() else None
            self._add_task(StandardInput(shown, file), may_skip)

    def _add_file(self, path: str, folder: FolderPlan) -> None:
        if not self.is_new(key := file_key(path)):
            return
        source = FileSource.at(path)
        if self.resolver.excludes(source.file):
            folder.excluded.append(path)
            self.passed_over.append(FileResult(path, skipped="excluded"))
        elif is_manifest(path):
            try:
                if manifest := read_manifest(path):
                    folder.manifests.append(manifest)
                else:
                    self.passed_over.append(FileResult(path, skipped="not in a known format"))
            except OSError as error:
                self.passed_over.append(FileResult(path, failure=describe_os_error(error)))
        else:
            folder.files.append(path)
            self._add_task(source, may_skip=key not in self._named)

    def _walk(self, root: str) -> None:
        pending = [root]
        while pending:
            path = pending.pop()
            if os.path.realpath(path) in self._walked:  # links can form a circle
                continue
            self._walked.add(os.path.realpath(path))
            try:
                names = sorted(os.listdir(path))
            except OSError as error:
                self.passed_over.append(FileResult(path, failure=describe_os_error(error)))
                continue
            self.folders.append(folder := FolderPlan(path))
            children = [name if path == os.curdir else os.path.join(path, name) for name in names]
            pending += reversed([child for child in children if self._visit(child, folder)])

    def _visit(self, path: str, folder: FolderPlan) -> bool:
        """Adds a file, and says whether the path is a folder to walk."""
        reason = None
        if _is_cache(path):  # it is not counted as skipped, or a report would differ for it
            return False
        if os.path.basename(path).startswith("."):
            reason = "hidden"
        elif os.path.isdir(path):
            if not self.resolver.excludes(Path(path), is_folder=True):
                return True
            folder.excluded.append(path)
            reason = "excluded"
        elif os.path.isfile(path):
            self._add_file(path, folder)
        elif not os.path.exists(path):
            # It is a dead link, or its folder cannot be entered. Any data might be behind it.
            if not self.resolver.excludes(Path(path), is_folder=True):
                self._add_file(path, folder)  # which fails when it is opened
                return False
            folder.excluded.append(path)
            reason = "excluded"
        else:
            reason = "not a regular file"
        if reason:
            self.passed_over.append(FileResult(path, skipped=reason))
        return False


def _is_cache(path: str) -> bool:
    """Whether it is the folder of a cache's entries, or a hidden one with nothing else."""
    name = os.path.basename(path)
    with suppress(OSError):
        return name == CACHE_ENTRIES or (name[0] == "." and os.listdir(path) == [CACHE_ENTRIES])
    return False


def companion_tasks(result: FileResult, resolver: Resolver) -> list[Task]:
    return [
        Task(
            FileSource(FileSource.at(result.path).path_of(file), file), resolver.settings_for(file)
        )
        for file in result.companions
        if not resolver.excludes(file)
    ]
