"""Checks a tar archive as if it were a folder. A member's path is ARCHIVE/MEMBER."""

from collections.abc import Generator, Iterator
from dataclasses import replace
from itertools import starmap
from pathlib import Path, PurePosixPath

from alnlint.checking.checker import FileCheck, check_file
from alnlint.checking.identify import expected_format
from alnlint.checking.result import ArchiveContents, FileResult, RuleCount
from alnlint.checking.task import Mappers, Task
from alnlint.errors import RunError
from alnlint.framework.format import Identity
from alnlint.reading.archive import Member, MemberSource, members
from alnlint.reading.damage import DamageError
from alnlint.reading.foreign import Foreign, has_archive_name
from alnlint.reading.manifest import algorithm_of, file_key, is_manifest, parse_manifest, read_text
from alnlint.reading.reader import Reader

_NOTHING_OF_OURS = "an archive with nothing to check"
# A manifest may come last, when the other members are gone. This is the sum that it most often has.
_USUAL_ALGORITHM = "md5"


class ArchiveCheck:
    def __init__(self, check: FileCheck, mappers: Mappers) -> None:
        self._check, self._task, self._mappers = check, check.task, mappers
        self._algorithms = {_USUAL_ALGORITHM}
        self._contents = ArchiveContents()
        self._manifests: dict[str, tuple[bytes, DamageError | None]] = {}  # by path
        self._links: dict[str, str] = {}  # from path to path

    def run(self) -> Iterator[FileResult]:
        """The members' results. The archive's own is left in the FileCheck."""
        check, identity = self._check, Identity(None, fits=True)
        for listener in check.listeners:
            listener.end_text()
        has_data = yield from self._check_members()
        if not has_data and not check.reader.damage:
            if self._task.format.may_skip or self._contents.has_excluded:
                check.result.skipped = _NOTHING_OF_OURS
                return
            identity = Identity(None, False, Foreign(_NOTHING_OF_OURS))
        check.check_stored(check.stored_file(identity))
        check.result.format = "tar"
        check.result.fixable.clear()
        # Of a damaged archive, the rules about folders would only say that members are missing.
        if has_data and not check.reader.damage:
            yield from self._read_manifests()
            check.result.contents = self._contents

    def _check_members(self) -> Generator[FileResult, None, bool]:
        """Returns whether any was ours. Until then, it is open whether the skipped ones count."""
        reader, has_data = self._check.reader, False
        skipped: list[tuple[str, str]] = []
        try:
            for member in members(reader.unpacked(), self._algorithms):
                name = PurePosixPath(member.name)
                # An archive need not have an entry for each of its folders.
                folders = [name, *name.parents] if member.is_folder else name.parents
                self._contents.folders.update(
                    self._path(str(f)).removesuffix("/.") for f in folders
                )
                if member.is_folder:
                    continue
                result = self._check_member(member)
                self._contents.checksums[file_key(self._path(member.name))] = member.checksums()
                if result and result.skipped and not has_data:
                    skipped.append((result.path, result.skipped))
                elif result:
                    yield from starmap(self._skipped, skipped)
                    has_data, skipped = True, []
                    yield result
        except DamageError as damage:
            reader.damage = damage
        return has_data

    def _path(self, name: str) -> str:
        return f"{self._task.path}/{name}"

    def _check_member(self, member: Member) -> FileResult | None:
        """None for a manifest."""
        path, task = self._path(member.name), self._task
        location = (task.source.file or Path(task.path)) / member.name
        if any(part.startswith(".") for part in member.name.split("/")):
            return self._skipped(path, "hidden")
        if task.path_options and task.path_options.excludes(location):
            self._contents.has_excluded = True
            return self._unread(path, "excluded")
        if member.link_target is not None:
            self._links[path] = self._path(member.link_target)
            return self._unread(path, "a link in an archive")
        if not member.is_file:
            return self._unread(path, "not a regular file")
        if has_archive_name(path):
            return self._unread(path, "an archive in an archive")
        if is_manifest(path):
            self._manifests[path] = read_text(member)
            self._algorithms.add(algorithm_of(path))
            return None
        if (format := expected_format(path, None)) and format.is_companion:
            return self._unread(path, "checked only beside its table, on disk")
        self._contents.files[path] = None
        result = check_file(self._member_task(member, location), mappers=self._mappers)
        result.stored_bytes, result.archive = member.size, task.path
        return _without_fixes(result)

    def _unread(self, path: str, reason: str) -> FileResult:
        self._contents.unread.append(path)
        return self._skipped(path, reason)

    def _skipped(self, path: str, reason: str) -> FileResult:
        return FileResult(path, skipped=reason, archive=self._task.path)

    def _member_task(self, member: Member, location: Path) -> Task:
        task, options = self._task, self._task.path_options
        settings = options.apply_ignores(task.settings, location) if options else task.settings
        known = {".": settings.known.get(member.name, {})}
        return task._replace(
            source=MemberSource(self._path(member.name), None, member),
            settings=replace(settings, is_one_of_several=True, known=known),
            format=task.format._replace(may_skip=True),
            algorithms=frozenset(),
        )

    def _read_manifests(self) -> Iterator[FileResult]:
        """Only now is it known which files there are."""
        contents, sums = self._contents, self._contents.checksums
        for path, (text, damage) in self._manifests.items():
            if manifest := parse_manifest(path, text, damage, lambda at: file_key(at) in sums):
                contents.manifests.append(manifest)
            else:
                yield self._skipped(path, "not in a known format")
        entries = [entry for manifest in contents.manifests for entry in manifest.entries]
        self._follow_links()
        if any(sums.get(entry.key) and entry.algorithm not in sums[entry.key] for entry in entries):
            self._sum_again({entry.algorithm for entry in entries})
            self._follow_links()

    def _follow_links(self) -> None:
        sums = self._contents.checksums
        for link, target in self._links.items():
            sums[file_key(link)] = sums.get(file_key(target), {})

    def _sum_again(self, algorithms: set[str]) -> None:
        """For a manifest of another kind that came after its files."""
        if not self._task.source.can_be_read_again:
            raise RunError(
                "the archive's manifest comes after its files and is not of MD5 sums,"
                " so it can be verified only if the archive is a file, not a stream"
            )
        with self._task.source.open() as stream:
            for member in members(Reader(stream).unpacked(), algorithms):
                self._contents.checksums[file_key(self._path(member.name))] = member.checksums()


def _without_fixes(result: FileResult) -> FileResult:
    """There is no file to which they could be applied."""
    result.fixable.clear()
    result.diagnostics = [replace(found, fix=None) for found in result.diagnostics]
    result.counts = {
        code: RuleCount(total, replace(first, fix=None))
        for code, (total, first) in result.counts.items()
    }
    return result
